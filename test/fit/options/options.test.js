// A check for each row of the table in docs/options.md, which fails if the option is ignored.
import { readFileSync } from 'node:fs';
import { automunge, automungeAsync, compile, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { foldKey } from '#src/base/settings.js';
import { FIT_SETTINGS } from '#src/fit/options/fit-options.js';
import { REPLAY_SETTINGS } from '#src/serve/options/replay-options.js';
import { assertFails, codesOf, fit, recover, repeat, replay, viaJson } from '../../support/tables.js';

const counting = (length) => Array.from({ length }, (_, row) => row);
const TABLE = {
  id: counting(12).map((row) => `r${row}`),
  size: counting(12).map((row) => row * 1.5),
  kind: repeat(['a', 'b', 'c']),
  y: [...repeat(['no'], 9), ...repeat(['yes'], 3)],
};
const ROLES = { trainIdColumn: 'id', labelsColumn: 'y' };
const fitTable = (options) => fit(TABLE, { ...ROLES, ...options });
const { dict: DICT, train: TRAIN, labels: LABELS } = fitTable();
const rootOf = (x, options) => fit({ x }, options).dict.features.sources[0].category;
const NOISY = { assigncat: { DPnb: 'size' }, assignparam: { DPnb: { size: { flipProb: 1 } } } };
const withGap = { a: counting(80), b: counting(80).map((row) => (row === 70 ? null : row)) };

function printed(action) {
  const { error } = console;
  const lines = [];
  console.error = (line) => lines.push(line);
  try {
    action();
  } finally {
    console.error = error;
  }
  return lines.join('\n');
}

const CHECKS = {
  dfTest() {
    const { test: features, testLabels, testId } = fitTable({ dfTest: TABLE });
    assert.equal([features, testLabels, testId.id], [TRAIN, LABELS, TABLE.id]);
  },
  labelsColumn() {
    assert.equal(Object.keys(fit(TABLE, { labelsColumn: true }).labels), ['y_lbbn']);
    assert.equal(Object.keys(fit(TABLE, { labels_column: ['kind', 'size'] }).labels), ['kind_lbor', 'size_lbnb']);
    assert.equal(automunge(TABLE, 'kind').labels.columnNames(), ['kind_lbor']);
    const labelsAlone = replay(DICT, { y: TABLE.y });
    assert.equal([labelsAlone.test, labelsAlone.testLabels], [{}, LABELS]);
    assert.equal(replay(DICT, { ...TABLE, y: TABLE.y.map(() => null) }).testLabels, {});
  },
  trainIdColumn() {
    const { train, trainId } = fit(TABLE, { trainID_column: [['id'], ['size']] });
    assert.equal(trainId, { id: TABLE.id, size: TABLE.size, Automunge_index: counting(12) });
    assert.ok('size_nmbr' in train && !('id_NArw' in train));
  },
  testIdColumn() {
    const more = { ...TABLE, batch: repeat([1, 2], 6) };
    assert.equal(Object.keys(replay(DICT, more, { testID_column: 'batch' }).testId), ['batch', 'Automunge_index']);
    assert.equal(fitTable({ dfTest: more, testIdColumn: 'batch' }).testId.batch, more.batch);
  },
  valpercent() {
    assert.equal(fitTable({ valpercent: 0.25 }).valId.Automunge_index, [9, 10, 11]);
    assert.equal(fitTable({ valpercent: [0.25, 0.5] }).valId.Automunge_index, [3, 4, 5]);
    const { trainId, valId } = fitTable({ valpercent: 0.25, shuffletrain: true });
    assert.equal(
      [...trainId.Automunge_index, ...valId.Automunge_index].toSorted((a, b) => a - b),
      counting(12),
    );
    assert.not.equal(valId.Automunge_index.toSorted(), [10, 11, 9]);
  },
  floatprecision() {
    const third = (floatprecision) =>
      fit({ x: [0, 1, 3] }, { assigncat: { mnmx: 'x' }, floatprecision }).train.x_mnmx[1];
    assert.equal([16, 32, 64].map(third), [0.333251953125, Math.fround(1 / 3), 1 / 3]);
    assert.instance(compile(DICT).encode({}), Float64Array);
  },
  catType() {
    const { train, dict } = fitTable({ cat_type: true });
    assert.equal([train.kind_1010_0, train.size_nmbr], [TRAIN.kind_1010_0.map(String), TRAIN.size_nmbr]);
    assert.equal(replay(dict, TABLE).test, train);
    assert.equal(recover(dict, train).kind, TABLE.kind);
  },
  shuffletrain() {
    const { train, trainId, testId } = fitTable({ shuffletrain: true, dfTest: TABLE });
    assert.not.equal(trainId.id, TABLE.id);
    assert.equal(
      train.size_nmbr,
      trainId.Automunge_index.map((row) => TRAIN.size_nmbr[row]),
    );
    assert.equal(testId.id, TABLE.id);
    assert.not.equal(fitTable({ shuffletrain: 'traintest', dfTest: TABLE }).testId.id, TABLE.id);
    assert.not.equal(replay(DICT, TABLE, { shuffletrain: true, randomseed: 1 }).testId.id, TABLE.id);
  },
  noiseAugment() {
    const cleanCopies = (values) =>
      counting(values.length / 12).filter((copy) => values[copy * 12 + 1] === TRAIN.size_nmbr[1]).length;
    const augmented = (noiseAugment) => fitTable({ ...NOISY, noiseAugment }).train.size_DPn3_DPnb;
    assert.equal([augmented(2).length, new Set(augmented(2)).size, cleanCopies(augmented(2))], [36, 36, 1]);
    assert.is(cleanCopies(augmented({ copies: 2, allNoisy: true })), 0);
    const { test: later, testLabels } = replay(fitTable(NOISY).dict, TABLE, { noise_augment: 1, traindata: true });
    assert.equal([cleanCopies(later.size_DPn3_DPnb), testLabels.y_lbbn.length], [1, 24]);
  },
  duplRows() {
    const table = { kind: TABLE.kind };
    const lengths = (duplRows) =>
      ['train', 'test'].map((set) => fit(table, { duplRows, dfTest: table })[set].kind_NArw.length);
    assert.equal([true, 'test', 'traintest'].map(lengths), [
      [3, 12],
      [12, 3],
      [3, 3],
    ]);
    assert.equal(codesOf(replay(fit(table).dict, table, { dupl_rows: true })), ['DROPPED_ROW']);
  },
  trainLabelFreqLevel() {
    const lengths = (level) =>
      ['labels', 'testLabels'].map((set) => fitTable({ TrainLabelFreqLevel: level, dfTest: TABLE })[set].y_lbbn.length);
    assert.equal([true, 'test', 'traintest'].map(lengths), [
      [18, 12],
      [12, 18],
      [18, 18],
    ]);
    assert.is(replay(DICT, TABLE, { trainLabelFreqLevel: true }).testId.id.length, 18);
    const amounts = { y: [1, 2, 3, 4, 500] };
    assert.is(
      fit(amounts, { labelsColumn: 'y', assigncat: { exc4: 'y' }, trainLabelFreqLevel: true }).labels.y_exc4.length,
      8,
    );
    assertFails(() => fit(amounts, { labelsColumn: 'y', trainLabelFreqLevel: true }), 'INVALID_OPTION', /exc3/);
  },
  powertransform() {
    const modes = ['excl', 'exc2', 'infill', 'DP1', 'DP2', 'DT1', 'DT2', 'DB1', 'DB2'];
    const roots = modes.map((powertransform) => rootOf(TABLE.size, { powertransform }));
    assert.equal(roots, ['excl', 'exc2', 'exc2', 'DPnb', 'DPrt', 'DTnb', 'DTrt', 'DBnb', 'DBrt']);
    assert.equal(
      [repeat([0, 1, 2]), repeat([-1, 1, 2]), TABLE.kind].map((x) => rootOf(x, { powertransform: 'infill2' })),
      ['exc5', 'exc8', 'excl'],
    );
    assert.is(
      rootOf(
        counting(200).map((row) => 1.05 ** row),
        { powertransform: true },
      ),
      'bxcx',
    );
  },
  binstransform: () => assert.ok('size_nmbr_bint_0' in fitTable({ binstransform: true }).train),
  evalRatio() {
    const x = counting(3000).map((row) => `level ${row % 200}`);
    assert.equal([rootOf(x), rootOf(x, { eval_ratio: 20 }), rootOf(x, { evalRatio: 0.005 })], ['1010', 'hash', 'hash']);
  },
  numbercategoryheuristic() {
    const x = repeat(counting(300).map((row) => `level ${row}`));
    assert.equal(
      [rootOf(x), rootOf(x, { numbercategoryheuristic: 300 }), rootOf(x, { numbercategoryheuristic: false })],
      ['hsh2', '1010', '1010'],
    );
  },
  narwMarker: () =>
    assert.equal(Object.keys(fitTable({ NArw_marker: false }).train), ['size_nmbr', 'kind_1010_0', 'kind_1010_1']),
  mlInfill: () =>
    assert.equal(
      [false, true].map((mlInfill) => fit(withGap, { mlInfill }).train.b_nmbr[70] > 0.5),
      [false, true],
    ),
  infilliterate() {
    const gappy = Object.fromEntries(
      [3, 4, 5].map((step) => [
        step,
        counting(300).map((row) => (row % step ? Math.sin(row) * step + (row % 7) : null)),
      ]),
    );
    const [usual, one, two] = [undefined, 1, 2].map(
      (infilliterate) => fit(gappy, { mlInfill: true, infilliterate }).train,
    );
    assert.not.equal(one, two);
    assert.equal(usual, two);
  },
  mlCmnd: () =>
    assert.ok(Math.abs(fit(withGap, { mlInfill: true, ML_cmnd: { full_exclude: ['a'] } }).train.b_nmbr[70]) < 0.3),
  randomseed() {
    const order = (randomseed) => fitTable({ shuffletrain: true, randomseed }).trainId.id.join();
    assert.is(new Set([1, 1, 2].map(order)).size, 2);
    const { dict } = fitTable(NOISY);
    const noise = (randomseed) => replay(dict, TABLE, { traindata: true, randomseed }).test.size_DPn3_DPnb.join();
    assert.is(new Set([1, 1, 2, false, false].map(noise)).size, 4);
  },
  origHeaders() {
    const { train, dict, labels } = fitTable({ orig_headers: true });
    assert.equal([train.size, labels.y], [TRAIN.size_nmbr, LABELS.y_lbbn]);
    assert.equal(replay(dict, TABLE).test, train);
    assert.equal(recover(dict, train).size, TABLE.size);
  },
  exclSuffix: () =>
    assert.equal(Object.keys(fitTable({ powertransform: 'excl', excl_suffix: true }).train), [
      'size_excl',
      'kind_excl',
    ]),
  assigncat() {
    const { dict, train } = fitTable({ assigncat: { mnmx: 'size', ordl: ['kind'] } });
    assert.equal(dict.columnMap, { size: ['size_mnmx', 'size_NArw'], kind: ['kind_ordl', 'kind_NArw'], y: ['y_lbbn'] });
    assert.equal([dict.columnTypeReport.continuous, dict.columnTypeReport.ordinal], [['size_mnmx'], ['kind_ordl']]);
    assert.equal(DICT.columnTypeReport.binarySets, [['kind_1010_0', 'kind_1010_1']]);
    assert.equal(fitTable({ assigncat: dict.finalAssigncat }).train, train);
  },
  assignparam: () => assert.ok('size_z' in fitTable({ assignparam: { nmbr: { size: { suffix: 'z' } } } }).train),
  assigninfill: () => assert.is(fit(withGap, { assigninfill: { oneinfill: 'b' } }).train.b_nmbr[70], 1),
  assignnan() {
    const assignnan = { global: 'a', columns: { size: [0] }, categories: { nmbr: [3] } };
    const { test: later } = replay(fitTable({ assignnan }).dict, { size: [0, '3.0', 6], kind: ['a', 'b', 'c'] });
    assert.equal(
      [later.size_NArw, later.kind_NArw],
      [
        [1, 1, 0],
        [1, 0, 0],
      ],
    );
  },
  transformdict: () => assert.ok('size_mnmx' in fitTable({ transformdict: { nmbr: { auntsuncles: 'mnmx' } } }).train),
  processdict: () => assert.is(fitTable({ processdict: { nmbr: { functionpointer: 'mnmx' } } }).train.size_nmbr[11], 1),
  evalcat() {
    const evalcat = (values, { suggested, isLabel }) =>
      suggested === 'nmbr' && !isLabel && values[0] === 0 ? 'mnmx' : undefined;
    assert.equal(fitTable({ evalcat }).dict.finalAssigncat, { mnmx: ['size'], 1010: ['kind'], lbbn: ['y'] });
  },
  ppdAppend() {
    const added = fit(withGap, { ppd_append: viaJson(DICT), mlInfill: true });
    const rows = { ...TABLE, a: withGap.a.slice(68), b: withGap.b.slice(68) };
    const { test: both, testLabels } = replay(added.dict, rows);
    assert.equal([both.size_nmbr, both.b_nmbr, testLabels], [TRAIN.size_nmbr, added.train.b_nmbr.slice(68), LABELS]);
    assert.equal(Object.keys(recover(added.dict, both)), ['size', 'kind', 'a', 'b']);
    assertFails(() => fit({ size: [1] }, { ppdAppend: DICT }), 'INVALID_OPTION', /already has/);
  },
  dayFirst: () =>
    assert.not.equal(...[true, false].map((dayFirst) => fit({ x: ['01/02/2020', '03/04/2021'] }, { dayFirst }).train)),
  decimalMark() {
    const read = (decimalMark) =>
      fit({ x: ['1,250', '2,500', '3,750'] }, { decimalMark, assigncat: { exc2: 'x' } }).train.x_exc2[0];
    assert.equal([',', '.'].map(read), [1.25, 1250]);
  },
  timeZone: () =>
    assert.equal(
      ['UTC', 'Asia/Tokyo'].map((timeZone) => fit({ x: ['2024-05-01T02:00:00Z'] }, { timeZone }).train.x_dat6_bshr[0]),
      [0, 1],
    ),
  output: () => assert.equal(postmunge(DICT, TABLE, { output: 'matrix' }).test.shape, [12, 5]),
  pandasoutput: () => assert.equal(automunge(TABLE, { ...ROLES, pandasoutput: false }).train.shape, [12, 5]),
  inplace() {
    const copy = structuredClone(TABLE);
    assert.equal([fit(copy, { ...ROLES, inplace: true }).train, copy], [TRAIN, TABLE]);
  },
  strict() {
    assertFails(() => fit({ x: [1, 2], empty: [null, null] }, { strict: true }), 'STRICT_WARNING', /"empty"/);
    assertFails(() => replay(DICT, { size: [1], kind: ['z'] }, { strict: true }), 'STRICT_WARNING', /"z"/);
    assertFails(() => compile(DICT, { strict: true }).encode({ size: 1, kind: 'z' }), 'STRICT_WARNING', /"z"/);
  },
  printstatus() {
    const lines = (printstatus) => printed(() => fit({ x: [1, 2, 3], empty: [null, null, null] }, { printstatus }));
    assert.equal(
      ['silent', false, 'summary', true].map(
        (level) => [/Warning/, /Fitted/, /is nmbr/].filter((line) => line.test(lines(level))).length,
      ),
      [0, 1, 2, 3],
    );
    assert.match(
      printed(() => replay(DICT, TABLE, { printstatus: 'summary' })),
      /12 rows/,
    );
  },
  logger() {
    const logger = {};
    assert.is(
      printed(() => fit({ x: [1, 2, 3], empty: [null, null, null] }, { logger })),
      '',
    );
    assert.ok(
      /"empty"/.test(logger.warningReport) && /Fitted/.test(logger.infoReport) && /is nmbr/.test(logger.debugReport),
    );
  },
  async onProgress() {
    const stages = new Set();
    let turns = 0;
    const ticker = setInterval(() => turns++);
    await automungeAsync(withGap, { onProgress: ({ stage }) => stages.add(stage) });
    clearInterval(ticker);
    assert.equal([...stages].sort(), ['arrange', 'encode', 'evaluate', 'fit', 'impute', 'infill', 'read']);
    assert.ok(turns > 0);
  },
  async signal() {
    const controller = new AbortController();
    const error = await automungeAsync(withGap, {
      signal: controller.signal,
      onProgress: () => controller.abort(),
    }).catch((thrown) => thrown);
    assert.is(error.name, 'AbortError');
  },
  traindata() {
    const { dict } = fitTable({ ...NOISY, assigncat: { ...NOISY.assigncat, smth: 'kind' } });
    const effects = (traindata) => {
      const { test: features } = replay(dict, TABLE, { traindata });
      return [features.size_DPn3_DPnb[0] !== TRAIN.size_nmbr[0], features.kind_smt0_a_smth[0] !== 1];
    };
    assert.equal([false, true, 'train_no_noise', 'test_no_noise'].map(effects), [
      [false, false],
      [true, true],
      [false, true],
      [false, false],
    ]);
  },
  inversion() {
    assert.equal(recover(DICT, TRAIN), { size: TABLE.size, kind: TABLE.kind });
    assert.equal(recover(DICT, LABELS, 'labels'), { y: TABLE.y });
    assert.equal(Object.keys(recover(DICT, TRAIN, ['kind_1010_0'])), ['kind']);
    const twice = fit(TABLE, { labelsColumn: 'size', assigncat: { rtbn: 'size' }, narwMarker: false });
    const dense = Object.values(recover(twice.dict, twice.labels, 'denselabels'));
    assert.equal([dense.length, dense[0]], [2, TABLE.size]);
    assert.equal(recover(twice.dict, twice.labels, { via: Object.keys(twice.labels)[1] }).size, dense[1]);
    assertFails(() => recover(twice.dict, twice.train, ['id']), 'NOT_INVERTIBLE', /"id"/);
  },
  returnedsets() {
    const names = (returnedsets) => postmunge(DICT, TABLE, { returnedsets }).columnNames().slice(5);
    assert.equal([false, 'test_ID', 'test_labels', 'test_ID_labels'].map(names), [
      [],
      ['id', 'Automunge_index'],
      ['y_lbbn'],
      ['id', 'Automunge_index', 'y_lbbn'],
    ]);
  },
};

/** Options with a suite of their own. */
const TESTED_IN = {
  threads: 'promises.test.js',
  stratify: 'fit/split/split.test.js',
  groupColumn: 'fit/split/split.test.js',
  timeColumn: 'fit/split/split.test.js',
  task: 'fit/labels/labels.test.js',
  positiveLabel: 'fit/labels/labels.test.js',
  ignore: 'fit/labels/labels.test.js',
  safeNames: 'fit/labels/labels.test.js',
  firstYear: 'data/reader/values.test.js',
  mergeSpellings: 'data/reader/values.test.js',
  metadata: 'fit/options/metadata.test.js',
  preset: 'fit/evaluate/adaptive.test.js',
  featureselection: 'fit/importance/importance.test.js',
  featurethreshold: 'fit/importance/importance.test.js',
  featureeval: 'fit/importance/importance.test.js',
  binary: 'fit/reduce/binary.test.js',
  pcaNComponents: 'fit/reduce/pca.test.js',
  pcaExcl: 'fit/reduce/pca.test.js',
  driftreport: 'tools/drift/drift-report.test.js',
  privacyEncode: 'fit/privacy/privacy.test.js',
  encryptKey: 'fit/privacy/privacy.test.js',
  entropySeeds: 'fit/privacy/entropy.test.js',
  randomGenerator: 'fit/privacy/entropy.test.js',
  samplingDict: 'fit/privacy/entropy.test.js',
};

for (const [option, check] of Object.entries(CHECKS)) test(option, check);

test('the docs list every option with its Python spelling, and every option has a check', () => {
  const options = Object.keys({ ...FIT_SETTINGS, ...REPLAY_SETTINGS }).sort();
  const page = readFileSync(new URL('../../../docs/options.md', import.meta.url), 'utf8');
  const rows = [...page.matchAll(/^\| `(\w+)` \| (?:`(\w+)`|none) \|/gm)];
  assert.equal(rows.map(([, name]) => name).sort(), options);
  for (const [, name, python = name] of rows) assert.is(foldKey(python), foldKey(name));
  assert.equal(Object.keys({ ...CHECKS, ...TESTED_IN }).sort(), options);
  for (const [option, file] of Object.entries(TESTED_IN))
    assert.match(readFileSync(new URL(`../../${file}`, import.meta.url), 'utf8'), option);
});

test.run();
