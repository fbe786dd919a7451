import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertFails, codesOf, fit, recover, repeat, replay } from '../../support/tables.js';

test('each method fills a number in its own way, in training and later', () => {
  const x = [1, 1, 9, null, 3, 3, 1];
  const expected = {
    stdrdinfill: 9,
    adjinfill: 9,
    interpinfill: 6,
    meaninfill: 3,
    medianinfill: 2,
    modeinfill: 1,
    lcinfill: 9,
    zeroinfill: 0,
    oneinfill: 1,
    negzeroinfill: -0,
    naninfill: Number.NaN,
  };
  for (const [method, value] of Object.entries(expected)) {
    const { train, dict } = fit({ x }, { assigncat: { exc2: 'x' }, assigninfill: { [method]: 'x' } });
    assert.ok(Object.is(train.x_exc2[3], value), method);
    assert.ok(Object.is(replay(dict, { x }).test.x_exc2[3], value), method);
    assert.is(dict.rowIndependent, !['stdrdinfill', 'adjinfill', 'interpinfill'].includes(method), method);
  }
});

test('the columns of one code are filled as a whole', () => {
  const x = ['b', 'b', 'b', 'a', 'a', 'c', null, 'd', 'd'];
  for (const category of ['1010', 'onht', 'ordl']) {
    const filled = (method) => {
      const { train, dict } = fit({ x }, { assigncat: { [category]: 'x' }, assigninfill: { [method]: 'x' } });
      return recover(dict, train).x[6];
    };
    assert.equal(['modeinfill', 'lcinfill', 'adjinfill', 'stdrdinfill'].map(filled), ['b', 'c', 'c', null]);
  }
});

const SLOPE = {
  a: Array.from({ length: 60 }, (_, row) => row),
  b: Array.from({ length: 60 }, (_, row) => (row === 50 ? null : row)),
};
const TWO_WAYS = { transformdict: { nmbr: { auntsuncles: ['nmbr', 'mnmx', 'exc2'] } } };

test('the outputs of one source agree on its imputed value', () => {
  const { train, dict } = fit(SLOPE, { ...TWO_WAYS, mlInfill: true });
  const values = ['b_nmbr', 'b_mnmx', 'b_exc2'].map((via) => recover(dict, train, { via }).b[50]);
  assert.ok(Math.abs(values[0] - 50) < 12);
  assert.equal(values, Array(3).fill(values[0]));
});

test("an output's own method outranks its source's, which outranks mlInfill", () => {
  const { train } = fit(SLOPE, {
    ...TWO_WAYS,
    assigninfill: { oneinfill: 'b', MLinfill: 'b_exc2', stdrdinfill: 'b_nmbr' },
  });
  assert.equal([train.b_mnmx[50], Math.abs(train.b_nmbr[50])], [1, 0]);
  assert.ok(train.b_exc2[50] > 35);
});

test('a method that cannot apply is a warning, and an unknown one an error', () => {
  const x = repeat(['a', 'b', 'c', null]);
  assert.equal(codesOf(fit({ x }, { assigninfill: { meaninfill: 'x' } }).dict), ['UNUSED_INFILL']);
  assertFails(() => fit({ x }, { assigninfill: { meaninfil: 'x' } }), 'UNKNOWN_OPTION', /meaninfill/);
  assertFails(() => fit({ x }, { assigninfill: { modeinfill: 'z' } }), 'UNKNOWN_COLUMN');
});

test.run();
