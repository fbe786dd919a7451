import * as assert from 'uvu/assert';
import { seededRandom } from '#src/base/random.js';
import { fitCategory } from '../fit-category.js';

export const ROWS = 10_000;

export function drawColumn(name, valueAt) {
  const random = seededRandom(5, name);
  return Array.from({ length: ROWS }, (_, row) => valueAt(random(), row));
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export const deviation = (values) => Math.sqrt(mean(values.map((value) => value * value)) - mean(values) ** 2);

export const near = (actual, expected, margin, what = '') =>
  assert.ok(Math.abs(actual - expected) <= margin, `${what} is ${actual}, not ${expected} ± ${margin}`);

/** Allows four standard errors. */
export const nearRate = (flags, rate, what) =>
  near(mean(flags), rate, 4 * Math.sqrt((rate * (1 - rate)) / flags.length), what);

const rowsOf = (columns) => {
  const arrays = Object.entries(columns).flatMap(([name, values]) => (name.startsWith('x_') ? [values] : []));
  return arrays.length === 1 ? arrays[0] : arrays[0].map((_, row) => arrays.map((values) => values[row]).join());
};

/** The outputs of `x` without noise, as training rows and as test rows: a value for each row. */
export function withNoise(category, data, params, options) {
  const fitted = fitCategory(category, data, params, options);
  const replay = (more, rows = data) => rowsOf(fitted.replay(rows, { randomseed: 2, ...more }));
  const clean = rowsOf(fitCategory(category, data, { ...params, trainnoise: false }, options).train);
  return {
    dict: fitted.dict,
    clean,
    train: rowsOf(fitted.train),
    replay,
    changed: (noisy) => noisy.map((value, row) => Number(value !== clean[row])),
    added: (noisy) => noisy.map((value, row) => value - clean[row]),
  };
}
