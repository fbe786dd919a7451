// Columns as people have them: each kind is read as the right values, or a warning says what is in doubt.
import { compile, explain, invertLabels, postmunge } from 'mungetree';
import { report } from 'mungetree/report';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cellsOf, measuredColumn } from '#src/data/columns/column.js';
import { Frame } from '#src/data/columns/frame.js';
import { columnFromCells } from '#src/data/columns/from-cells.js';
import { readColumn } from '#src/data/reader/reader.js';
import { assertFails, codesOf, fit, recover, repeat, replay } from '../../support/tables.js';

const fitted = (cells, options) => fit({ x: repeat(cells) }, options);
const sourceOf = ({ dict }) => dict.features.sources[0];
const messageOf = ({ warnings }, code) => warnings.find((warning) => warning.code === code)?.message ?? '';
const DATES = { assigncat: { dat6: 'x' } };

/** The values that a fit's reader gives for some cells, with dates as ISO text. */
const valuesOf = (result, cells) =>
  cellsOf(readColumn(columnFromCells(cells), sourceOf(result).readers[0], () => {})).map((value) =>
    value instanceof Date ? value.toISOString().replace(/(T00:00)?:00.000Z$/, '') : value,
  );

/** Asserts the values of a column, and that its fit warns of nothing. */
function assertRead(cells, values, options) {
  const result = fitted(cells, options);
  assert.equal(valuesOf(result, cells), values);
  assert.equal(codesOf(result.dict), [], cells[0]);
  return result;
}

function assertInverts(result, cells) {
  assert.equal([...recover(result.dict, result.train).x].slice(0, cells.length), cells);
}

function assertLevels(cells, options) {
  const result = fitted(cells, options);
  assert.is(sourceOf(result).readers[0].type, 'levels', cells[0]);
  assert.equal(codesOf(result.dict), [], cells[0]);
  assertInverts(result, cells);
  return result;
}

const decimals = (count) => Array.from({ length: count }, (_, row) => (10 + ((row * 7919) % 2000) / 100).toFixed(2));

test('times of day are seconds since midnight, and invert to their own spelling', () => {
  assertRead(['14:17:32', '09:05:00', '2:30 PM'], [51_452, 32_700, 52_200]);
  for (const [cells, values] of [
    [
      ['14:17:32', '09:05:00', '00:00:01'],
      [51_452, 32_700, 1],
    ],
    [
      ['12:05 AM', '9:30 AM', '12:00 PM', '11:59 PM'],
      [300, 34_200, 43_200, 86_340],
    ],
    [
      ['14h30', '09h05'],
      [52_200, 32_700],
    ],
    [
      ['10am', '2pm'],
      [36_000, 50_400],
    ],
    [
      ['8:00', '17:45'],
      [28_800, 63_900],
    ],
    [
      ['10:00:00.250', '10:00:01.500', '23:59:59.999'],
      [36_000.25, 36_001.5, 86_399.999],
    ],
  ]) {
    assertInverts(assertRead(cells, values), cells);
  }
});

test('durations are seconds, and invert to their own spelling', () => {
  for (const [cells, values] of [
    [
      ['3 days 13:01:00', '0 days 00:45:00', '200 days 00:00:01'],
      [306_060, 2700, 17_280_001],
    ],
    [
      ['PT1H30M', 'PT45S', 'P2DT3H', 'PT0S', 'P1D'],
      [5400, 45, 183_600, 0, 86_400],
    ],
    [
      ['1 day, 2:00:00', '3 days, 0:00:00', '0:10:00.500000', '-1 day, 23:00:00'],
      [93_600, 259_200, 600.5, -3600],
    ],
    [
      ['0 days 00:00:01.500000', '1 days 00:00:00', '-1 days +23:59:59'],
      [1.5, 86_400, -1],
    ],
    [
      ['1d 02:00:00', '0d 01:00:00'],
      [93_600, 3600],
    ],
    [
      ['2 hours 30 minutes', '1 hour', '1 minute'],
      [9000, 3600, 60],
    ],
    [
      ['36:15:00', '01:00:00', '-00:30:00'],
      [130_500, 3600, -1800],
    ],
    [
      ['1h 30m', '45m', '2h'],
      [5400, 2700, 7200],
    ],
    [
      ['45:12', '09:30', '59:59'],
      [2712, 570, 3599],
    ],
    [
      ['1:23.45', '0:59.10', '2:00.00'],
      [83.45, 59.1, 120],
    ],
    [
      ['90 min', '142 min', '7.5 min'],
      [5400, 8520, 450],
    ],
  ]) {
    assertInverts(assertRead(cells, values), cells);
  }
  assertRead(['-1 days +23:00:00', '1 day, 2:00:00', '3 days', '1.02:00:00'], [-3600, 93_600, 259_200, 93_600]);
  assert.equal(valuesOf(fitted(['90 min', '142 min', '7 min']), [100, '100', '1h 40m']), [6000, 6000, 6000]);
});

test('a typed time, duration or percent gives the features of its text, whichever was trained on', () => {
  for (const [texts, values, type] of [
    [['14:17:32', '09:05:00'], [51_452, 32_700], 'time'],
    [['2 days', '200 days', '3 days'], [172_800, 17_280_000, 259_200], 'duration'],
    [['50%', '7%', '12.5%'], [0.5, 0.07, 0.125], 'percent'],
  ]) {
    const typed = new Frame(['x'], [measuredColumn(Float64Array.from(values), { type })], values.length);
    for (const { dict, train } of [fit(typed), fit({ x: texts })]) {
      for (const table of [typed, { x: texts }]) assert.equal(replay(dict, table).test, train, type);
    }
  }
});

test('a plain number that may be on the other scale of a percent is counted', () => {
  const typed = (values) => new Frame(['x'], [measuredColumn(Float64Array.from(values), { type: 'percent' })], 2);
  const texts = fitted(['10%', '0.5%', '69%']).dict;
  for (const x of [
    [0.12, 12],
    ['0.12', '0.12%'],
  ]) {
    assert.match(messageOf(replay(texts, { x }), 'BARE_PERCENT'), /1 cell.*0\.12.*50 is 50%/);
  }
  assert.equal(codesOf(replay(texts, typed([0.005, 0.1]))), []);
  const fractions = fit(typed([0.1, 3])).dict;
  assert.equal(codesOf(fractions), []);
  assert.match(messageOf(replay(fractions, { x: [0.12, 12] }), 'BARE_PERCENT'), /1 cell.* 12\..*0\.5 is 50%/);
});

test('a minus after an amount is its sign, and after the start of a range is not', () => {
  assertRead(['1.50-', '200.00', '35.25-'], [-1.5, 200, -35.25]);
  assertRead(['1.204,10-', '3,75', '12,00'], [-1204.1, 3.75, 12]);
  assertLevels(['0', '50-', '55-', '60-']);
});

test('a column has one unit, and another is unreadable', () => {
  const weights = assertRead(['67.5 kg', '80 kg', '102.25 kg'], [67.5, 80, 102.25]);
  assert.equal(valuesOf(weights, ['150 lb', '70KG', '70 kgs', '70']), [null, 70, 70, 70]);
  assert.match(messageOf(replay(weights.dict, { x: ['150 lb'] }), 'UNPARSEABLE_CELL'), /1 cell.*"kg".*"150 lb"/);
  assertRead(['21.5°C', '-3°C', '0°C'], [21.5, -3, 0]);
  assertRead(['1,5 m', '1,75 m', '2 m'], [1.5, 1.75, 2]);
  assertRead(['98 mg/dL', '120 mg/dL', '85 mg/dL'], [98, 120, 85]);
  assertRead(['1 bedroom', '2 bedrooms', '4 bedrooms'], [1, 2, 4]);
  assert.equal(valuesOf(fitted(['5 MW', '7 MW', '9 MW']), ['5 mW']), [null]);
});

test('a bound is read as its number, and counted', () => {
  const cells = ['<5', '>100', '3+', '≥ 7.5', '20', '31', '44', '52'];
  const result = fitted(cells);
  assert.equal(valuesOf(result, cells).slice(0, 4), [5, 100, 3, 7.5]);
  assert.equal(
    result.dict.warnings.map(({ code, count }) => [code, count]),
    [['BOUND_CELL', 16]],
  );
  assert.equal(codesOf(replay(fitted([1, 2, 3]).dict, { x: ['<1'] })), ['BOUND_CELL']);
  assert.equal(valuesOf(result, ['less than 5', 'Over 100', '3 or more', '=<2']), [5, 100, 3, 2]);
  const tenure = ['< 1 year', '1 year', '2 years', '5 years', '10+ years'];
  assert.equal(valuesOf(fitted(tenure), tenure), [1, 1, 2, 5, 10]);
});

test('short scales are powers of a thousand', () => {
  assertRead(['950', '12.5K', '3.1M'], [950, 12_500, 3_100_000]);
  assertRead(['$4.1B', '$300m', '$75k'], [4.1e9, 3e8, 75_000]);
  assertRead(['2 million', '1.1 billion', '40'], [2e6, 1.1e9, 40]);
  assertRead(['273 K', '300 K', '310.5 K'], [273, 300, 310.5]);
});

test('names with digits in them stay levels, with no warning', () => {
  for (const cells of [
    ['1st class', '2nd class', '3rd class'],
    ['1st', '2nd', '3rd', '4th'],
    ['Ward 3', 'Ward 7', 'Gate 12'],
    ['02134', '90210', '10001'],
    ['12A', '14A', '7A'],
    ['3G', '4G', '5G'],
    ['1B', '2B', '3B'],
    ['1.2.3', '1.10.0', '2.0.1'],
    ['<18', '18-64', '65+'],
    ['<=50K', '>50K'],
    ['12 Main', '7 Main', '40 Main'],
    ['3 months', '6 months', '1 year', '2 years'],
    ['2005-06', '2006-07', '2011-12'],
    ['May 27-30', 'June 10-14', 'July 15-19'],
    ['May-21', 'Jun-14', 'Jul-30'],
    ['+441234567890', '+441234567891', '+33123456789'],
    ['(0,5]', '(5,10]', '(10,20]'],
  ]) {
    assertLevels(cells);
    assert.is(sourceOf(fitted(cells, { preset: 'adaptive' })).readers[0].type, 'levels', cells[0]);
  }
});

test('one odd cell does not make codes of a column, as a feature or as a label', () => {
  for (const odd of ['05', '9007199254740995']) {
    for (const rest of [decimals(600), decimals(600).map((text) => String(Math.round(text * 9)))]) {
      const { dict } = fit({ x: [...rest, odd], y: [...rest, odd] }, { labelsColumn: 'y' });
      assert.equal([dict.features.sources[0].category, dict.labels.sources[0].category], ['nmbr', 'lbnb']);
    }
  }
  const postcodes = Array.from({ length: 200 }, (_, row) => String(10_000 + 37 * (row % 50)));
  assert.is(sourceOf(fit({ x: [...postcodes, '02134'] })).category, '1010');
});

test('many words among numbers are shown, with the category that keeps them', () => {
  const { dict } = fitted(['6', '7', '8', '9', '10', '11', 'S', 'M', 'L']);
  assert.match(messageOf(dict, 'WORDS_AMONG_NUMBERS'), /"S", "M", "L".*1010/);
});

test('a sentinel is named, with assignnan', () => {
  const values = decimals(300).map(Number);
  for (const sentinels of [
    repeat([-999], 20),
    [9.96921e36],
    repeat([99], 5),
    [9998, 9999, 9999],
    repeat([-5000], 9),
    repeat([-1], 9),
    [-777, -888, -999],
  ]) {
    const x = [...values, ...sentinels];
    const message = messageOf(fit({ x }).dict, 'SUSPECT_VALUE');
    assert.ok(message.includes(`${sentinels.at(-1)} in`) && message.includes('assignnan'), message);
    assert.equal(codesOf(fit({ x }, { assignnan: { global: sentinels } }).dict), []);
  }
  assert.equal(codesOf(fit({ x: [...values, 45, 70, 99, 99] }).dict), []);
});

test('numbers that are names are not merged in silence', () => {
  const { dict } = assertLevels(['3.1', '3.10', '3.9', '3.11']);
  assert.match(dict.features.sources[0].reason, 'versions');
  assert.equal(codesOf(replay(assertLevels(['3.8', '3.9', '3.10']).dict, { x: ['3.1'] })), ['UNSEEN_LEVEL']);
  assert.match(messageOf(fitted(['250.5', '250.50', '401.9']).dict, 'MERGED_NUMBERS'), '"250.5" and "250.50"');
  assertRead(['3.10', '3.25', '4.00'], [3.1, 3.25, 4]);
});

test('digits that are assigned to a date category are those dates', () => {
  const days = ['2024-03-15', '2023-12-01', '1999-07-31'];
  const times = days.map((day) => Date.parse(day));
  for (const cells of [
    [20240315, 20231201, 19990731],
    ['20240315', '20231201', '19990731'],
    ['15032024', '01122023', '31071999'],
    [20240315000000, 20231201000000, 19990731000000],
    [2024031500, 2023120100, 1999073100],
    ['20240315000000000', '20231201000000000', '19990731000000000'],
    [2024075, 2023335, 1999212],
    [240315, 231201, 990731],
    [45366, 45261, 36372],
    times.map((time) => time / 1000),
    times,
    times.map((time) => time * 1000),
    times.map((time) => BigInt(time) * 1_000_000n),
    times.map((time) => `${time}000000`),
  ]) {
    const result = fitted(cells, DATES);
    assert.equal(valuesOf(result, cells), days);
    assert.equal(valuesOf(result, days), days);
    assert.equal(codesOf(result.dict), [45366, 240315].includes(cells[0]) ? ['AMBIGUOUS_DATE'] : []);
    assertInverts(fitted(cells, { assigncat: { lbda: 'x' } }), cells);
  }
  const births = [550312, 710730];
  assert.equal(valuesOf(fitted(births, DATES), births), ['1955-03-12', '1971-07-30']);
  assert.equal(valuesOf(fitted(births, { ...DATES, firstYear: 2000 }), births), ['2055-03-12', '2071-07-30']);
  assert.equal(valuesOf(fitted([1, 2, 3], DATES), [2]), [null]);
  const withStandIns = [20240315, 0, 99999999];
  assert.equal(valuesOf(fitted(withStandIns, DATES), withStandIns), ['2024-03-15', null, null]);
  assert.match(sourceOf(fitted([20240315, 20231201, 19990731])).reason, /YYYYMMDD.*dat6/);
  assert.match(sourceOf(fitted([1710496800, 1710583200, 1700000000])).reason, /seconds since 1970.*dat6/);
});

test('an epoch at replay is its instant', () => {
  for (const cells of [
    ['2024-03-15', '2021-01-02', '2020-05-06'],
    [new Date(0), new Date(1e12), new Date(2e12)],
  ]) {
    const { dict } = fitted(cells, { timeZone: 'Asia/Tokyo' });
    const expected = replay(dict, { x: ['2024-03-15T10:00:00Z'] }).test;
    for (const cell of [1710496800000, '1710496800000', 1710496800000n, 1710496800]) {
      const replayed = replay(dict, { x: [cell] });
      assert.equal(replayed.test, expected);
      assert.equal(codesOf(replayed), cell === 1710496800 ? ['OTHER_CONVENTION'] : []);
    }
    assert.equal(codesOf(replay(dict, { x: [7] })), ['UNPARSEABLE_CELL']);
  }
});

test('more spellings of dates', () => {
  for (const [cells, values] of [
    [
      ['2024-01-01 17:27 CET', '2024-07-01 17:27 CEST'],
      ['2024-01-01T16:27', '2024-07-01T15:27'],
    ],
    [['Mon Jan 01 2024 17:27:00 GMT+0100 (Central European Standard Time)'], ['2024-01-01T16:27']],
    [
      ['2024-01-01T17:27:00+01:00[Europe/Paris]', '2024-01-01 17:27:00 +0000 UTC'],
      ['2024-01-01T16:27', '2024-01-01T17:27'],
    ],
    [
      ['2024-01-01 17:27 Europe/Paris', '2024-07-01 17:27 Europe/Paris', '2024-07-01 17:27 UTC+5:30'],
      ['2024-01-01T16:27', '2024-07-01T15:27', '2024-07-01T11:57'],
    ],
    [
      ['2024-01-01 24:00', '2024-12-31T24:00:00'],
      ['2024-01-02', '2025-01-01'],
    ],
  ]) {
    assertRead(cells, values);
  }
  for (const [cells, values] of [
    [
      ['20240101T172700Z', '20240229T000100Z'],
      ['2024-01-01T17:27', '2024-02-29T00:01'],
    ],
    [
      ['1987 Mar', '1990 Dec'],
      ['1987-03-01', '1990-12-01'],
    ],
    [
      ['2020 Q3', '2021 Q1'],
      ['2020-07-01', '2021-01-01'],
    ],
    [
      ['Q4 2020', 'Q2 2021'],
      ['2020-10-01', '2021-04-01'],
    ],
    [
      ['3Q2020', '1Q2021'],
      ['2020-07-01', '2021-01-01'],
    ],
    [
      ['Oct-75', 'Jan-04'],
      ['1975-10-01', '2004-01-01'],
    ],
    [
      ['Jan-24', 'Feb-24', 'Mar-24'],
      ['2024-01-01', '2024-02-01', '2024-03-01'],
    ],
    [
      ['2024:03:15 17:27:00', '2023:12:01 09:00:00'],
      ['2024-03-15T17:27', '2023-12-01T09:00'],
    ],
    [
      ['15-MAR-24 05.27.00 PM', '01-DEC-23 09.00.00 AM'],
      ['2024-03-15T17:27', '2023-12-01T09:00'],
    ],
    [
      ['2020-W53', '2025-W01'],
      ['2020-12-28', '2024-12-30'],
    ],
    [
      ['2020M03', '2021M11'],
      ['2020-03-01', '2021-11-01'],
    ],
  ]) {
    assertRead(cells, values);
    assertInverts(fitted(cells, { assigncat: { lbda: 'x' } }), cells);
  }
});

test('two-digit years that could be of either century get a warning and an option', () => {
  const births = ['12/03/55', '30/07/71', '14/01/02'];
  const guessed = fitted(births);
  assert.equal(valuesOf(guessed, births), ['1955-03-12', '1971-07-30', '2002-01-14']);
  assert.match(messageOf(guessed.dict, 'AMBIGUOUS_CENTURY'), /"12\/03\/55".*1955.*firstYear/);
  assertRead(births, ['2055-03-12', '2071-07-30', '2002-01-14'], { firstYear: 2000 });
  assertRead(['25/03/99', '30/07/21'], ['1999-03-25', '2021-07-30']);
});

test('lists of numbers give a column for each position, as text or as lists', () => {
  const lists = [
    [0.12, 0.5, -1],
    [0.2, 0.25, 3],
    [0.4, 1.5, 7],
  ];
  const columns = fit(Object.fromEntries([0, 1, 2].map((at) => [at, repeat(lists.map((list) => list[at]))]))).train;
  for (const spell of [
    JSON.stringify,
    (list) => `[ ${list.join('  ')}]`,
    (list) => `{${list}}`,
    (list) => list,
    (list) => Float64Array.from(list),
  ]) {
    for (const preset of [false, 'adaptive']) {
      const result = fitted(
        lists.map((list) => spell(list)),
        { preset },
      );
      for (const at of [0, 1, 2]) {
        assert.ok(
          result.train[`x_nmls_${at}`].every((value, row) => Math.abs(value - columns[`${at}_nmbr`][row]) < 1e-12),
        );
      }
      assertInverts(
        result,
        lists.map((list) => JSON.stringify(list)),
      );
      assert.equal(
        [...compile(result.dict).encode({ x: lists[1] })],
        Object.values(result.train).map((cells) => cells[1]),
      );
      assert.equal(codesOf(replay(result.dict, { x: ['[1, 2]'] })), ['UNPARSEABLE_CELL']);
    }
  }
});

test('lists of codes are levels, and none is a gap', () => {
  assertLevels(['4', '4, 9', '2, 4, 17', '9']);
  assertLevels(['4', '4,9', '2,4,17', '9']);
  assertLevels(['4', '9', '17', '4;9']);
});

test('hashed cells that share a pattern of digits are shown', () => {
  const sizes = Array.from({ length: 60 }, (_, row) => `${row + 1}x${2 * row}x7`);
  assert.match(messageOf(fit({ x: sizes }).dict, 'HASHED_PATTERN'), '"1x0x7"');
  const weights = Array.from({ length: 60 }, (_, row) => `${row}.5 ${['kg', 'lb', 'st'][row % 3]}`);
  assert.equal(codesOf(fit({ x: weights }).dict), ['HASHED_PATTERN']);
  const wide = weights.map((_, row) => `${row}`.replace(/\d/g, (digit) => '０１２３４５６７８９'[digit]));
  assert.equal(codesOf(fit({ x: wide }).dict), ['HASHED_PATTERN']);
  const many = (spell) => fitted(Array.from({ length: 300 }, (_, row) => spell(row))).dict;
  assert.equal(codesOf(many((row) => `${row + 80}/${row % 90}`)), ['HASHED_PATTERN']);
  assert.equal(codesOf(many((row) => `Ward ${row}`)), []);
  const notes = Array.from({ length: 60 }, (_, row) => `${'abcdef'[row % 6]} ${'klmnopqrst'[Math.floor(row / 6)]}`);
  assert.equal(codesOf(fit({ x: notes }).dict), []);
});

test('an unticked box never has the features of a ticked one', () => {
  for (const options of [{}, { preset: 'adaptive' }, { narwMarker: false }]) {
    for (const [ticked, unticked] of [
      [true, false],
      ['yes', 'no'],
      [1, 0],
      ['x', 'false'],
      ['TRUE', 0],
    ]) {
      const { dict } = fit({ x: repeat([ticked, null], 10), n: decimals(20) }, { ...options, mlInfill: true });
      const [on, off, empty] = [ticked, unticked, null].map((x) => replay(dict, { x: [x], n: [12] }));
      assert.not.equal(off.test, on.test);
      assert.equal([off.test, off.warnings], [empty.test, []]);
    }
  }
});

test('a flag in another type is the trained level', () => {
  const forms = [
    [0, 1],
    [false, true],
    ['0.0', '1.0'],
    ['no', 'yes'],
    ['FALSE', 'TRUE'],
  ];
  for (const trained of forms) {
    const { dict } = fitted(trained);
    for (const x of forms) assert.equal(replay(dict, { x }), replay(dict, { x: trained }));
  }
  assert.equal(codesOf(replay(fitted([1, 2, 3], { assigncat: { text: 'x' } }).dict, { x: [true] })), ['UNSEEN_LEVEL']);
});

test('flags in several spellings are two levels, and a null word among them is a gap', () => {
  const typed = fitted([true, true, false, null]);
  assert.equal(fitted(['TRUE', 'TRUE', 'FALSE', 'NA']).train, typed.train);
  assert.equal(fitted(['y', 'y', 'n', '?']).train, typed.train);
  const mixed = fitted([1, 'true', 'no', 'NA']);
  assert.equal([mixed.train, codesOf(mixed.dict)], [typed.train, ['RESPELLED_LEVEL']]);
  assert.equal(replay(mixed.dict, { x: repeat(['Y', true, 0, 'null']) }).test, typed.train);
  assert.is(sourceOf(fitted(['Y', 'y', null])).category, 'tick');
  assertLevels(['F', 'N', 'NA']);
  assertLevels(['yes', 'no', 'NA'], { mergeSpellings: false });
  assertLevels(['yes', 'no', 'NA'], { assigncat: { text: 'x' } });
});

test('a respelled level is the trained one if only one fits, and is counted', () => {
  const { dict } = fitted(['Paris', 'Orléans', 'New York']);
  const replayed = replay(dict, { x: ['paris', ' Paris ', 'Orléans'.normalize('NFD'), 'NEW  YORK'] });
  assert.equal(replayed.test, replay(dict, { x: ['Paris', 'Paris', 'Orléans', 'New York'] }).test);
  assert.equal(
    replayed.warnings.map(({ code, count }) => [code, count]),
    [['RESPELLED_LEVEL', 4]],
  );
  assert.equal(codesOf(replay(fitted(['AA', 'Aa', 'aa']).dict, { x: ['aA'] })), ['UNSEEN_LEVEL']);
  const many = Array.from({ length: 300 }, (_, row) => `town ${row}`);
  const hashed = fitted(many).dict;
  assert.equal(replay(hashed, { x: [' town 7 '] }).test, replay(hashed, { x: ['town 7'] }).test);
});

test('spellings in training are merged or kept apart, with a warning that names the option', () => {
  const cities = [...repeat(['Paris', 'Lyon', 'Nice'], 10), 'paris', 'paris'];
  const levelsOf = (x, options) => sourceOf(fit({ x }, options)).levels.toSorted();
  assert.equal(levelsOf(cities), ['Lyon', 'Nice', 'Paris']);
  assert.match(messageOf(fit({ x: cities }).dict, 'RESPELLED_LEVEL'), /2 cells.*"paris" for "Paris".*mergeSpellings/);
  for (const options of [{ mergeSpellings: false }, { mergeSpellings: { x: false } }, { assigncat: { text: 'x' } }]) {
    assert.is(levelsOf(cities, options).length, 4);
    assert.equal(codesOf(fit({ x: cities }, options).dict), []);
  }
  assert.equal(codesOf(fitted(['paris', 'PARIS', 'paris', 'Lyon']).dict), ['AMBIGUOUS_LEVEL']);
  const genotypes = [...repeat(['AA', 'AA', 'AA', 'Aa'], 20), 'aa'];
  assert.equal(levelsOf(genotypes), ['AA', 'Aa', 'aa']);
  assert.match(messageOf(fit({ x: genotypes }).dict, 'AMBIGUOUS_LEVEL'), /"AA", "Aa", "aa".*mergeSpellings/);
  assert.equal(levelsOf(genotypes, { mergeSpellings: true }), ['AA']);
  assertFails(() => fit({ x: cities }, { mergeSpellings: { y: true } }), 'UNKNOWN_COLUMN');

  const { dict, labels } = fit({ x: decimals(16), y: repeat(['Yes', 'yes', 'No', 'no']) }, { labelsColumn: 'y' });
  assert.equal(Object.values(labels)[0].slice(0, 4), [1, 1, 0, 0]);
  assert.equal(invertLabels(dict, [0, 1]), ['No', 'Yes']);
});

test('a cell is read alike whatever stands beside it', () => {
  const amounts = fitted([1.5, 2.25, 900]);
  assert.equal(valuesOf(amounts, ['1.250']), [1.25]);
  assert.equal(valuesOf(amounts, ['1.250', '12,5', '1,250', '1,204.5']), [1.25, 12.5, null, 1204.5]);
  assert.match(messageOf(replay(amounts.dict, { x: ['12,5'] }), 'OTHER_CONVENTION'), '--decimal-mark');
  assert.match(messageOf(replay(amounts.dict, { x: ['1,250'] }), 'AMBIGUOUS_NUMBER'), '--decimal-mark');
  const days = fitted(['2022-01-05', '2022-07-09', '2023-02-01']);
  assert.equal(valuesOf(days, ['25/05/2022', '03/05/2022', '05/05/2022']), ['2022-05-25', null, '2022-05-05']);
  assert.match(messageOf(replay(days.dict, { x: ['03/05/2022'] }), 'AMBIGUOUS_DATE'), '--day-first');
});

test('the conventions of new rows can be stated, to postmunge and to compile', () => {
  const { dict } = fit({ x: [1.5, 2.25, 900], day: ['01/25/2022', '07/09/2022', '02/01/2023'] });
  const stated = { decimalMark: ',', dayFirst: true };
  const expected = replay(dict, [{ x: 1250, day: '2022-05-03' }]);
  const row = { x: '1.250', day: '03/05/2022' };
  assert.equal(replay(dict, [row], stated), expected);
  assert.equal([...compile(dict, stated).encode(row)], Object.values(expected.test).flat());
  assertFails(() => postmunge(dict, expected.test, { inversion: 'test', dayFirst: true }), 'INVALID_OPTION');
});

test('a long column that seldom repeats is read as a short one is, and every odd cell is met', () => {
  const amounts = Array.from({ length: 6000 }, (_, row) => (row * 1.0007).toFixed(4));
  const stamps = amounts.map((_, row) => new Date(1.6e12 + row * 3_600_123).toISOString());
  for (const [plain, odd, codes] of [
    [amounts, ['$5', 'NA', '05', '<3', 'word', null], ['BOUND_CELL', 'UNPARSEABLE_CELL']],
    [stamps, ['Jun 12 1998', 'NA', '2024-01-01 24:00', 'word', '', null], ['UNPARSEABLE_CELL']],
  ]) {
    const x = plain.toSpliced(1001, odd.length, ...odd);
    assert.ok(columnFromCells(x).texts);
    const { dict, train } = fit({ x }, { timeZone: 'Europe/Paris' });
    const part = Object.fromEntries(Object.entries(train).map(([name, cells]) => [name, cells.slice(990, 1020)]));
    assert.equal(replay(dict, { x: x.slice(990, 1020) }).test, part);
    assert.equal(
      dict.warnings.map(({ code, count }) => [code, count]),
      codes.map((code) => [code, 1]),
    );
  }
});

test('explain and the report say what each column was read as', () => {
  const table = {
    weight: ['67,5 kg', '80 kg', '9 kg'],
    at: ['9:30 AM', '1:00 PM', '2:15 PM'],
    day: ['25/05/22', '26/05/22', '01/06/22'],
    paid: ['yes', 'no', 'no'],
  };
  const { dict } = fit(table);
  for (const text of [explain(dict), report(dict)]) {
    assert.match(text, 'numbers in kg, with a decimal comma');
    assert.match(text, 'times of day, in seconds since midnight, written h:mm AM');
    assert.match(text, 'dates in UTC, written DD/MM/YY, in the years 1969 to 2068');
    assert.match(text, 'flags');
  }
});

test.run();
