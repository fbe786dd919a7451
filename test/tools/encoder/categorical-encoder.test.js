import { compile, postmunge } from 'mungetree';
import { CategoricalEncoder } from 'mungetree/encoder';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { asText } from '#src/data/columns/convert.js';
import { columnFromCells } from '#src/data/columns/from-cells.js';
import { cramersV } from '#src/tools/encoder/association.js';
import { chooseMethod } from '#src/tools/encoder/choose-method.js';
import { near, refuses } from '../../library/fit-column.js';

const X = {
  Country: ['USA', 'UK', 'Canada', 'USA', 'Germany', 'UK', 'USA', 'France', 'Canada', 'Germany'],
  Education: [
    'Bachelors',
    'Masters',
    'PhD',
    'Bachelors',
    'Masters',
    'Bachelors',
    'PhD',
    'Masters',
    'Masters',
    'Bachelors',
  ],
  Size: ['Medium', 'Small', 'Large', 'Medium', 'Large', 'Small', 'Medium', 'Large', 'Medium', 'Small'],
  Has_Pet: ['Yes', 'No', 'No', 'Yes', 'Yes', 'No', 'Yes', 'No', 'Yes', 'No'],
};
const y = [1, 0, 0, 1, 0, 0, 1, 0, 1, 1];

const plain = (table) => Object.fromEntries(table.columnNames().map((name) => [name, [...table.array(name)]]));
const encode = (options, ...data) => plain(new CategoricalEncoder(options).fitTransform(...data));
const levels = (count, rows) => Array.from({ length: rows }, (_, row) => `level ${row % count}`);

function printed(work) {
  const { error } = console;
  const lines = [];
  console.error = (line) => lines.push(line);
  try {
    work();
  } finally {
    console.error = error;
  }
  return lines;
}

test("the manual's automatic example: codes for two levels, one-hot for a few, and a reason for each", () => {
  const encoder = new CategoricalEncoder({ method: 'auto', target_column: 'Target', verbose: true });
  let encoded;
  const lines = printed(() => {
    encoded = plain(encoder.fitTransform(X, y));
  });
  assert.equal(
    encoder.choices.map(({ method }) => method),
    ['ohe', 'ohe', 'ohe', 'label'],
  );
  assert.equal(encoded.Has_Pet_encoded, [1, 0, 0, 1, 1, 0, 1, 0, 1, 0]);
  assert.equal(encoded.Country_USA, [1, 0, 0, 1, 0, 0, 1, 0, 0, 0]);
  assert.is(Object.keys(encoded).length, 5 + 3 + 3 + 1);
  assert.is(lines.length, 4);
  assert.match(lines[2], /^"Size": ohe\. It has 3 levels.*Cramér's V\) is 0\.76, above 0\.3\. Without an order/);
});

test("the manual's ordinal example, which leaves the other columns as they are", () => {
  const categoryMapping = { Size: { Small: 1, Medium: 2, Large: 3 } };
  const { Size, ...others } = X;
  assert.equal(encode({ method: 'ordinal', columnsToEncode: ['Size'], categoryMapping }, X), {
    ...others,
    Size_ordinal_encoded: [2, 1, 3, 2, 3, 1, 2, 3, 2, 1],
  });
});

test("the manual's other form of a mapping, an order, which auto follows too", () => {
  const categoryMapping = { Size: { order: ['Small', 'Medium', 'Large'] } };
  for (const method of ['ordinal', 'auto']) {
    assert.equal(encode({ method, categoryMapping }, X, y).Size_ordinal_encoded, [1, 0, 2, 1, 2, 0, 1, 2, 1, 0]);
  }
});

test("the manual's target example is smoothed and out of fold", () => {
  const encoder = new CategoricalEncoder({
    method: 'target',
    columnsToEncode: ['Country'],
    targetColumn: 'Target',
    cv: 3,
  });
  const fitted = plain(encoder.fitTransform(X, y)).Country_target_encoded;
  const [usa, uk, , , germany, , , france] = plain(encoder.transform(X)).Country_target_encoded;
  assert.ok(uk > 0 && uk < france && france < germany && germany < usa && usa < 1);
  near([germany], [0.5]);
  // France's one row gets the mean of the six or seven labels outside its fold.
  assert.ok([6, 7].some((rows) => Math.abs(fitted[7] * rows - Math.round(fitted[7] * rows)) < 1e-9));
  assert.not.equal(fitted[7], france);
});

test('cv is the folds if it can be, and else the smoothing', () => {
  const options = { method: 'target', columnsToEncode: ['Country'] };
  const leftOut = encode({ ...options, cv: 10, smooth: 1 }, X, y).Country_target_encoded;
  near([leftOut[0], leftOut[7]], [(2 + 4 / 9) / 3, 5 / 9]);
  const smoothed = new CategoricalEncoder({ ...options, cv: 0.5 }).fit(X, y).transform(X);
  near([smoothed.get('Country_target_encoded', 0)], [3.25 / 3.5]);
});

test('class codes get a column each, amounts get one, and targetType overrides', () => {
  const names = (labels, targetType) => Object.keys(encode({ method: 'target', targetType }, { c: X.Size }, labels));
  const codes = [0, 1, 2, 0, 1, 2, 0, 1, 2, 0];
  assert.equal(names(codes), ['c_target_encoded_0', 'c_target_encoded_1', 'c_target_encoded_2']);
  assert.equal(names(codes, 'continuous'), ['c_target_encoded']);
  assert.equal(names(codes.map((code) => code * 1.5)), ['c_target_encoded']);
  assert.is(names(X.Education).length, 3);
  refuses(() => names(codes, 'binary'), 'INVALID_PARAMETER', /has 3 values/);
  refuses(() => names(X.Education, 'continuous'), 'INVALID_DATA', /not a number/);
});

test('the label may be a column of the table, and is never returned', () => {
  const options = { method: 'target', targetColumn: 'Target' };
  assert.equal(encode(options, { ...X, Target: y }), encode(options, X, y));
});

test('unseen levels and gaps have fixed codes, and unseen ones are counted', () => {
  const expected = {
    label: { c_encoded: [1, -1, -1] },
    ohe: { c_a: [0, 0, 0], c_b: [1, 0, 0], c_missing: [0, 0, 1] },
    binary: { c_binary_0: [1, 0, 0], c_binary_1: [0, 0, 0] },
  };
  for (const [method, columns] of Object.entries(expected)) {
    const encoder = new CategoricalEncoder({ method }).fit({ c: ['b', 'a', null, 'b'] });
    assert.equal(plain(encoder.transform({ c: ['b', 'new', null] })), columns);
    assert.equal(
      encoder.warnings.map(({ code, count }) => [code, count]),
      [['UNSEEN_LEVEL', 1]],
    );
  }
});

test('hashing takes from four to eight columns', () => {
  const widths = [3, 64, 1000].map(
    (count) => Object.keys(encode({ method: 'hashing' }, { c: levels(count, 1000) })).length,
  );
  assert.equal(widths, [4, 6, 8]);
});

test('auto follows the number of levels, the association and the memory', () => {
  const cases = [
    [2, 1, 100, 'label'],
    [15, 0.9, 100, 'ohe'],
    [15, 0, 500_000, 'binary'],
    [16, 0.26, 100, 'target'],
    [50, 0.25, 100, 'binary'],
    [50, 0, 300_000, 'hashing'],
    [51, 0.31, 100, 'target'],
    [51, 0.3, 100, 'hashing'],
  ];
  for (const [levelCount, association, rowCount, method] of cases) {
    assert.is(chooseMethod({ levelCount, association, rowCount, hasMapping: false }).method, method);
  }
  const amounts = Array.from({ length: 600 }, (_, row) => (row % 20) + row / 1e4);
  const { choices } = new CategoricalEncoder().fit({ related: levels(20, 600), unrelated: levels(21, 600) }, amounts);
  assert.equal(
    choices.map(({ method }) => method),
    ['target', 'binary'],
  );
});

test("Cramér's V is corrected for bias", () => {
  const [size, label, ids] = [X.Size, y, levels(10, 10)].map((cells) => asText(columnFromCells(cells)));
  // Chi-square is 22/3 on 10 rows, with 2 and 1 degrees of freedom.
  near([cramersV(size, label)], [Math.sqrt((22 / 30 - 2 / 9) / (1 - 1 / 9))]);
  assert.is(cramersV(ids, label), 0);
});

test('every method saves and replays, and those that can invert do', () => {
  const table = Object.fromEntries([
    ['__proto__', X.Size],
    ['age', y.map((bit, row) => 30.1 + row + bit)],
  ]);
  const categoryMapping = Object.fromEntries([['__proto__', { Small: -1, Medium: 0.1, Large: 300 }]]);
  for (const method of ['label', 'ohe', 'target', 'ordinal', 'binary', 'hashing']) {
    const encoder = new CategoricalEncoder({ method, ...(method === 'ordinal' && { categoryMapping }) }).fit(table, y);
    const saved = JSON.parse(JSON.stringify(encoder));
    const loaded = CategoricalEncoder.fromJSON(saved);
    const encoded = plain(encoder.transform(table));
    assert.equal(plain(loaded.transform(table)), encoded);
    assert.equal(plain(postmunge(saved, table).test), encoded);
    assert.equal(
      [...compile(saved).encode(['Medium', 31.1])],
      Object.values(encoded).map(([first]) => first),
    );
    assert.equal(loaded.choices, encoder.choices);
    const recovered = Object.entries(plain(loaded.inverseTransform(encoded)));
    const isLossy = method === 'target' || method === 'hashing';
    assert.equal(recovered, Object.entries(table).slice(isLossy ? 1 : 0));
    assert.equal(
      loaded.warnings.map(({ code }) => code),
      isLossy ? ['NOT_INVERTED'] : [],
    );
  }
});

test('what is skipped or unmapped is reported', () => {
  const encoder = new CategoricalEncoder({ method: 'ordinal', categoryMapping: { Size: { Small: 1, Medium: 2 } } });
  assert.is(encoder.fitTransform({ Size: X.Size, Country: X.Country }).get('Size_ordinal_encoded', 2), -1);
  assert.equal(
    encoder.warnings.map(({ code, count }) => [code, count]),
    [
      ['NOT_ENCODED', 1],
      ['UNMAPPED_LEVEL', 3],
    ],
  );
});

test('misuse is an error that says what to do', () => {
  refuses(() => encode({}, X), 'INVALID_OPTION', /needs a label/);
  refuses(() => encode({}, X, [1, 0]), 'INVALID_DATA', /y has 2 values/);
  refuses(() => encode({}, X, y.with(3, null)), 'INVALID_DATA', /row 3 is missing/);
  refuses(() => encode({ method: 'ordinal' }, X), 'INVALID_OPTION', /Set categoryMapping/);
  refuses(() => encode({ method: 'ohe', columnsToEncode: ['Sise'] }, X), 'UNKNOWN_COLUMN', /Did you mean "Size"/);
  refuses(() => new CategoricalEncoder().transform(X), 'INVALID_DICT', /not been fitted/);
});

test.run();
