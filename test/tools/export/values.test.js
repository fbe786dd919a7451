// The places where an export could differ from the product without a word.
import { postmunge, trainModel } from 'mungetree';
import { toOnnx, toSql } from 'mungetree/export';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seededRandom } from '#src/base/random.js';
import { sealed } from '#src/contract/checksum.js';
import { DIALECTS } from '#src/tools/export/sql/dialects.js';
import { readFixtures } from '../../serve/load/fixtures.js';
import {
  answersOf,
  assertAnswers,
  assertExports,
  columnsOf,
  runExport,
  runOnnx,
  runSql,
  TARGETS,
} from '../../support/engines.js';
import { assertFails, codesOf, fit, repeat } from '../../support/tables.js';
import { WITHOUT_NOISE } from './real-tables.js';

const random = seededRandom(5, 'export');
const draw = (count, make) => Array.from({ length: count }, (_, row) => make(row));
const pick = (choices) => choices[Math.floor(random() * choices.length)];

const forest = (parameters) => ({
  ...WITHOUT_NOISE,
  mlInfillCmnd: { RandomForestRegressor: parameters, RandomForestClassifier: parameters },
});
const FEW_TREES = forest({ nEstimators: 3, maxDepth: 5 });

const fitted = (table, options) =>
  fit(table, { floatprecision: 32, mlInfill: true, mlCmnd: FEW_TREES, ...options }).dict;

/** Two numbers and a level that tell of each other, with gaps. */
function related(count) {
  const size = draw(count, () => Math.round(random() * 9000) / 100 + 1);
  const gappy = (cells) => cells.map((cell) => (random() < 0.15 ? null : cell));
  return {
    size: gappy(size),
    weight: gappy(size.map((each) => Math.round(each * 3 + random() * 40))),
    grade: gappy(size.map((each) => 'abcde'[Math.floor((each + random() * 9) / 21)])),
    when: gappy(size.map((each) => new Date(Date.UTC(2020, 0, 1) + Math.round(each * 4e8)))),
  };
}

/** The doubles and the 32-bit floats on either side of a number. */
const around = (value) =>
  [0, 2 ** -52, 2 ** -26, 2 ** -24, 2 ** -23].flatMap((step) => [value * (1 - step), value * (1 + step)]);

test('infill takes the same branch on a threshold, and on either side of it', async () => {
  const size = draw(200, () => random());
  const dict = fitted(
    { size, noise: size.map((each) => 50 * each + random()) },
    { mlCmnd: forest({ nEstimators: 2 }) },
  );
  const cells = dict.features.imputers[0].plan.first.inputs[0].edges.flatMap(around);
  await assertExports(dict, { size: cells, noise: cells.map(() => null) });
});

test('a model reads the features as 32 bits round them', async () => {
  const size = draw(120, () => random() * 100);
  const dict = trainModel({ size, price: size.map((each) => Math.sin(each) * 50) }, 'price', {
    randomseed: 1,
    mlCmnd: forest({ nEstimators: 2 }),
  });
  const { center, halfSpread } = dict.features.sources[0].steps[0].state;
  const { edges } = dict.finalModel.targets[0].model.inputs[0];
  const cells = edges
    .flatMap(around)
    .flatMap(around)
    .map((score) => center + 2 * halfSpread * score);
  const rounded = postmunge(dict, { size: cells }, { output: 'columns' }).test.size_nmbr;
  const crosses = (cell, row) =>
    edges.some((edge) => (cell - center) / (2 * halfSpread) > edge !== rounded[row] > edge);
  assert.ok(cells.some(crosses), 'rounding carries some rows over a threshold');
  await assertExports(dict, { size: cells });
});

test('a level is found in the spellings that the reader accepts, and in no others', async () => {
  const table = {
    city: repeat(['Paris', 'São Paulo', 'New York', 'ΟΔΟΣ', 'Straße', null]),
    gene: repeat(['AA', 'Aa', 'aa', 'AA', 'Aa', 'aa']),
    flag: repeat(['yes', 'no', 'no', 'yes', 'no', null]),
    bit: repeat([0, 1, 1, 0, 1, 1]),
    box: repeat(['x', null, null, 'x', null, null]),
    code: repeat([1.5, 2, 30, 4e7, -5, 2]),
  };
  const cells = [
    ...[
      'paris',
      ' PARIS\t',
      'Pariss',
      'são  paulo',
      'SA\u0303O\u00a0PAULO',
      'Sao Paulo',
      'new york',
      'NewYork',
      'οδος',
      'STRAßE',
      'STRASSE',
    ],
    ...[
      ' AA',
      'Aa ',
      'aA',
      ' ',
      '',
      null,
      'TRUE',
      'f',
      'Y',
      '1',
      '1.0',
      '0.00',
      ' 1 ',
      '01',
      '2',
      'NA',
      'nan',
      'X',
      'on',
    ],
    ...['1.50', '+2', '3e1', '4.0E7', '-5.0', '030', '2.5', '(unseen)'],
  ];
  const fresh = Object.fromEntries(Object.keys(table).map((name) => [name, cells]));
  for (const options of [
    { mlInfill: false },
    { mergeSpellings: true },
    { mergeSpellings: false },
    { preset: 'adaptive' },
  ]) {
    await assertExports(fitted(table, { assigncat: { text: 'code', bnry: 'bit' }, ...options }), fresh);
  }
});

test('a database may hold a level or a date in any fitting type', async () => {
  const table = {
    bit: [0, 1, 1, null],
    flag: [true, false, null, true],
    day: [new Date(0), null, new Date('2024-02-29'), new Date('1969-12-31')],
    size: [1, 2, null, 4],
  };
  const dict = fitted(Object.fromEntries(Object.entries(table).map(([name, cells]) => [name, repeat(cells)])));
  const typings = [
    { bit: 'integer', day: 'date', size: 'bigint' },
    { bit: 'decimal(9,2)', flag: 'text', size: 'decimal(9,2)' },
    { bit: 'boolean', size: 'real' },
  ];
  for (const types of typings) await assertExports(dict, table, { types }, ['duckdb', 'postgres']);
});

test("a timestamp is the same instant whatever the session's zone", async () => {
  const table = { when: related(60).when };
  const dict = fitted(table);
  for (const dialect of ['duckdb', 'postgres']) {
    await runSql(dialect, "SET TimeZone = 'UTC'");
    await runSql(dialect, 'SELECT 1', table, { when: 'timestamptz' });
    await runSql(dialect, "SET TimeZone = 'Asia/Kolkata'");
    assertAnswers(await runSql(dialect, toSql(dict, { dialect }).sql), answersOf(dict, table), dialect);
  }
});

test("dates follow the calendar, the holidays and a zone's changes, in any century", async () => {
  const HOUR = 3_600_000;
  const changes = [
    '1883-11-18T17:00Z',
    '2021-03-14T07:00Z',
    '2021-11-07T06:00Z',
    '2121-03-09T07:00Z',
    '9021-03-11T07:00Z',
  ];
  const when = [
    ...changes.flatMap((time) => [-1, 0, 1, HOUR].map((shift) => Date.parse(time) + shift)),
    ...[1985, 2000, 2021].flatMap((year) => draw(367, (day) => Date.UTC(year, 0, day + 1, 18))),
    ...draw(200, () => Math.floor(Date.UTC(100, 0) + random() * 3e14)),
  ].map((time) => new Date(time));
  const train = related(80).when;
  const options = {
    timeZone: 'America/New_York',
    assigncat: { clnd: 'b' },
    assignparam: { hldy: { a: { holidayList: ['2000-03-30'] } } },
  };
  await assertExports(fitted({ a: train, b: train }, options), { a: when, b: when });
  const shifted = fitted({ a: train }, { assignparam: { globalAssignparam: { timezone: 'Asia/Kathmandu' } } });
  await assertExports(shifted, { a: when });
});

test('two dates that are levels are looked up as dates', () => {
  const days = [new Date('2020-01-01'), new Date('2020-06-01')];
  return assertExports(fitted({ day: repeat(days) }, { assigncat: { text: 'day' } }), {
    day: [...days, null, new Date(0)],
  });
});

test('times and durations are numbers, in the unit that postmunge takes', () => {
  const table = { at: repeat(['14:17:32', '09:05:00', '23:00:01']), took: repeat(['5 min', '90 min', '12.5 min']) };
  return assertExports(fitted(table), { at: [0, 51_452, null], took: [5, 0.1, null] });
});

test('a number beyond the range of 32 bits stays finite', () =>
  assertExports(fitted({ size: [-1, 0, 1] }), { size: [1e300, -1e300, 1e-300, Infinity] }));

test('a factor that is 1 in 32 bits is still applied', () => {
  const table = { size: [1e9, 2e9, 3e9] };
  const transformdict = { mltp: { parents: ['mltp'], coworkers: ['sbtr'] } };
  const assignparam = { globalAssignparam: { multiply: 1 + 2e-8, subtract: 1e9 } };
  const dict = fitted(table, { transformdict, assignparam, assigncat: { mltp: 'size' } });
  assert.is(Math.round(answersOf(dict, table).size_mltp_sbtr[0]), 20);
  return assertExports(dict, table);
});

test('declared gaps are gaps', async () => {
  const table = {
    size: repeat([1, 2, 3, -999]),
    kind: repeat(['a', 'b', 'c', '?']),
    day: repeat(['2020-01-01', '2020-03-09', '2021-05-06', '1900-01-01']),
  };
  const dict = fitted(table, { assignnan: { columns: { size: [-999], kind: ['?'], day: ['1900-01-01'] } } });
  const typed = { ...table, day: table.day.map((day) => new Date(day)) };
  for (const target of TARGETS) assertAnswers(await runExport(target, dict, typed), answersOf(dict, table), target);
});

const SETTINGS = {
  'constant infills': {
    assigninfill: { zeroinfill: 'size', modeinfill: 'grade', naninfill: 'weight', meaninfill: 'when' },
  },
  'repeated ML infill': { infilliterate: 2 },
  'half precision': { floatprecision: 16 },
  'double precision': { floatprecision: 64 },
  PCA: { pcaNComponents: 3 },
  'binary consolidation': { binary: true, binstransform: true },
  'one-hot consolidation': { binary: 'onehot', assigncat: { bnwd: 'size' } },
  'power transforms': { powertransform: true },
  privacy: { privacyEncode: true },
};

for (const [name, options] of Object.entries(SETTINGS)) {
  test(`${name} is exported`, () => {
    const [train, fresh] = [related(100), related(40)];
    return assertExports(
      fitted(train, options),
      Object.fromEntries(Object.keys(train).map((key) => [key, [...train[key], ...fresh[key]]])),
    );
  });
}

test('a feature of two columns is listed by their combinations', () => {
  const table = { a: repeat(['p', 'q', 'r', null]), b: repeat(['u', 'v'], 8) };
  return assertExports(fitted(table, { assigncat: { cns3: [['a', 'b']] } }), table, { data: table });
});

test('a dict of format 1 is exported', async () => {
  const saved = readFixtures('format-1').flat();
  for (const about of ['the defaults, with ML infill', 'infill by linear']) {
    const { dict, rows } = saved.find((fixture) => fixture.about === about);
    for (const { plan } of dict.features.imputers) delete plan.noise;
    const typed = rows.map((row) => ({ ...row, planted: row.planted && new Date(row.planted) }));
    await assertExports(sealed(dict), columnsOf(typed));
  }
});

test('an appended dict and an encrypted one are exported', async () => {
  const { size, weight, grade, when } = related(100);
  const first = fitted({ size, weight });
  await assertExports(fitted({ grade, when }, { ppdAppend: first }), related(40));
  const encryptKey = 'ab'.repeat(16);
  await assertExports(fitted({ size, grade }, { encryptKey }), related(40), { encryptKey });
});

test('a custom category over levels is run on those of data', () => {
  const processdict = {
    vwls: {
      customTrain: (cells) => cells.map((cell) => String(cell).replace(/[^aeiou]/g, '').length),
      nArowtype: 'justNaN',
      mlInfilltype: 'numeric',
    },
  };
  const table = { word: repeat(['queue', 'rhythm', 'banana', null]) };
  const dict = fitted(table, {
    processdict,
    transformdict: { vwls: { auntsuncles: ['vwls'] } },
    assigncat: { vwls: 'word' },
  });
  return assertExports(dict, table, { processdict, data: table });
});

test('a level that data lacks is counted, and encoded as a gap', async () => {
  const data = { note: repeat(['red fox', 'blue hen', 'old cat']), tag: repeat(['p', 'q', 'r']) };
  const dict = fitted(data, { assigncat: { hash: 'note', hsh2: 'tag' } });
  const expected = {
    ...answersOf(dict, { note: ['red fox', null, null, null], tag: ['p', 'q', null, null] }),
    unknown: [0, 1, 2, 0],
  };
  const fresh = { note: ['red fox', 'red hen', 'owl', null], tag: ['p', 'q', 's', null] };
  for (const target of TARGETS) assertAnswers(await runExport(target, dict, fresh, { data }), expected, target);
  assert.equal(codesOf(toOnnx(dict, { data })), ['LOOKED_UP', 'LOOKED_UP']);
});

test('imputation noise is left out, with a warning that names its options', async () => {
  const table = related(100);
  const noisy = fitted(table, { mlCmnd: { mlInfillCmnd: FEW_TREES.mlInfillCmnd } });
  const quiet = fitted(table);
  assert.match(toSql(noisy).warnings[0].message, /stochasticImputeNumeric: false, stochasticImputeCategoric: false/);
  assert.equal(toSql(quiet).warnings, []);
  assertAnswers(await runExport('duckdb', noisy, table), answersOf(quiet, table), 'without noise');
});

test('a label comes back in its own type and scale', async () => {
  const { size, ...features } = related(120);
  const amounts = size.map((each) => each ?? 7);
  const labelled = [
    [amounts.map((each) => each > 40)],
    [amounts.map((each) => 10 * Math.floor(each / 30) + 0.5), { task: 'classification' }],
    [amounts.map((each) => Math.round(each * 1e5))],
    ...['mnmx', 'bxcx', 'rbst', 'qttf', 'sqrt', 'exc2', 'log0', 'onht'].map((category) => [
      category === 'onht' ? amounts.map((each) => 'xyz'[Math.floor(each / 31)]) : amounts,
      { assigncat: { [category]: 'y' } },
    ]),
  ];
  for (const [y, options] of labelled) {
    await assertExports(
      trainModel({ ...features, y }, 'y', { randomseed: 1, mlCmnd: FEW_TREES, ...options }),
      features,
    );
  }
});

test('a linear model is exported, for infill and for the label', async () => {
  const { grade, ...features } = related(100);
  const mlCmnd = { ...WITHOUT_NOISE, autoMlType: 'linear' };
  await assertExports(trainModel({ ...features, grade }, 'grade', { mlInfill: true, mlCmnd }), features);
});

test('trees give the same as CASE and as lists', async () => {
  const { size, ...features } = related(150);
  const dict = trainModel({ ...features, size }, 'size', { mlInfill: true, mlCmnd: FEW_TREES, randomseed: 1 });
  for (const dialect of ['duckdb', 'postgres']) {
    const { limits } = DIALECTS[dialect];
    const usual = limits.splits;
    try {
      for (limits.splits of [0, Infinity]) {
        assert.is(toSql(dict, { dialect }).sql.includes('node'), limits.splits === 0);
        await assertExports(dict, features, {}, [dialect]);
      }
    } finally {
      limits.splits = usual;
    }
  }
});

test('a consolidation may have more combinations than a double can number', () => {
  const flags = (count) => Object.fromEntries(draw(40, (at) => [`flag${at}`, draw(count, () => pick(['on', 'off']))]));
  const [train, fresh] = [flags(30), flags(5)];
  const table = Object.fromEntries(Object.keys(train).map((name) => [name, [...train[name], ...fresh[name]]]));
  return assertExports(fitted(train, { binary: 'ordinal', mlInfill: false, mlCmnd: {} }), table);
});

test('a query too long for its engine is refused, with its size', () => {
  const data = { note: draw(130, (row) => `${row}`.padEnd(100_000, 'x')) };
  const dict = fitted({ note: repeat(['a', 'b', 'c']) }, { assigncat: { lngt: 'note' } });
  assertFails(
    () => toSql(dict, { dialect: 'spark', data }),
    'LIMIT_EXCEEDED',
    /for Spark is 1300\d{4}, and the limit is 12000000. Export to ONNX/,
  );
});

test('no rows give no rows', async () => {
  const { grade, ...features } = related(80);
  const dict = trainModel({ ...features, grade, y: grade.map(() => pick(['u', 'v'])) }, 'y', {
    mlCmnd: FEW_TREES,
    mlInfill: true,
  });
  const { features: columns, label } = await runOnnx(toOnnx(dict).bytes, { size: [], weight: [], when: [], grade: [] });
  assert.equal([columns.length, columns[0], label], [dict.finalColumnsTrain.length, [], []]);
});

test.run();
