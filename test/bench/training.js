// automodel on large tables, beside LightGBM's defaults. Our times include encoding the raw columns, and its do not.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { automodel, automunge, invertLabels, postmunge } from 'mungetree';
import { normalDraw, seededRandom } from '#src/base/random.js';
import { ask, benchPath, medianMs } from './measure.js';

const GAP_SHARE = 0.03;
const RUNS = { runs: 3, warmups: 1 };

/** `labelOf` reads one row's numbers, which are uniform from 0 to 1, and the codes of its levels. */
const SHAPES = [
  {
    name: 'numbers and levels',
    rows: 200_000,
    numbers: 10,
    levelCounts: [4, 15, 50, 180],
    labelOf: ([a, b, c, d, e], [one, two, three], random) =>
      10 * Math.sin(Math.PI * a * b) +
      20 * (c - 0.5) ** 2 +
      10 * d +
      5 * e +
      2 * Math.sin(5 * one + one * two) +
      2 * Math.sin(three * three) +
      normalDraw(random),
  },
  {
    name: 'two classes',
    rows: 100_000,
    numbers: 40,
    levelCounts: [8],
    hasClasses: true,
    labelOf: ([a, b, c, d, e, f, g], [one], random) =>
      Number(8 * (a - 0.5) * (b - 0.5) + Math.sin(6 * c * d) + (one % 2 ? e : -f) + (g > 0.8) > normalDraw(random) / 2),
  },
];

/** The features and then the label, as numbers. The second half of the rows is for testing. */
function draw({ name, rows, numbers, levelCounts, labelOf }) {
  const random = seededRandom(1, 'training benchmark', name);
  const columns = Array.from({ length: numbers + levelCounts.length + 1 }, () => new Float64Array(2 * rows));
  for (let row = 0; row < 2 * rows; row++) {
    const amounts = Array.from({ length: numbers }, random);
    const codes = levelCounts.map((count) => Math.floor(count * random() * random()));
    for (const [at, cell] of [...amounts, ...codes].entries())
      columns[at][row] = random() < GAP_SHARE ? Number.NaN : cell;
    columns.at(-1)[row] = labelOf(amounts, codes, random);
  }
  return columns;
}

function measureOurs(columns, { rows, numbers, hasClasses }) {
  const spelled = (codes) => Array.from(codes, (code) => (Number.isNaN(code) ? null : `level ${code}`));
  const [training, test] = [0, rows].map((first) => {
    const parts = columns.slice(0, -1).map((column) => column.slice(first, first + rows));
    return Object.fromEntries(parts.map((part, at) => [`x${at}`, at < numbers ? part : spelled(part)]));
  });
  training.y = columns.at(-1).slice(0, rows);
  let dict;
  let labels;
  const trainMs = medianMs(() => {
    const fitted = automunge(training, { labelsColumn: 'y', mlInfill: false, shuffletrain: false, randomseed: 1 });
    dict = automodel(fitted.train, fitted.labels, fitted.postprocessDict);
  }, RUNS);
  const predictMs = medianMs(() => {
    labels = invertLabels(dict, postmunge(dict, test).testLabels);
  }, RUNS);
  const meanSquare = labels.reduce((sum, label, row) => sum + (label - columns.at(-1)[rows + row]) ** 2, 0) / rows;
  return { trainMs, predictMs, error: hasClasses ? meanSquare : Math.sqrt(meanSquare) };
}

function measurePeer(python, columns, { numbers, levelCounts, hasClasses = false }) {
  const folder = mkdtempSync(join(tmpdir(), 'mungetree-training-'));
  try {
    const path = join(folder, 'columns.f64');
    writeFileSync(path, Buffer.concat(columns.map(({ buffer }) => Buffer.from(buffer))));
    const levelFeatures = levelCounts.map((_, at) => numbers + at);
    const task = { path, features: columns.length - 1, levelFeatures, hasClasses };
    return ask(python, [benchPath('training_lightgbm.py')], task);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function run({ learnersPython }) {
  return SHAPES.flatMap((shape) => {
    const columns = draw(shape);
    const [ours, peer] = [measureOurs(columns, shape), measurePeer(learnersPython, columns, shape)];
    const timed = (work, key, target) => ({
      work: `${work}, ${shape.name}`,
      ours: ours[key],
      peer: peer[key],
      peerName: 'LightGBM',
      unit: 'ms',
      target,
      note: `${shape.rows} x ${columns.length - 1}`,
    });
    const errors = `${shape.hasClasses ? 'error rate' : 'RMSE'} ${ours.error.toFixed(4)} against ${peer.error.toFixed(4)}`;
    return [
      timed('Train', 'trainMs', 0.67),
      timed('Predict', 'predictMs', 1),
      { work: `Error over LightGBM's, ${shape.name}`, value: ours.error / peer.error, atMost: 1.01, note: errors },
    ];
  });
}
