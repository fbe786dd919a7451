import {
  autoinference,
  automodel,
  automodelAsync,
  automunge,
  invertLabels,
  postmunge,
  postmungeStream,
  predict,
} from 'mungetree';
import * as runtime from 'mungetree/runtime';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seededRandom } from '#src/base/random.js';
import { assertFails, viaJson } from '../../support/tables.js';

function table(rowCount, seed) {
  const random = seededRandom(seed);
  return Array.from({ length: rowCount }, () => {
    const size = Math.floor(random() * 10) + 0.5;
    const color = ['red', 'green', 'blue'][Math.floor(random() * 3)];
    const kind = size < 3 ? 'small' : size < 7 ? 'medium' : 'large';
    return { size, color, kind, isRed: color === 'red', price: 10 * size + (color === 'blue' ? 30 : 0) };
  });
}

const [ROWS, FRESH] = [table(200, 1), table(30, 2)];
const only = (rows, names) => rows.map((row) => Object.fromEntries(names.map((name) => [name, row[name]])));
const UNLABELLED = only(FRESH, ['size', 'color']);
const KINDS = FRESH.map(({ kind }) => kind);

const fit = (labels, options) =>
  automunge(only(ROWS, ['size', 'color', ...labels]), {
    labelsColumn: labels,
    mlInfill: false,
    randomseed: 1,
    ...options,
  });

function trained(labels, options, modelOptions) {
  const { train, labels: encoded, postprocessDict } = fit(labels, options);
  return viaJson(automodel(train, encoded, postprocessDict, { threads: 1, ...modelOptions }));
}

const predicted = (dict, options) => [...invertLabels(dict, postmunge(dict, UNLABELLED, options).testLabels)];
const kindModel = trained(['kind']);

for (const category of ['lbor', 'onht', '1010', 'lb10', 'lbte', 'lbsm', 'excl']) {
  test(`a class label under ${category} is predicted`, () => {
    assert.equal(predicted(trained(['kind'], { assigncat: { [category]: 'kind' } })), KINDS);
  });
}

test('two-valued and numeric labels are predicted, together', () => {
  const labels = predicted(trained(['isRed', 'price']));
  assert.ok(
    FRESH.every(({ isRed, price }, row) => labels[row].isRed === isRed && Math.abs(labels[row].price - price) < 6),
  );
});

for (const mode of [true, 'ordinalretain', 'onehot']) {
  test(`labels consolidated as ${mode} are one target`, () => {
    const columns = ['kind', 'isRed'];
    const dict = trained(columns, { labelsColumn: { mode, columns } });
    assert.is(dict.finalModel.targets.length, 1);
    assert.equal(predicted(dict), only(FRESH, columns));
  });
}

for (const options of [
  { output: 'matrix' },
  { output: 'rows', catType: true },
  { binary: true, pcaNComponents: 1 },
  { powertransform: 'excl', assigncat: { lbor: 'kind' } },
  { privacyEncode: true },
]) {
  test(`a model trains on the sets of ${JSON.stringify(options)}`, () => {
    assert.equal(predicted(trained(['kind'], options)), KINDS);
  });
}

test('automodel leaves its dict as it was, and is repeatable, with or without pauses', async () => {
  const { train, labels, postprocessDict } = fit(['kind']);
  const before = viaJson(postprocessDict);
  assert.equal(await automodelAsync(train, labels.array('kind_lbor'), postprocessDict), kindModel);
  assert.equal(postprocessDict, before);
  assert.not.equal(trained(['kind'], {}, { randomseed: 2 }).finalModel, kindModel.finalModel);
});

test('autoinference takes its arguments in either order, in both entry points', () => {
  const { test: encoded, testLabels } = postmunge(kindModel, UNLABELLED, { output: 'columns' });
  assert.equal([...autoinference(encoded, kindModel).array('kind_lbor')], [...testLabels.kind_lbor]);
  assert.equal(autoinference(kindModel, encoded, { output: 'columns' }), testLabels);
  assert.equal(runtime.autoinference(encoded, kindModel), testLabels);
  assert.equal(runtime.postmunge(kindModel, UNLABELLED).testLabels, testLabels);
  assert.is(runtime.autoinference([], kindModel).kind_lbor.length, 0);
});

test('labels that are there are kept, and a row without one is predicted in any batch', async () => {
  const rows = UNLABELLED.map((row, at) => ({ ...row, kind: at % 4 === 3 ? 'small' : null }));
  const expected = KINDS.map((kind, at) => rows[at].kind ?? kind);
  const { testLabels, reports } = postmunge(kindModel, rows);
  assert.equal([...invertLabels(kindModel, testLabels)], expected);
  assert.equal(
    reports.warnings.map(({ code, count }) => [code, count]),
    [['PREDICTED_LABEL', 23]],
  );
  for (const [given, wanted] of [
    [rows, expected],
    [UNLABELLED, KINDS],
  ]) {
    const streamed = [];
    for await (const batch of postmungeStream(
      kindModel,
      given.map((row) => [row]),
    )) {
      streamed.push(...invertLabels(kindModel, batch.testLabels));
    }
    assert.equal(streamed, wanted);
  }
});

test('the code that stands in for a missing label is not learned', () => {
  const { postprocessDict } = fit(['kind']);
  const sets = postmunge(
    postprocessDict,
    ROWS.map((row, at) => ({ ...row, kind: at % 3 ? null : row.kind })),
  );
  assert.equal(
    automodel(sets.test, sets.testLabels, postprocessDict).finalModel.targets[0].classes.flat().sort(),
    [0, 1, 2],
  );
});

test('the model of an encrypted dict is encrypted with it', () => {
  const encryptKey = new Uint8Array(32).fill(7);
  const dict = trained(['kind'], { encryptKey }, { encryptKey });
  assert.not.ok(dict.finalModel);
  assert.equal(predicted(dict, { encryptKey }), KINDS);
  const { test: encoded, testLabels } = runtime.postmunge(dict, UNLABELLED, { encryptKey });
  assert.equal(runtime.autoinference(encoded, dict, { encryptKey }), testLabels);
  assertFails(() => autoinference(encoded, dict), 'WRONG_KEY', /encryptKey/);
  assertFails(() => trained(['kind'], { encryptKey }), 'WRONG_KEY', /encryptKey/);
});

test('mlCmnd picks the learner, and a custom one is needed again only to predict', () => {
  const customMl = {
    customMlClassifierTrain: () => ({ rarest: 2 }),
    customMlClassifierPredict: (rows, { rarest }) => rows.map(() => rarest),
  };
  const mlCmnd = { autoMlType: 'customML', customMl };
  const { train, labels, postprocessDict } = fit(['kind']);
  const dict = automodel(train, labels, postprocessDict, { mlCmnd });
  assert.is(new Set(predicted(dict)).size, 1);
  assert.equal(predicted(viaJson(dict), { mlCmnd }), predicted(dict));
  assertFails(() => predicted(viaJson(dict)), 'MISSING_CODE', /customMlClassifierPredict/);
  assert.is(postmunge(viaJson(dict), FRESH).test.numRows(), FRESH.length);
});

test('automodel reports its progress and its warnings, and can be stopped', () => {
  const { train, labels, postprocessDict } = fit(['kind']);
  const run = (options) => automodel(train.slice(0, 3), labels.slice(0, 3), postprocessDict, options);
  const [stages, logger] = [[], {}];
  assert.is(run({ onProgress: ({ stage }) => stages.push(stage), logger }).warnings[0].code, 'CONSTANT_MODEL');
  assert.is(stages[0], 'model');
  assert.match(logger.infoReport, /Trained 1 model on 3 rows/);
  assertFails(() => run({ strict: true }), 'STRICT_WARNING');
  assert.throws(() => run({ signal: AbortSignal.abort() }), /aborted/);
});

test('features appended later leave the model working', () => {
  const { postprocessDict } = automunge(only(ROWS, ['price']), { ppdAppend: kindModel, mlInfill: false });
  const { testLabels } = postmunge(postprocessDict, only(FRESH, ['size', 'color', 'price']));
  assert.equal([...invertLabels(postprocessDict, testLabels)], KINDS);
});

test('bad input is an error that says what to pass', () => {
  const { train, labels, postprocessDict } = fit(['kind']);
  assertFails(() => autoinference(train, postprocessDict), 'INVALID_DICT', /automodel returned/);
  assertFails(() => autoinference(UNLABELLED, kindModel), 'MISSING_COLUMN', /size_nmbr/);
  assertFails(() => automodel(train, labels.slice(1), postprocessDict), 'INVALID_TABLE', /200 rows.*199/);
  assertFails(() => automodel(train, labels, fit([]).postprocessDict), 'INVALID_DICT', /labelsColumn/);
  assertFails(() => automodel(train, labels, postprocessDict, { mlCmd: {} }), 'UNKNOWN_OPTION', /mlCmnd/);
});

test('a smoothed label is learned as classes, so that no prediction is null', () => {
  // Each class has a corner of its own, and no training row lies in the fourth.
  const corners = [
    { x: 0, z: 0, y: 'a' },
    { x: 1, z: 0, y: 'b' },
    { x: 0, z: 1, y: 'c' },
  ];
  const rows = Array.from({ length: 90 }, (_, i) => corners[i % 3]);
  for (const category of ['lbsm', 'lbfs']) {
    const fitted = automunge(rows, { labelsColumn: 'y', assigncat: { [category]: 'y' }, randomseed: 1 });
    const dict = automodel(fitted.train, fitted.labels, fitted.postprocessDict);
    const { labels, classes } = predict(dict, [...corners, { x: 1, z: 1 }]);
    assert.equal([labels.slice(0, 3), [...classes].sort()], [[...'abc'], [...'abc']]);
    assert.ok(classes.includes(labels[3]));
  }
});

test.run();
