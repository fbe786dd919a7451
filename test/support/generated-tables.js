import fc from 'fast-check';

const day = (offset) => new Date(Date.UTC(2020, 0, 1) + offset * 3_600_000);

const CELLS = {
  amount: fc.double({ min: -1e6, max: 1e6, noNaN: true }),
  extreme: fc.double(),
  whole: fc.integer({ min: -5, max: 400 }),
  amountText: fc.integer({ min: -999, max: 99_999 }).map((cents) => (cents / 100).toFixed(2)),
  flag: fc.boolean(),
  level: fc.constantFrom('red', 'green', 'blue', 'é', '😀', '__proto__', 'constructor'),
  text: fc.string({ unit: 'grapheme', maxLength: 12 }),
  date: fc.integer({ min: 0, max: 30_000 }).map(day),
  dateText: fc.integer({ min: 0, max: 1500 }).map((offset) =>
    day(offset * 24)
      .toISOString()
      .slice(0, 10),
  ),
  mixed: fc.oneof(fc.integer({ min: 0, max: 3 }), fc.constantFrom('a', 'b', '2', true, 7n)),
};

const gap = fc.constantFrom(null, undefined, Number.NaN, '');

const column = (rowCount) =>
  fc.tuple(fc.constantFrom(...Object.keys(CELLS)), fc.boolean()).chain(([kind, hasGaps]) => {
    const cell = hasGaps ? fc.oneof({ arbitrary: CELLS[kind], weight: 4 }, gap) : CELLS[kind];
    return fc.array(cell, { minLength: rowCount, maxLength: rowCount }).map((cells) => ({ kind, cells }));
  });

/** Tables of columns named `${kind}${position}`, with a label `y` of three classes. Some pass 64 rows, where replay changes its method. */
export const tables = fc.oneof(fc.integer({ min: 8, max: 40 }), fc.integer({ min: 64, max: 110 })).chain((rowCount) =>
  fc.array(column(rowCount), { minLength: 1, maxLength: 5 }).map((columns) => ({
    ...Object.fromEntries(columns.map(({ kind, cells }, position) => [kind + position, cells])),
    y: Array.from({ length: rowCount }, (_, row) => 'abc'[row % 3]),
  })),
);

export const rowsOf = (table) =>
  Object.values(table)[0].map((_, row) =>
    Object.fromEntries(Object.entries(table).map(([name, cells]) => [name, cells[row]])),
  );

export const forAll = (numRuns, ...args) =>
  fc.assert(fc.property(...args), { seed: 20_260_101, numRuns, endOnFailure: true });

export const forAllAsync = (numRuns, ...args) =>
  fc.assert(fc.asyncProperty(...args), { seed: 20_260_101, numRuns, endOnFailure: true });
