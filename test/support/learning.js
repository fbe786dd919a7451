import { seededRandom } from '#src/base/random.js';
import { runTask } from '#src/base/task.js';
import { cellsOf, dateColumn, levelColumn, numberColumn } from '#src/data/columns/column.js';
import { fitImputer } from '#src/fit/infill/fit-imputer.js';
import { trainModel } from '#src/learn/train.js';
import { loadImputer } from '#src/serve/infill/imputer.js';
import { loadModel } from '#src/serve/predictors/load-model.js';

export const NO_NOISE = { stochasticImputeNumeric: false, stochasticImputeCategoric: false };

/** A column of the kind of `like`, which is by default the cells themselves. */
export function columnOf(cells, like = cells) {
  const sample = like.find((cell) => cell !== null);
  if (typeof sample === 'string') {
    const codes = new Map([...new Set(cells)].filter((cell) => cell !== null).map((level, code) => [level, code]));
    return levelColumn(
      Int32Array.from(cells, (cell) => codes.get(cell) ?? -1),
      [...codes.keys()],
    );
  }
  const values = Float64Array.from(cells, (cell) => cell ?? Number.NaN);
  return sample instanceof Date ? dateColumn(values) : numberColumn(values);
}

/** An object of columns, from a function that makes one row. */
export function generate(rowCount, makeRow, seed = 1) {
  const random = seededRandom(seed, 'table');
  const rows = Array.from({ length: rowCount }, (_, index) => makeRow(random, index));
  return Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));
}

/** `amount` and `grade` both follow from `x` and `site`. */
export const signalTable = (rowCount, seed) =>
  generate(
    rowCount,
    (random) => {
      const x = random();
      const site = Math.floor(random() * 4);
      const amount = 10 * x + [0, 6, 2, 4][site] + random() / 2;
      const grade = amount < 5 ? 'low' : amount < 11 ? 'middle' : 'high';
      return { x, site: 'abcd'[site], spare: random(), amount, grade };
    },
    seed,
  );

export const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The root mean square error of numbers, or the share of wrong levels. */
export const errorOf = (got, truth) =>
  typeof truth[0] === 'string'
    ? meanOf(got.map((cell, row) => Number(cell !== truth[row])))
    : Math.sqrt(meanOf(got.map((cell, row) => (cell - truth[row]) ** 2)));

export const featuresOf = (table, flags = {}) =>
  Object.entries(table).map(([name, cells]) => ({
    name,
    outputs: [`${name}_out`],
    column: columnOf(cells),
    isTarget: true,
    isPredictor: true,
    isCoded: false,
    ...flags[name],
  }));

/** Fits ML infill without noise, unless asked. `fill` runs a copy of the plan that has been through JSON. */
export function imputerFor(table, mlCmnd = {}, { flags, ...settings } = {}) {
  const warnings = [];
  const base = {
    mlCmnd: { ...NO_NOISE, ...mlCmnd },
    iterations: 1,
    seed: 1,
    threads: 1,
    warn: (w) => warnings.push(w),
  };
  const plan = runTask(fitImputer(featuresOf(table, flags), { ...base, ...settings }));
  const imputer = loadImputer(JSON.parse(JSON.stringify(plan)), mlCmnd);
  const names = Object.keys(table);
  const fill = (rows) => {
    const filled = imputer.fill(names.map((name) => columnOf(rows[name], table[name])));
    return Object.fromEntries(names.map((name, j) => [name, cellsOf(filled[j])]));
  };
  /** What it fills in for one column when all of that is hidden. */
  const guess = (rows, name) => fill({ ...rows, [name]: rows[name].map(() => null) })[name];
  return { plan, warnings, fill, guess };
}

/** Trains a model of one column on the features named. `predict` runs a copy that has been through JSON. */
export function modelFor(table, target, mlCmnd, { features = ['x', 'site', 'spare'], ...options } = {}) {
  const warnings = [];
  const feature = (name) => ({ name, column: columnOf(table[name]) });
  const base = { mlCmnd, seed: 1, threads: 1, warn: (warning) => warnings.push(warning) };
  const model = runTask(trainModel(features.map(feature), feature(target), { ...base, ...options }));
  const loaded = loadModel(JSON.parse(JSON.stringify(model)), mlCmnd);
  const columnsIn = (rows) => features.map((name) => columnOf(rows[name], table[name]));
  return { model, loaded, warnings, columnsIn, predict: (rows) => cellsOf(loaded.predict(columnsIn(rows))) };
}
