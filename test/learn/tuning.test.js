import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seededRandom } from '#src/base/random.js';
import { runTask } from '#src/base/task.js';
import { checkMlCmnd } from '#src/learn/ml-cmnd.js';
import { search } from '#src/learn/tuning/search.js';
import { errorOf, meanOf, modelFor, signalTable } from '../support/learning.js';
import { assertFails, codesOf } from '../support/tables.js';

const train = signalTable(100);
const forest = (parameters, rest) => ({
  mlInfillCmnd: { RandomForestRegressor: { nEstimators: 4, ...parameters } },
  ...rest,
});
const tuningOf = (mlCmnd) => modelFor(train, 'amount', mlCmnd).model.estimator.tuning;
const SHARE = { distribution: 'uniform', low: 0.01, high: 0.4 };

test('a grid tries every combination, and trains the best', () => {
  const { model } = modelFor(train, 'amount', forest({ max_depth: [1, 8, 2], minSamplesLeaf: [40, 1] }));
  const parameters = { maxDepth: 8, minSamplesLeaf: 1 };
  assert.equal(model.estimator.tuning, { parameters, trials: 6 });
  assert.equal(model.estimator.ensembles, modelFor(train, 'amount', forest(parameters)).model.estimator.ensembles);
  assert.is(tuningOf(forest({ maxDepth: { distribution: 'randint', low: 1, high: 4 } })).parameters.maxDepth, 3);
});

test('random and TPE searches stop at their own number of trials, or when the space is used up', () => {
  const trials = (hyperparam_tuner, minSamplesLeaf = SHARE) =>
    tuningOf(forest({ minSamplesLeaf }, { hyperparam_tuner, randomCV_n_iter: 4, optuna_n_iter: 11 })).trials;
  assert.equal([trials('randomCV'), trials('tpe'), trials('optuna_XG1'), trials('tpe', [1, 2, 3])], [4, 11, 11, 3]);
});

test('a search stops early without gain, and with a warning when time is up', () => {
  const tied = { minSamplesSplit: { distribution: 'randint', low: 500, high: 900 } };
  assert.is(tuningOf(forest(tied, { hyperparamTuner: 'tpe', optunaEarlyStop: 3 })).trials, 4);
  const rushed = modelFor(train, 'amount', forest({ maxDepth: [1, 2, 3] }, { optunaTimeout: 1e-9 }));
  assert.equal([rushed.model.estimator.tuning.trials, codesOf(rushed)], [1, ['TUNING_TIMED_OUT']]);
});

test('the folds and fasttune change which of near equals wins', () => {
  const seeds = { randomState: Array.from({ length: 25 }, (_, seed) => seed) };
  const winner = (rest) => tuningOf(forest(seeds, rest)).parameters.randomState;
  assert.is.not(winner({ optunaKfolds: 2 }), winner({}));
  assert.is.not(winner({ optunaFasttune: true }), winner({}));
  assert.is(winner({ optunaKfolds: 1 }), winner({ optunaKfolds: 4, optunaFasttune: true }));
});

test('TPE has a space of its own, which leaves given parameters alone and steps the depth as asked', () => {
  const { parameters } = tuningOf({
    autoML_type: 'xgboost',
    MLinfill_cmnd: { xgboost_regressor_fit: { n_estimators: 10, eta: 0.3, predictor: 'cpu_predictor' } },
    hyperparam_tuner: 'optuna_XG1',
    optuna_n_iter: 12,
    optuna_max_depth_tuning_stepsize: 7,
  });
  assert.equal(Object.keys(parameters), ['maxDepth', 'minSamplesLeaf', 'subsample', 'l2Regularization', 'maxFeatures']);
  assert.is(parameters.maxDepth, 9);
});

test('TPE gets nearer a minimum than as many random trials', () => {
  const unit = { distribution: 'uniform', low: 0, high: 1 };
  const distance = ({ a, b, c }) => Math.hypot(a - 0.2, b - 0.7, c - 0.5);
  function* lossOf(values) {
    yield;
    return distance(values);
  }
  const reached = (strategy) => {
    const plan = { strategy, trials: 60, seconds: 600, patience: 60 };
    const run = (seed) => runTask(search({ a: unit, b: unit, c: unit }, plan, seededRandom(seed), lossOf));
    return meanOf(Array.from({ length: 12 }, (_, seed) => distance(run(seed).values)));
  };
  assert.ok(reached('tpe') < 0.6 * reached('random'));
});

test('flaml chooses among the learners listed, within its trials and its time', () => {
  const contest = (parameters) =>
    modelFor(train, 'amount', {
      autoML_type: 'flaml',
      optunaFasttune: true,
      MLinfill_cmnd: { flaml_regressor_fit: parameters },
    });
  const open = contest({ max_iter: 5 });
  assert.equal([open.model.estimator.tuning.trials, codesOf(open)], [5, ['LEARNER_SUBSTITUTED']]);
  assert.ok(errorOf(open.predict(signalTable(100, 2)), signalTable(100, 2).amount) < 1);
  assert.is(contest({ max_iter: 2, estimator_list: ['rf'] }).model.estimator.tuning.parameters.learner, 'randomforest');
  assert.equal(codesOf(contest({ time_budget: 1e-9 })), ['LEARNER_SUBSTITUTED', 'TUNING_TIMED_OUT']);
});

test('a tuning setting that no search reads is a warning', () => {
  assert.equal(codesOf(modelFor(train, 'amount', forest({}, { optunaKfolds: 3 }))), ['UNUSED_OPTION']);
  assert.equal(codesOf(modelFor(train, 'amount', forest({ maxDepth: [1, 2] }, { optunaKfolds: 3 }))), []);
});

test('a space that cannot be searched is an error', () => {
  const random = { hyperparamTuner: 'randomCV' };
  assertFails(() => checkMlCmnd(forest({ minSamplesLeaf: SHARE })), 'INVALID_OPTION', /grid/);
  assertFails(() => checkMlCmnd({ hyperparamTuner: 'tpe' }), 'INVALID_OPTION', /blend/);
  for (const maxDepth of [
    [],
    [2, 'deep'],
    SHARE,
    { distribution: 'randint', low: 5, high: 5 },
    { distribution: 'beta' },
  ]) {
    assertFails(() => checkMlCmnd(forest({ maxDepth }, random)), 'INVALID_PARAMETER', /maxDepth/);
  }
});

test.run();
