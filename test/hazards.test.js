// Small inputs that broke comparable tools. Those that concern files are in io/, and those of one kernel in library/.
import { automunge, compile, invertLabels } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertFails, codesOf, fit, recover, repeat, replay } from './support/tables.js';

const categoryOf = (cells, options) => fit({ x: repeat(cells) }, options).dict.features.sources[0].category;

function roundTrip(cells, options) {
  const { dict, train } = fit({ x: repeat(cells) }, options);
  return recover(dict, train).x.slice(0, cells.length);
}

const readAs = (trained, later, options) => {
  const { dict } = fit({ x: repeat(trained) }, options);
  return recover(dict, replay(dict, { x: later }).test).x;
};

test('leading zeros and long integers are levels that invert exactly', () => {
  for (const cells of [
    ['0042', '042', '42', '0310'],
    ['9007199254740995', '9007199254740996', '9007199254740997'],
    [9007199254740995n, 9007199254740996n, 9007199254740997n],
  ]) {
    assert.is(categoryOf(cells), '1010');
    assert.equal(roundTrip(cells), cells);
  }
});

test('a null word is a level among text and a gap among numbers, unless assignnan says otherwise', () => {
  const regions = ['EU', 'NA', 'APAC', ''];
  assert.equal(roundTrip(regions), ['EU', 'NA', 'APAC', null]);
  assert.equal(fit({ x: repeat(regions) }, { assignnan: { global: ['NA'] } }).train.x_NArw.slice(0, 4), [0, 1, 0, 1]);
  for (const numbers of [
    ['4.1', 'NA', '3.8'],
    ['4.1', 'NA', '3.8', '5'],
  ]) {
    const { train, dict } = fit({ x: repeat(numbers) });
    assert.equal(train.x_NArw.slice(0, 3), [0, 1, 0]);
    assert.equal(dict.warnings, []);
  }
});

test('the convention of numbers is saved', () => {
  assert.equal(readAs(['3,75', '12,5', '1.204,10'], ['3,75', '1.204,10', '1,250']), [3.75, 1204.1, 1.25]);
  assert.equal(roundTrip(['$1,200.50', '$3.00', '$40']), [1200.5, 3, 40]);
  assert.equal(roundTrip(['(300.00)', '12.50', '7']), [-300, 12.5, 7]);
  assert.equal(roundTrip(['1 204', '12 000', '7']), [1204, 12000, 7]);
  assert.is(categoryOf(['12%', '3%', '7.5%']), 'nmbr');
});

test('words with numbers are no dates', () => {
  assert.is(categoryOf(['Ward 3', 'Ward 7', 'Gate 12']), '1010');
});

const dateFeatures = (cells, options) => fit({ x: repeat(cells) }, options).train;

test('one saved format decides day and month, and a doubt is a warning that names the option', () => {
  assert.equal(dateFeatures(['03/05/2022', '25/05/2022']), dateFeatures(['2022-05-03', '2022-05-25']));
  const doubtful = ['03/05/2022', '04/05/2022'];
  assert.match(fit({ x: repeat(doubtful) }).dict.warnings[0].message, /dayFirst/);
  assert.equal(dateFeatures(doubtful, { dayFirst: true }), dateFeatures(['2022-05-03', '2022-05-04']));
  assert.equal(dateFeatures(doubtful, { dayFirst: false }), dateFeatures(['2022-03-05', '2022-04-05']));
});

test('an offset names an instant, and a time without one is in the saved zone', () => {
  const times = ['2024-05-01T10:00:00Z', '2024-05-01T12:00:00+02:00', '2024-05-01 10:00', '2024-05-02 03:00'];
  const [utc, offset, bare] = dateFeatures(times).x_dat6_hmss;
  assert.equal([offset, bare], [utc, utc]);
  const inParis = dateFeatures(times, { timeZone: 'Europe/Paris' }).x_dat6_hmss;
  assert.ok(inParis[0] === inParis[1] && inParis[1] !== inParis[2] && inParis[2] === utc);
});

test('extreme dates are dates, and a Date is the same as its text', () => {
  const extremes = ['2021-04-09', '9999-12-31', '0001-01-01'];
  assert.equal(roundTrip(extremes), extremes);
  const { dict, train } = fit({ x: [new Date('2024-03-15T00:00:00Z'), new Date('2023-01-02T00:00:00Z')] });
  assert.equal(replay(dict, { x: ['2024-03-15', '2023-01-02'] }).test, train);
});

test('a word among numbers is a gap, and is counted', () => {
  const result = replay(fit({ x: [5, 10, 20] }).dict, { x: [10, 'pending'] });
  assert.equal(result.test.x_NArw, [0, 1]);
  assert.equal(
    result.warnings.map(({ code, count }) => [code, count]),
    [['UNPARSEABLE_CELL', 1]],
  );
});

test('a level is the same in any storage type', () => {
  assert.equal(readAs(['1', '2'], [2, 1, '2.0']), ['2', '1', '2']);
  assert.equal(readAs([1, 2], ['2', '1.0']), [2, 1]);
  assert.equal(readAs(['true', 'false'], [true, false]), ['true', 'false']);
  assert.equal(readAs(['TRUE', 'FALSE'], [false, 'True']), ['FALSE', 'TRUE']);
  assert.equal(readAs([true, false], ['FALSE', 'yes']), [false, true]);
  assert.equal(roundTrip(['a', 1, true, 'b']), ['a', 1, true, 'b']);
});

test('every kind of null is a gap', () => {
  for (const known of [
    [1, 2, 3],
    ['a', 'b', 'c'],
  ]) {
    const rows = [
      ...repeat(known).map((x) => ({ x })),
      { x: null },
      { x: undefined },
      { x: Number.NaN },
      {},
      { x: '' },
    ];
    const { train, dict } = fit(rows);
    assert.equal(train.x_NArw.slice(-6), [0, 1, 1, 1, 1, 1]);
    assert.equal(replay(dict, rows).test, train);
  }
});

test('an empty column is dropped with a warning, and is not needed later', () => {
  const { dict, train } = fit({ x: [1, 2, 3], empty: ['', null, ''] });
  assert.equal(codesOf(dict), ['DROPPED_COLUMN']);
  assert.equal(replay(dict, { x: [1, 2, 3] }).test, train);
});

test('columns are matched by name', () => {
  const { dict, train } = fit({ a: [1, 2, 3], b: [4, 6, 9] });
  assert.equal(
    Object.entries(replay(dict, { extra: [{}, {}, {}], b: [4, 6, 9], a: [1, 2, 3] }).test),
    Object.entries(train),
  );
  assertFails(() => replay(dict, [{ a: 1 }]), 'MISSING_COLUMN', /"b"/);
});

const sizes = Array.from({ length: 200 }, (_, row) => row);

test('a gap that first appears later gets a learned fill', () => {
  const { dict, train } = fit({ a: sizes, b: sizes.map((size) => size * 2) }, { mlInfill: true });
  const { test: filled } = replay(dict, { a: [20, 180], b: [null, null] });
  assert.equal(Object.keys(filled), Object.keys(train));
  const [low, high] = recover(dict, filled).b;
  assert.ok(Math.abs(low - 40) < 30 && Math.abs(high - 360) < 30, `${low}, ${high}`);
});

test('the label takes no part in the infill', () => {
  const features = { noise: sizes.map((size) => (size * 37) % 11), x: sizes.map((size) => (size % 7 ? size : null)) };
  assert.equal(
    fit({ ...features, y: sizes }, { mlInfill: true, labelsColumn: 'y' }).train,
    fit(features, { mlInfill: true }).train,
  );
});

test('an unseen level is counted, and never inverts to a real one', () => {
  const fuels = ['diesel', 'petrol', 'hybrid', 'gas'];
  for (const category of ['1010', 'onht', 'text', 'ordl', 'ord3']) {
    assert.equal(readAs(fuels, ['electric', 'gas'], { assigncat: { [category]: 'x' }, mlInfill: true }), [null, 'gas']);
  }
  const { dict } = fit({ x: repeat(fuels), y: repeat(fuels) }, { labelsColumn: 'y' });
  const result = replay(dict, { x: ['electric', 'gas'], y: ['electric', 'gas'] });
  assert.equal(codesOf(result), ['UNSEEN_LEVEL', 'UNSEEN_LEVEL']);
  assert.equal(recover(dict, result.testLabels, 'labels').y, [null, 'gas']);
});

test('names that collide are made unique, and nothing is overwritten', () => {
  const table = { pay: repeat(['cash', 'card']), pay_text_cash: repeat([7, 8]) };
  const { train, dict } = fit(table, { assigncat: { text: 'pay', excl: 'pay_text_cash' } });
  assert.equal([train.pay_text_cash, train.pay_text_cash_2], [table.pay_text_cash, repeat([1, 0])]);
  assert.equal(recover(dict, train), table);
});

test('built-in keys are ordinary text, as values and as headers', () => {
  const words = ['constructor', '__proto__', 'toString'];
  const table = Object.fromEntries(words.map((name) => [name, repeat(words)]));
  const rows = repeat(words).map((word) => Object.fromEntries(words.map((name) => [name, word])));
  for (const assigncat of [{}, { text: words }, { excl: words }]) {
    const { dict, train } = fit(rows, { assigncat, mlInfill: true });
    assert.equal(Object.entries(recover(dict, train)), Object.entries(table));
    assert.equal(Object.keys(dict.columnMap), words);
  }
  const encoder = compile(fit(rows).dict);
  assert.is(encoder.encode({})[encoder.columns.indexOf('constructor_NArw')], 1);
  assert.equal(automunge(rows, { powertransform: 'excl' }).train.columnNames(), words);
});

test('infinities, a zero range and rounding noise give finite, modest numbers', () => {
  const { train, dict } = fit({ a: [1.5, Infinity, '1e999', 2, 4], b: [8, 8, 8, 8, 8] });
  assert.equal(
    [train.a_NArw, train.b_nmbr],
    [
      [0, 1, 1, 0, 0],
      [0, 0, 0, 0, 0],
    ],
  );
  assert.equal(codesOf(dict), ['UNPARSEABLE_CELL']);
  assert.equal(codesOf(fit({ twoValued: [1.5, Infinity, 2] }).dict), ['UNPARSEABLE_CELL']);
  const rounding = fit({ x: [0.3, 0.30000000000000004, 0.29999999999999993] }).dict;
  assert.ok(Math.abs(replay(rounding, { x: [0.31] }).test.x_nmbr[0]) < 1);
  assert.ok(
    automunge({ x: [1e300, 1, -1e300] }, { powertransform: 'exc2' })
      .train.array('x_exc2')
      .every(Number.isFinite),
  );
});

test('an invalid prediction is null with a warning, and a fraction rounds', () => {
  const { dict } = fit({ y: ['a', 'a', 'a', 'b', 'b', 'c'] }, { labelsColumn: 'y' });
  const labels = invertLabels(dict, [-1, 7, Number.NaN, 1.4, 1.6]);
  assert.equal(labels, [null, null, null, 'b', 'c']);
  assert.is(labels.warnings[0].count, 3);
  assertFails(() => invertLabels(dict, [7], { strict: true }), 'STRICT_WARNING');
});

test('columns whose names resemble one another each invert exactly', () => {
  const table = { 'grade (A+)': repeat(['x', 'y', 'z']), grade: repeat(['p', 'q', 'r']), grade_1: repeat([1.5, 2, 7]) };
  const { dict, train } = fit(table, { floatprecision: 32 });
  assert.equal(recover(dict, train), table);
});

test.run();
