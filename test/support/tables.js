import { readFileSync } from 'node:fs';
import { automunge, MungeError, postmunge } from 'mungetree';
import * as assert from 'uvu/assert';

export const datasetPath = (file) => new URL(`../../node_modules/vega-datasets/data/${file}`, import.meta.url).pathname;

export const dataset = (file) => JSON.parse(readFileSync(datasetPath(file), 'utf8'));

export const repeat = (cells, times = 4) => Array(times).fill(cells).flat();

export const viaJson = (value) => JSON.parse(JSON.stringify(value));

/** An object of columns with plain arrays, which compare by value. */
export const plain = (columns) =>
  Object.fromEntries(Object.entries(columns).map(([name, cells]) => [name, Array.from(cells)]));

/** Fits in the table's own order, without models, so that a test can state the numbers. */
export function fit(table, options) {
  const base = { mlInfill: false, shuffletrain: false, floatprecision: 64, randomseed: 1, output: 'columns' };
  const result = automunge(table, { ...base, ...options });
  const sets = Object.entries(result).filter(([name]) => /^(train|val|test|labels)/.test(name));
  return { dict: result.postprocessDict, ...Object.fromEntries(sets.map(([name, set]) => [name, plain(set)])) };
}

/** Replays a copy of the dict, as it would come back from a file. */
export function replay(dict, table, options) {
  const { test, testId, testLabels, reports } = postmunge(viaJson(dict), table, { output: 'columns', ...options });
  return { test: plain(test), testId: plain(testId), testLabels: plain(testLabels), ...reports };
}

export const recover = (dict, table, inversion = 'test', options = {}) =>
  postmunge(viaJson(dict), table, { inversion, output: 'columns', ...options }).recovered;

export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

export function assertFails(action, code, message) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof MungeError)) throw error;
    assert.is(error.code, code, error.message);
    if (message) assert.match(error.message, message);
    return;
  }
  assert.unreachable(`Expected a ${code} error.`);
}
