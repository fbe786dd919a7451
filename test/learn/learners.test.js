import { execFileSync } from 'node:child_process';
import { RandomForestClassifier, RandomForestRegression } from 'ml-random-forest';
import { automunge, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { convertForest } from '#src/learn/methods/library-forest.js';
import { checkMlCmnd } from '#src/learn/ml-cmnd.js';
import { BOOSTER, FOREST, LIBRARY_FOREST, VOCABULARIES } from '#src/learn/parameters.js';
import { forestOf } from '#src/learn/trees/forest.js';
import { NodeList } from '#src/learn/trees/grower.js';
import { EnsembleScorer } from '#src/serve/predictors/ensemble.js';
import { loadModel } from '#src/serve/predictors/load-model.js';
import { errorOf, generate, imputerFor, meanOf, modelFor, signalTable } from '../support/learning.js';
import { assertFails, codesOf } from '../support/tables.js';

const train = signalTable(200);
const small = signalTable(60);
const fresh = signalTable(200, 2);

const commands = (section, parameters) => ({ mlInfillCmnd: { [section]: parameters } });
const fewTrees = { mlRandomForestClassifier: { nEstimators: 4 }, mlRandomForestRegressor: { nEstimators: 4 } };
const LEARNERS = [
  {},
  { autoMlType: 'randomforest' },
  { autoMlType: 'gradientboosting' },
  { autoML_type: 'ml-random-forest', MLinfill_cmnd: fewTrees },
];

for (const mlCmnd of LEARNERS) {
  const name = checkMlCmnd(mlCmnd).autoMlType;

  test(`${name} regresses and classifies`, () => {
    assert.ok(errorOf(modelFor(train, 'amount', mlCmnd).predict(fresh), fresh.amount) < 1);
    const { predict, loaded, columnsIn } = modelFor(train, 'grade', mlCmnd);
    const predicted = predict(fresh);
    assert.ok(errorOf(predicted, fresh.grade) < 0.16);
    const shares = loaded.probabilities(columnsIn(fresh));
    for (const [row, grade] of predicted.entries()) {
      const own = [...shares.subarray(3 * row, 3 * row + 3)];
      assert.is(loaded.classes[own.indexOf(Math.max(...own))], grade);
      assert.ok(Math.abs(3 * meanOf(own) - 1) < 1e-9);
    }
  });

  test(`${name} serves infill, with scores, from the fewest rows up`, () => {
    for (const rowCount of [1, 2, 5, 6, 9]) {
      const table = signalTable(rowCount);
      assert.not.ok(imputerFor(table, mlCmnd).guess(table, 'grade').includes(null));
    }
    const { scores } = imputerFor(small, mlCmnd).plan;
    assert.is(scores.length, 5);
    assert.ok(scores[3].model < 0.6 * scores[3].constant && scores[2].model > 0.8 * scores[2].constant);
  });
}

test('a forest separates many classes, by levels and by numbers, in a table large enough to be sampled', () => {
  const make = (seed) =>
    generate(
      5000,
      (random) => {
        const [site, band] = [Math.floor(random() * 40), Math.floor(random() * 3)];
        return { x: band + random() / 2, site: `s${site}`, spare: random(), label: `${site % 10}/${band}` };
      },
      seed,
    );
  const { predict } = modelFor(
    make(1),
    'label',
    commands('RandomForestClassifier', { nEstimators: 8, maxFeatures: 2 }),
  );
  assert.ok(errorOf(predict(make(2)), make(2).label) < 0.01);
});

test('a stump makes the cut with the least squared error, or Gini impurity', () => {
  const stump = { nEstimators: 1, maxDepth: 1, bootstrap: false };
  const spread = (cells) =>
    cells.length *
    errorOf(
      cells,
      cells.map(() => meanOf(cells)),
    ) **
      2;
  const gini = (cells) => meanOf(cells.map((one) => cells.filter((other) => other !== one).length));
  for (const [target, role, impurity] of [
    ['amount', 'Regressor', spread],
    ['grade', 'Classifier', gini],
  ]) {
    const side = (cut, isLeft) => small[target].filter((_, row) => small.x[row] < cut === isLeft);
    const lossAt = (cut) => impurity(side(cut, true)) + impurity(side(cut, false));
    const cuts = small.x.toSorted((a, b) => a - b).slice(1);
    const { model } = modelFor(small, target, commands(`RandomForest${role}`, stump), { features: ['x'] });
    const [kind, , lastLeft] = model.estimator.ensembles[0].nodes;
    const cut = model.inputs[0].edges[lastLeft + kind - 1];
    assert.ok(Math.abs(lossAt(cut) - Math.min(...cuts.map(lossAt))) < 1e-9);
  }
});

test('maxLeafNodes, minSamplesLeaf and minImpurityDecrease mean what they do in scikit-learn', () => {
  const leafSizes = (parameters) => {
    const tree = commands('RandomForestRegressor', { nEstimators: 1, bootstrap: false, ...parameters });
    const predicted = modelFor(train, 'amount', tree).predict(train);
    return [...new Set(predicted)].map((value) => predicted.filter((each) => each === value).length);
  };
  assert.is(leafSizes({ maxLeafNodes: 7 }).length, 7);
  assert.ok(Math.min(...leafSizes({ minSamplesLeaf: 0.1 })) >= 20);
  // The variance of amount is about 13, of which the first split removes about 6.
  assert.equal([leafSizes({ minImpurityDecrease: 9 }).length, leafSizes({ minImpurityDecrease: 4 }).length], [1, 2]);
});

const OTHER_VALUES = {
  nEstimators: 3,
  maxDepth: 1,
  minSamplesSplit: 30,
  minSamplesLeaf: 15,
  minImpurityDecrease: 0.1,
  maxFeatures: 2,
  maxLeafNodes: 2,
  randomState: 7,
  seed: 7,
  bootstrap: false,
  maxSamples: 0.5,
  classWeight: 'balanced',
  learningRate: 0.5,
  subsample: 0.5,
  l2Regularization: 20,
  nIterNoChange: 1,
  validationFraction: 0.5,
  replacement: true,
  useSampleBagging: false,
  minNumSamples: 30,
};
const saved = (mlCmnd) => JSON.stringify(modelFor(small, 'grade', mlCmnd).model);

test('every parameter of every learner changes the model', () => {
  const tables = { RandomForest: FOREST, GradientBoosting: BOOSTER, mlRandomForest: LIBRARY_FOREST };
  for (const [prefix, parameters] of Object.entries(tables)) {
    const savedWith = (given) => saved(commands(`${prefix}Classifier`, { nEstimators: 5, ...given }));
    for (const name of Object.keys(parameters)) {
      assert.is.not(savedWith({ [name]: OTHER_VALUES[name] }), savedWith({}), `${prefix} ${name}`);
    }
  }
});

test("xgboost and catboost select the booster under their own parameters' names, with a warning", () => {
  for (const type of ['xgboost', 'catboost']) {
    for (const [alias, name] of Object.entries(VOCABULARIES[type].aliases)) {
      const theirs = saved({
        autoML_type: type,
        ...commands(`${type}_classifier_fit`, { [alias]: OTHER_VALUES[name] }),
      });
      assert.is(theirs, saved(commands('GradientBoostingClassifier', { [name]: OTHER_VALUES[name] })), alias);
    }
    assert.equal(codesOf(modelFor(small, 'grade', { autoMlType: type })), ['LEARNER_SUBSTITUTED']);
  }
});

test('what has no counterpart, or could have no effect, is an error', () => {
  const refusals = [
    [{ autoMlTyp: 'blend' }, 'UNKNOWN_OPTION', /autoMlType/],
    [{ xgboost_gpu_id: 0 }, 'INVALID_OPTION', /CPU/],
    [commands('RandomForrestRegressor', {}), 'UNKNOWN_OPTION', /RandomForestRegressor/],
    [commands('RandomForestRegressor', 3), 'INVALID_OPTION', /object/],
    [commands('xgboost_regressor_fit', { reg_alpha: 1 }), 'UNKNOWN_PARAMETER', /no counterpart/],
    [commands('RandomForestRegressor', { class_weight: 'balanced' }), 'UNKNOWN_PARAMETER', /no counterpart/],
    [commands('RandomForestClassifier', { criterion: 'entropy' }), 'INVALID_PARAMETER', /"gini"/],
    [commands('RandomForestClassifier', { max_depth: 0 }), 'INVALID_PARAMETER', /max_depth/],
    [commands('RandomForestClassifier', { bootstrap: false, maxSamples: 9 }), 'INVALID_OPTION', /bootstrap/],
    [commands('xgboostRegressorFit', { eta: 0.1, learningRate: 0.1 }), 'INVALID_PARAMETER', /second time/],
    [
      { autoMlType: 'xgboost', ...commands('RandomForestRegressor', { maxDepth: 2 }) },
      'INVALID_OPTION',
      /randomforest/,
    ],
    [{ autoMlType: 'blend', customMl: { customMlRegressorTrain() {} } }, 'INVALID_OPTION', /customML/],
    [{ customML: { customML_Regressor_predict: 'tensorflow' } }, 'INVALID_OPTION', /function/],
  ];
  for (const [mlCmnd, code, message] of refusals) assertFails(() => checkMlCmnd(mlCmnd), code, message);
});

test("Python's own default ML_cmnd is accepted, and checking twice changes nothing", () => {
  const checked = checkMlCmnd({
    autoML_type: 'randomforest',
    MLinfill_cmnd: { RandomForestClassifier: { n_jobs: -1 }, RandomForestRegressor: {} },
    PCA_type: 'default',
    PCA_cmnd: {},
    PCA_retain: true,
  });
  assert.equal([checked.autoMlType, checked.pcaRetain], ['randomforest', true]);
  assert.equal(checkMlCmnd(checked), checked);
});

test('converted trees predict what ml-random-forest does', () => {
  const rows = small.x.map((x, row) => [Math.floor(x * 200), row % 5, Math.floor(small.spare[row] * 9)]);
  const labels = small.amount.map((amount) => Math.floor(amount / 6));
  for (const [Forest, classCount] of [
    [RandomForestRegression, 0],
    [RandomForestClassifier, 3],
  ]) {
    const forest = new Forest({ nEstimators: classCount ? 1 : 5, seed: 3, noOOB: true, replacement: false });
    forest.train(rows.slice(0, 40), labels.slice(0, 40));
    const nodes = new NodeList();
    convertForest(forest, classCount, nodes);
    const scorer = new EnsembleScorer(forestOf(nodes, forest.estimators.length, classCount), 3);
    for (const [row, expected] of forest.predict(rows).entries()) {
      const scores = new Float64Array(classCount || 1);
      scorer.addTo(scores, 0, { bins: Uint8Array.from(rows[row]), first: 0, count: 1, stride: 1 });
      assert.ok(Math.abs((classCount ? scores.indexOf(1) : scores[0]) - expected) < 1e-3);
    }
  }
});

test('an ml-random-forest model is seeded, and predicts the same in a new process', () => {
  const { model, predict } = modelFor(small, 'amount', LEARNERS[3], { features: ['x'] });
  assert.equal(modelFor(small, 'amount', LEARNERS[3], { features: ['x'] }).model, model);
  const program = `
    import { readFileSync } from 'node:fs';
    import { loadModel } from '${import.meta.resolve('#src/serve/predictors/load-model.js')}';
    const { model, x } = JSON.parse(readFileSync(0, 'utf8'));
    console.log(JSON.stringify([...loadModel(model).predict([{ kind: 'number', values: Float64Array.from(x) }]).values]));`;
  const input = JSON.stringify({ model, x: fresh.x });
  assert.equal(
    JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', program], { input })),
    predict(fresh),
  );
});

test('rows without a label are left out, and a model with nothing to learn from says so', () => {
  const sparse = { ...train, amount: train.amount.map((amount, row) => (row % 2 ? null : amount)) };
  assert.ok(errorOf(modelFor(sparse, 'amount').predict(fresh), fresh.amount) < 1.2);
  assert.equal(codesOf(modelFor(signalTable(3), 'amount')), ['CONSTANT_MODEL']);
  assertFails(() => modelFor({ ...small, amount: small.amount.map(() => null) }, 'amount'), 'INVALID_DATA');
});

function nearest(features, { rows, labels }, { column }) {
  const distances = (row) => rows.map((known) => Math.abs(known[column] - row[column]));
  return features.map((row) => labels[distances(row).indexOf(Math.min(...distances(row)))]);
}
const remember = (labels, rows) => ({ rows, labels: Float64Array.from(labels) });
const custom = (functions) => ({
  autoML_type: 'customML',
  MLinfill_cmnd: { customML_Classifier: { column: 0 }, customML_Regressor: { column: 0 } },
  customML: {
    customML_Classifier_train: remember,
    customML_Classifier_predict: (...all) => nearest(...all).map(String),
    customML_Regressor_train: remember,
    customML_Regressor_predict: nearest,
    ...functions,
  },
});

test('customML gets finite rows, a report, commands and a seed, and needs only predict again at load', () => {
  let received;
  const spy = (...all) => {
    received = all;
    return remember(...all);
  };
  const { model, predict, columnsIn } = modelFor(small, 'amount', custom({ customML_Regressor_train: spy }));
  const [labels, rows, report, given, seed] = received;
  assert.equal(labels.toSorted(), small.amount.toSorted());
  assert.equal(report, { columns: ['x', 'site', 'spare'], allNumeric: ['x', 'spare'], allCategoric: ['site'] });
  assert.ok(rows.flat().every(Number.isFinite) && given.column === 0 && Number.isInteger(seed));
  assert.equal(predict(small), small.amount);
  assert.ok(Number.isFinite(predict({ x: [null], site: ['new'], spare: [null] })[0]));
  assert.equal(modelFor(small, 'grade', custom()).predict(small), small.grade);

  assertFails(() => loadModel(model), 'MISSING_CODE', /customMlRegressorPredict/);
  const again = loadModel(model, { customMl: { customMlRegressorPredict: nearest } });
  assert.equal([...again.predict(columnsIn(small)).values], small.amount);
});

test('customML serves infill, and is scored on rows that it did not see', () => {
  const { plan, guess } = imputerFor(small, custom());
  assert.equal(guess(small, 'amount'), small.amount);
  assert.ok(plan.scores[3].model > 1);
});

test('a customML function that fails is named', () => {
  const run = (functions, target = 'amount') => modelFor(small, target, custom(functions));
  const thrower = () => assert.unreachable('no luck');
  assertFails(() => run({ customML_Regressor_train: undefined }), 'MISSING_CODE', /customMlRegressorTrain/);
  assertFails(() => run({ customML_Regressor_train: thrower }), 'TRANSFORM_FAILED', /"amount".*Train threw: no luck/);
  assertFails(() => run({ customML_Regressor_train: () => ({ thrower }) }), 'INVALID_OPTION', /JSON/);
  assertFails(() => run({ customML_Regressor_train: async () => 1 }), 'INVALID_OPTION', /synchronous/);
  assertFails(() => run({ customML_Regressor_predict: () => [1] }).predict(small), 'TRANSFORM_FAILED', /each row/);
  const noClass = { customML_Classifier_predict: (rows) => rows.map(() => 3) };
  assertFails(() => run(noClass, 'grade').predict(small), 'TRANSFORM_FAILED', /0 to 2/);
  assert.equal(codesOf(run({ customML_Regressor_train: () => false })), ['CONSTANT_MODEL']);
});

test('a predictor named by text in customML picks that learner, so the dict needs no code', () => {
  const x = Array.from({ length: 60 }, (_, i) => i);
  const rows = { x, y: x.map((value) => (value % 10 === 3 ? null : 2 * value)) };
  const run = (ML_cmnd) => automunge(rows, { ML_cmnd, randomseed: 1, output: 'columns' });
  const named = {
    autoML_type: 'customML',
    MLinfill_cmnd: { customML_Regressor: { own: 1 } },
    customML: { customML_Regressor_train: () => ({}), customML_Regressor_predict: 'randomforest' },
  };
  const { train, postprocessDict } = run(named);
  assert.equal(train, run({ autoML_type: 'randomforest' }).train);
  assert.equal(
    postprocessDict.warnings.map(({ code }) => code),
    ['LEARNER_SUBSTITUTED'],
  );
  assert.is(postmunge(JSON.parse(JSON.stringify(postprocessDict)), rows).test.numRows(), 60);
});

test.run();
