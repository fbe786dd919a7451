import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { postmunge, postmungeStream } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { forAllAsync, rowsOf } from '../../support/generated-tables.js';
import { fit } from '../../support/tables.js';

const inBatches = (rows, size) =>
  Array.from({ length: Math.ceil(rows.length / size) }, (_, at) => rows.slice(at * size, (at + 1) * size));

async function streamed(dict, batches) {
  const whole = { test: [], testId: [], warnings: [] };
  for await (const { test: rows, testId, reports } of postmungeStream(dict, batches, { output: 'rows' })) {
    whole.test.push(...rows);
    whole.testId.push(...testId);
    whole.warnings.push(...reports.warnings);
  }
  return whole;
}

const cell = fc.oneof(fc.integer({ min: -9, max: 9 }), fc.constant(null));
const pairs = fc.array(fc.record({ a: cell, b: cell }), { minLength: 1, maxLength: 90, size: 'max' });
const TRAIN = { a: [1, 5, null, -2, 8, 3, 4, 9], b: [2, null, 7, 1, 0, -4, 6, 5] };

const ROW_DEPENDENT = {
  'adjacent infill': { assigninfill: { adjinfill: ['a', 'b'] } },
  interpolation: { assigninfill: { interpinfill: 'a', adjinfill: 'b' } },
  'a standard infill that is adjacent': { assigncat: { exc2: 'a', arsn: 'b' } },
  'rates of change': { assigncat: { d3dt: 'a', dxd2: 'b' } },
  shifts: { assigncat: { shf3: 'a', shf8: 'b' } },
  'rates of change with models': { assigncat: { d2d2: 'a' }, mlInfill: true },
  'rates of change with interpolation': { assigncat: { dxdt: 'a' }, assigninfill: { interpinfill: ['a', 'b'] } },
};

for (const [name, options] of Object.entries(ROW_DEPENDENT)) {
  test(`the batch size never changes the result: ${name}`, () => {
    const { dict } = fit(TRAIN, options);
    assert.not.ok(dict.rowIndependent);
    return forAllAsync(40, pairs, fc.constantFrom(1, 2, 3, 7, 70), async (rows, size) => {
      const { test: expected, testId } = postmunge(dict, rows, { output: 'rows' });
      const whole = await streamed(dict, inBatches(rows, size));
      deepStrictEqual([whole.test, whole.testId], [expected, testId]);
    });
  });
}

test('a fault is counted once, though its row is kept as context', async () => {
  const { dict } = fit(TRAIN, ROW_DEPENDENT['rates of change']);
  const { warnings } = await streamed(
    dict,
    inBatches(rowsOf({ a: [1, 'x', 2, 3, 4, 'y', 5, 6, 7], b: [1, 2, 3, 4, 5, 6, 7, 8, 9] }), 2),
  );
  assert.is(
    warnings.reduce((sum, { count }) => sum + count, 0),
    2,
  );
});

test('a batch is not read before the last one is taken', async () => {
  let read = 0;
  function* endless() {
    for (;;) yield [{ a: read++, b: 1 }];
  }
  const stream = postmungeStream(fit(TRAIN).dict, endless());
  await stream.next();
  await stream.next();
  assert.is(read, 2);
  await stream.return();
});

test('a key absent from one batch is a gap, and absent from all it is an error', async () => {
  const { dict } = fit(TRAIN);
  const { test: rows } = await streamed(dict, [[{ a: 1 }], [], [{ a: 1, b: 2 }]]);
  assert.equal(
    rows.map((row) => row.b_NArw),
    [1, 0],
  );
  const error = await streamed(dict, [[{ a: 1 }]]).catch((thrown) => thrown);
  assert.is(error.code, 'MISSING_COLUMN');
});

test.run();
