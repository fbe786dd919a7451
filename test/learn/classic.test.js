import { automunge, compile } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seededRandom } from '#src/base/random.js';
import { runTask } from '#src/base/task.js';
import { sealed } from '#src/contract/checksum.js';
import { columnFromCells } from '#src/data/columns/from-cells.js';
import { trainModel } from '#src/learn/train.js';
import { loadModel } from '#src/serve/predictors/load-model.js';
import { assertFails, dataset, replay, viaJson } from '../support/tables.js';

const range = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const columnsOf = (table) => Object.values(table).map(columnFromCells);

function train(table, target, mlCmnd) {
  const features = Object.entries(table).map(([name, cells]) => ({ name, column: columnFromCells(cells) }));
  const label = { name: 'y', column: columnFromCells(target) };
  const saved = runTask(trainModel(features, label, { mlCmnd, seed: 1, warn() {} }));
  return { saved, model: loadModel(viaJson(saved)) };
}

test('linear regression recovers a line, with an offset for each level', () => {
  const x = range(60, (at) => at / 4);
  const group = range(60, (at) => 'abc'[at % 3]);
  const y = x.map((value, at) => 3 * value + [0.5, 10, -4][at % 3]);
  const { model } = train({ x, twin: x, group }, y, { autoMlType: 'linear' });
  const { values } = model.predict(columnsOf({ x: [2.1, 7.3], twin: [2.1, 7.3], group: ['b', 'c'] }));
  assert.ok(Math.abs(values[0] - 16.3) < 1e-4 && Math.abs(values[1] - 17.9) < 1e-4, String(values));
});

test('logistic regression gives the probabilities of scikit-learn', () => {
  const a = range(90, (at) => (at * 37) % 23);
  const b = range(90, (at) => (at * 11) % 17);
  const y = range(90, (at) => 'pqr'[Math.floor((a[at] + b[at] / 2 + (at % 9)) / 13)] ?? 'r');
  const { model } = train({ a, b }, y, { autoMlType: 'linear' });
  const shares = model.probabilities(columnsOf({ a: [6], b: [5] }));
  // From LogisticRegression(C=1) on the standard scores.
  for (const [level, expected] of Object.entries({ p: 0.4385, q: 0.5575, r: 0.004 })) {
    assert.ok(Math.abs(shares[model.classes.indexOf(level)] - expected) < 2e-3, String(shares));
  }
});

test('nearest neighbours average the nearest rows, and any that tie with them', () => {
  const table = { x: [0, 1, 3, 10, 11, 13, 30] };
  const y = [1.5, 2.5, 5, 20, 22, 27, 90];
  const predict = (x, nNeighbors) =>
    train(table, y, { mlInfillCmnd: { knnRegressor: { nNeighbors } } }).model.predict(columnsOf({ x: [x] })).values[0];
  for (const [x, count, expected] of [
    [1, 3, 3],
    [12, 3, 23],
    [12, 1, 24.5],
    [null, 3, 24],
  ]) {
    assert.ok(Math.abs(predict(x, count) - expected) < 1e-9, `${x}: ${predict(x, count)}`);
  }
});

test('nearest neighbours keep a bounded, seeded sample', () => {
  const random = seededRandom(1);
  const x = range(3000, random);
  const fit = () =>
    train(
      { x },
      x.map((value) => (value < 0.5 ? 'low' : 'high')),
      { autoMlType: 'knn' },
    );
  const { saved, model } = fit();
  assert.is(saved.estimator.classic.neighbours.answers.length, 2000);
  assert.equal(fit().saved, saved);
  const { codes, levels } = model.predict(columnsOf({ x: [0.1, 0.9] }));
  assert.equal(
    [...codes].map((code) => levels[code]),
    ['low', 'high'],
  );
});

test('both serve as infill, are scored, and give a row the same numbers alone', () => {
  const penguins = dataset('penguins.json');
  for (const mlCmnd of [
    { autoMlType: 'linear' },
    { autoMlType: 'knn' },
    { autoMlType: 'knn', classifierType: 'linear' },
  ]) {
    const { postprocessDict: dict } = automunge(penguins, { mlCmnd, randomseed: 1 });
    const { scores, first } = dict.features.imputers[0].plan;
    for (const { column, model, constant } of scores) assert.ok(model < constant, column);
    assert.is('linear' in first.estimators[0].classic, (mlCmnd.classifierType ?? mlCmnd.autoMlType) === 'linear');
    const row = { ...penguins[0], Sex: null, 'Body Mass (g)': null };
    const batch = Object.values(replay(dict, [penguins[5], row]).test).map((cells) => cells[1]);
    assert.equal([...compile(viaJson(dict)).encode(row)], batch);
  }
});

test('a damaged model and a search are refused', () => {
  const table = { x: range(9, (at) => at), y: range(9, (at) => at * at) };
  const dict = viaJson(automunge(table, { mlCmnd: { autoMlType: 'linear' } }).postprocessDict);
  dict.features.imputers[0].plan.first.estimators[0].classic.linear.weights.pop();
  assertFails(() => compile(sealed(dict)), 'INVALID_DICT', /weights/);
  const mlCmnd = { mlInfillCmnd: { knnRegressor: { nNeighbors: [1, 2] } } };
  assertFails(() => automunge(table, { mlCmnd }), 'INVALID_PARAMETER', /nNeighbors/);
});

test.run();
