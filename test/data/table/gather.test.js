import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { test } from 'uvu';
import { gather } from '#src/data/table/gather.js';
import { forAll } from '../../support/generated-tables.js';

const arraysOf = (length) => {
  const cells = (cell) => fc.array(cell, { minLength: length, maxLength: length });
  const flags = cells(fc.nat(1)).map((values) => Int8Array.from(values));
  const others = fc.tuple(
    fc.constantFrom(Int8Array, Uint16Array, Float32Array, Float64Array, Array),
    cells(fc.integer({ min: -3, max: 3 })),
  );
  return fc.array(
    fc.oneof(
      { arbitrary: flags, weight: 3 },
      others.map(([Type, values]) => Type.from(values)),
    ),
    { maxLength: 20, size: 'max' },
  );
};

test('gathering packed flags gives what indexing each array would', () => {
  const cases = fc
    .integer({ min: 1, max: 19 })
    .chain((length) => fc.tuple(arraysOf(length), fc.array(fc.nat(length - 1), { maxLength: 23, size: 'max' })));
  forAll(200, cases, ([arrays, rows]) => {
    const expected = arrays.map((array) => array.constructor.from(rows, (row) => array[row]));
    deepStrictEqual(gather(arrays, Int32Array.from(rows)), expected);
  });
});

test.run();
