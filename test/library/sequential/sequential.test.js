import { postmungeStream } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rateOfChange, shiftRows, smoothedRateOfChange } from '#library/sequential/index.js';
import { fitColumn, near, refuses } from '../fit-column.js';

const X = [null, 1, 2, 4, null, 8, 16, 32];

test('changes carry values over gaps, and the first rows repeat the first result', () => {
  assert.equal(fitColumn('dddt', X).columns.x_dddt, [0, 0, 1, 2, 0, 4, 8, 16]);
  assert.equal(fitColumn('dddt', X, { periods: 3 }).columns.x_dddt, [3, 3, 3, 3, 3, 6, 12, 28]);
  assert.equal(fitColumn('dedt', X).columns.x_dedt, [2, 2, 2, 2, 2.5, 3, 8, 18]);
  assert.equal(fitColumn('ddd2', X).columns.x_ddd2_dddt, [0, 0, 1, 1, -2, 4, 4, 8]);
});

test('too few rows have no change, and vast changes stay finite', () => {
  assert.equal(fitColumn('dedt', X).encode([5, 7, 20]).x_dedt, [0, 0, 0]);
  near(fitColumn('dxdt', [1e308, -1e308, 1e308]).columns.x_dxdt_retn, [-0.5, -0.5, 0.5]);
});

test('a shift inverts but for the rows shifted out', () => {
  const fitted = fitColumn('shf2', [1, 2, 4, 8, 16]);
  assert.equal(fitted.values, [1, 1, 1, 2, 4]);
  assert.equal(fitted.invert(), [1, 2, 4, null, null]);
  assert.equal(fitted.apply([7]), [7]);
});

test('reading later rows is refused', () => {
  for (const category of ['shft', 'dxdt', 'dxd2']) {
    refuses(() => fitColumn(category, X, { periods: -1 }), 'INVALID_PARAMETER', /periods/);
  }
});

test('lookback is exactly the rows that an output reads', () => {
  const values = Float64Array.from({ length: 12 }, (_, row) => row ** 3);
  for (const kernel of [rateOfChange, smoothedRateOfChange, shiftRows]) {
    const state = kernel.fit({ kind: 'number', values }, { periods: 3 });
    const lastWith = (history) =>
      kernel.apply({ kind: 'number', values: values.slice(-history - 1) }, state)[0].values.at(-1);
    assert.is(lastWith(kernel.lookback(state)), lastWith(11));
    assert.is.not(lastWith(kernel.lookback(state) - 1), lastWith(11));
  }
});

for (const category of ['d3dt', 'd2d2', 'shf8']) {
  test(`${category} streams to the same numbers at any batch size`, async () => {
    const x = Array.from({ length: 30 }, (_, row) => (row % 7 === 0 ? null : Math.sin(row) * row));
    const { dict, columns } = fitColumn(category, x);
    for (const size of [1, 4]) {
      const batches = Array.from({ length: Math.ceil(x.length / size) }, (_, at) => ({
        x: x.slice(at * size, (at + 1) * size),
      }));
      const streamed = Object.fromEntries(Object.keys(columns).map((name) => [name, []]));
      for await (const batch of postmungeStream(dict, batches, { printstatus: 'silent' })) {
        for (const name in streamed) streamed[name].push(...batch.test.array(name));
      }
      assert.equal(streamed, columns);
    }
  });
}

test.run();
