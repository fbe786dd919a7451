// Random forests against scikit-learn's, with each side's default parameters and every core in use.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { normalDraw, seededRandom } from '#src/base/random.js';
import { runTask } from '#src/base/task.js';
import { numberColumn } from '#src/data/columns/column.js';
import { trainModel } from '#src/learn/train.js';
import { loadModel } from '#src/serve/predictors/load-model.js';
import { ask, benchPath, medianMs } from './measure.js';

const TRAIN_ROWS = 50_000;
const TEST_ROWS = 20_000;
const FEATURES = 20;
const TREE_COUNTS = [25, 50, 75, 100, 150, 200];

/** Friedman's first benchmark function: five features matter, and the rest are noise. */
function friedman() {
  const random = seededRandom(1, 'forest benchmark');
  const column = (valueAt) => new Float64Array(TRAIN_ROWS + TEST_ROWS).map((_, row) => valueAt(row));
  const features = Array.from({ length: FEATURES }, () => column(random));
  const [a, b, c, d, e] = features;
  const signal = (i) => 10 * Math.sin(Math.PI * a[i] * b[i]) + 20 * (c[i] - 0.5) ** 2 + 10 * d[i] + 5 * e[i];
  return { features, numbers: column((row) => signal(row) + normalDraw(random)) };
}

export function tasks() {
  const { features, numbers } = friedman();
  const classesBy = (edges) => numbers.map((value) => edges.filter((edge) => edge < value).length);
  return [
    { name: 'regression', features, target: numbers, isCoded: false },
    { name: '2 classes', features, target: classesBy([14.4]), isCoded: true },
    { name: '5 classes', features, target: classesBy([10, 13, 16, 19]), isCoded: true },
  ];
}

function measureOurs({ features, target, isCoded }, nEstimators, runs) {
  const training = (values, name) => ({ name: String(name), column: numberColumn(values.subarray(0, TRAIN_ROWS)) });
  const mlInfillCmnd = { RandomForestClassifier: { nEstimators }, RandomForestRegressor: { nEstimators } };
  const options = { mlCmnd: { mlInfillCmnd }, isCoded, seed: 1, warn() {} };
  let model;
  const ms = medianMs(
    () => {
      model = runTask(trainModel(features.map(training), training(target, 'target'), options));
    },
    { runs, warmups: 0 },
  );
  const { values } = loadModel(model).predict(features.map((each) => numberColumn(each.subarray(TRAIN_ROWS))));
  const misses = values.map((value, row) => value - target[TRAIN_ROWS + row]);
  const meanLoss = misses.reduce((sum, miss) => sum + (isCoded ? Number(miss !== 0) : miss * miss), 0) / TEST_ROWS;
  return { ms, error: isCoded ? meanLoss : Math.sqrt(meanLoss) };
}

function measurePeer(python, { features, target, isCoded }) {
  const folder = mkdtempSync(join(tmpdir(), 'mungetree-forest-'));
  try {
    const path = join(folder, 'columns.f64');
    writeFileSync(path, Buffer.concat([...features, target].map(({ buffer }) => Buffer.from(buffer))));
    return ask(python, [benchPath('forest_sklearn.py')], { path, features: FEATURES, trainRows: TRAIN_ROWS, isCoded });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function run({ python }) {
  return tasks().flatMap((task) => {
    const peer = measurePeer(python, task);
    // The search for the fewest trees that are as accurate also warms the code up.
    const enough = TREE_COUNTS.find((trees) => measureOurs(task, trees, 1).error <= peer.error);
    const row = (work, trees, target) => {
      const { ms, error } = measureOurs(task, trees, 3);
      const errors = `${task.isCoded ? 'error rate' : 'RMSE'} ${error.toFixed(4)} against ${peer.error.toFixed(4)}`;
      const note = `${trees} trees against 100 on ${TRAIN_ROWS} x ${FEATURES}; ${errors}`;
      return {
        work: `Forest, ${task.name}, ${work}`,
        ours: ms,
        peer: peer.ms,
        peerName: 'scikit-learn',
        unit: 'ms',
        target,
        note,
      };
    };
    const atEqualError = enough
      ? row('at equal error', enough, 5)
      : row('never as accurate', TREE_COUNTS.at(-1), Infinity);
    return [atEqualError, row('tree for tree', 100)];
  });
}
