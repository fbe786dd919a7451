// What holds for every category is checked here once, over the whole registry.
import { deepStrictEqual } from 'node:assert';
import { compile, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { BUILT_IN } from '#src/fit/registry/built-in.generated.js';
import { KERNELS } from '#src/serve/load/kernels.js';
import { fit, plain, recover, replay, viaJson } from '../support/tables.js';
import { labelsFor, sampleFor } from './samples.js';

/** Noise is tested statistically elsewhere, and a search needs something to look for. */
const assignparam = { globalAssignparam: { trainnoise: false, testnoise: false, search: ['pipe', 'bracket'] } };

/** A small forest keeps the suite quick. Without noise, fills differ only by what the model learned. */
const mlCmnd = {
  mlInfillCmnd: { RandomForestRegressor: { nEstimators: 5 }, RandomForestClassifier: { nEstimators: 5 } },
  stochasticImputeNumeric: false,
  stochasticImputeCategoric: false,
};

const fitCategory = (code, features, options) =>
  fit(
    { ...features, y: labelsFor(features.x) },
    {
      labelsColumn: 'y',
      assigncat: { [code]: 'x', lbnb: code === 'lbnb' ? ['x', 'y'] : 'y' },
      assignparam,
      ...options,
    },
  );

const stepsOf = (dict) => dict.features.sources[0].steps.map((step) => ({ ...step, kernel: KERNELS.get(step.kernel) }));

function assertReady(dict, columns, rowCount) {
  assert.equal(Object.keys(columns), dict.finalColumnsTrain);
  const passesThrough = stepsOf(dict).some(({ gaps }) => gaps.endsWith('exclude'));
  for (const { name, type } of dict.features.columns) {
    assert.is(columns[name].length, rowCount);
    if (type !== 'cell' && !passesThrough) assert.ok(columns[name].every(Number.isFinite), `${name} is not finite`);
  }
}

function assertClose(actual, expected, what) {
  for (const [name, cells] of Object.entries(expected)) {
    const row = cells.findIndex(
      (cell, at) =>
        !Object.is(cell, actual[name][at]) &&
        !(Math.abs(cell - actual[name][at]) <= 1e-6 * Math.max(1, Math.abs(cell))),
    );
    assert.is(row, -1, `${what}: ${name}[${row}] is ${actual[name][row]}, not ${cells[row]}`);
  }
}

const counts = { checked: 0, inverted: 0, imputed: 0, compiled: 0 };

function checkInversion(code, x) {
  const { dict } = fitCategory(code, { x });
  const encoded = replay(dict, { x }).test;
  if (Object.keys(encoded).length === 0) return;
  const { recovered, reports } = postmunge(dict, encoded, { inversion: 'test', output: 'columns' });
  if (!recovered.x) return;
  counts.inverted++;
  const steps = stepsOf(dict);
  const isExact = ({ kernel, state }) =>
    typeof kernel.lossless === 'function' ? kernel.lossless(state) : kernel.lossless;
  if (steps.every((step) => step.category === 'NArw' || isExact(step))) assertClose(recovered, { x }, 'exact inverse');
  if (steps.some(({ kernel }) => kernel.lookback) || recovered.x.includes(null)) return;
  const used = Object.fromEntries(reports.paths.x.map((name) => [name, encoded[name]]));
  assertClose(replay(dict, recovered).test, used, 'encoding the inverse');
}

/** Counts a category whose gaps get different fills, which only a model of the hint can give. */
function countLearnedInfill(dict, train, x) {
  if (!dict.features.sources[0].outputs.some(({ infill }) => infill === 'learned')) return;
  const fills = x.flatMap((cell, row) =>
    cell === null ? dict.columnMap.x.map((name) => train[name][row]).join() : [],
  );
  if (new Set(fills).size > 1) counts.imputed++;
}

function checkCategory(code) {
  const { train: x, hint, unseen } = sampleFor(code);
  const frozen = Object.freeze({ x: Object.freeze([...x]), hint: Object.freeze([...hint]) });
  for (const mlInfill of [false, true]) {
    const { dict, train } = fitCategory(code, frozen, { mlInfill, mlCmnd });
    deepStrictEqual(viaJson(dict), dict);
    assertReady(dict, train, x.length);
    const { test: replayed } = replay(dict, frozen);
    if (mlInfill) countLearnedInfill(dict, train, x);
    const actsOnTrainingAlone = stepsOf(dict).some(({ kernel, state }) => kernel.needsRows?.(state, 'train'));
    if (!actsOnTrainingAlone) deepStrictEqual(replay(dict, frozen, { traindata: true }).test, train);
    for (const cells of [[], [x[0]], [null, null], unseen])
      assertReady(dict, replay(dict, { x: cells, hint: hint.slice(0, cells.length) }).test, cells.length);
    if (!dict.rowIndependent) continue;
    const alone = (row) => plain(postmunge(dict, { x: [x[row]], hint: [hint[row]] }, { output: 'columns' }).test);
    const encoder = dict.features.columns.every(({ type }) => type !== 'cell') && compile(dict);
    if (encoder && mlInfill) counts.compiled++;
    for (const row of [0, 4, 7, x.length - 1]) {
      const expected = Object.values(replayed).map((cells) => cells[row]);
      assert.equal(
        Object.values(alone(row)).flat().map(String).join().replaceAll('NaN', 'null'),
        expected.map(String).join().replaceAll('NaN', 'null'),
      );
      if (encoder) deepStrictEqual(Array.from(encoder.encode({ x: x[row], hint: hint[row] })), expected);
    }
  }
  for (const cells of [[x[0]], [null, null, null], [x[0], x[0], x[0]]]) {
    const { dict, train } = fitCategory(code, { x: cells });
    assertReady(dict, train, cells.length);
    assertReady(dict, replay(dict, { x }).test, x.length);
    if (dict.finalColumnsTrain.length > 0) recover(dict, train);
  }
  checkInversion(
    code,
    x.filter((cell) => cell !== null),
  );
}

test('every category fits, saves, replays and inverts, on ordinary and on degenerate input', () => {
  const failures = [];
  for (const code of BUILT_IN.keys()) {
    try {
      checkCategory(code);
      counts.checked++;
    } catch (error) {
      failures.push(`${code}: ${error.message.replace(/\s+/g, ' ').slice(0, 200)}`);
    }
  }
  assert.is(failures.length, 0, failures.join('\n'));
});

test('that covered the whole library', () => {
  // A new category raises these. `imputed` leaves out those that take no ML infill, or encode every fill alike.
  assert.equal(counts, { checked: 491, inverted: 454, imputed: 401, compiled: 423 });
  const used = new Set([...BUILT_IN.values()].map(({ kernel }) => kernel));
  for (const kernel of used)
    assert.ok(kernel === undefined || kernel === 'eachColumn' || KERNELS.has(kernel), `no kernel ${kernel}`);
});

test.run();
