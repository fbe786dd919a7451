// Each saved state, step and reader is edited in every place and sealed again, so that only the loader can notice.
import { compile, explain, MungeError, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { sealed } from '#src/contract/checksum.js';
import { BUILT_IN } from '#src/fit/registry/built-in.generated.js';
import { KERNELS } from '#src/serve/load/kernels.js';
import { labelsFor, PARAMETER_SAMPLES, sampleFor } from '../../library/samples.js';
import { assertSnapshot } from '../../support/snapshots.js';
import { assertFails, dataset, fit, viaJson } from '../../support/tables.js';

function fitCategory(code, params) {
  const x = sampleFor(code).train.slice(0, 30);
  const rows = { x, group: x.map((_, row) => 'ab'[row % 2]), y: labelsFor(x) };
  const assigncat = { null: ['group'], lbnb: ['y'] };
  assigncat[code] = [...(assigncat[code] ?? []), 'x'];
  const assignparam = { globalAssignparam: { search: ['pipe', ['Rivet', 'bracket']], ...params } };
  return { rows, dict: fit(rows, { labelsColumn: 'y', assigncat, assignparam }).dict };
}

const penguins = dataset('penguins.json').filter((_, row) => row % 12 === 3);
const fitPenguins = (options) => ({ rows: penguins, dict: fit(penguins, options).dict });

/** No saved member may hold this. */
const WRONG_TYPE = [{}];

const EDITS = {
  retype: (holder, key) => Object.assign(holder, { [key]: WRONG_TYPE }),
  delete: (holder, key) => !Array.isArray(holder) && delete holder[key],
  truncate: (holder, key) => Array.isArray(holder[key]) && holder[key].pop() !== undefined,
};

/** The path to every member of a value. The first item of a list stands for the rest. */
function pathsIn(value) {
  if (typeof value !== 'object' || value === null) return [];
  const keys = Array.isArray(value) ? Object.keys(value).slice(0, 1) : Object.keys(value);
  return keys.flatMap((key) => [[key], ...pathsIn(value[key]).map((path) => [key, ...path])]);
}

const follow = (value, path) => path.reduce((holder, key) => holder[key], value);

/** Whether a dict is refused on load. One that is not must replay and invert with no error but a MungeError. */
function isRefused(dict, rows) {
  try {
    compile(dict);
  } catch (error) {
    if (error.code === 'INVALID_DICT' && !error.cause) return true;
    throw error;
  }
  try {
    const { test: encoded } = postmunge(dict, rows, { output: 'columns', traindata: true });
    postmunge(dict, encoded, { inversion: 'test' });
  } catch (error) {
    if (!(error instanceof MungeError) || error.cause instanceof TypeError) throw error;
  }
  return false;
}

const tried = new Set();
const accepted = new Map();

/** Makes each edit at each of the paths below `root`, unless it was made under the same name before. */
function tryEdits(name, { dict, rows }, root, paths) {
  for (const path of paths) {
    for (const [kind, edit] of Object.entries(EDITS)) {
      const what = `${kind} ${path.join('.')}`;
      if (tried.has(`${name} ${what}`)) continue;
      const copy = viaJson(dict);
      const whole = [...root, ...path];
      if (!edit(follow(copy, whole.slice(0, -1)), whole.at(-1))) continue;
      tried.add(`${name} ${what}`);
      if (isRefused(sealed(copy), rows)) continue;
      assert.is.not(kind, 'retype', `${name} accepts anything as ${path.join('.')}`);
      accepted.set(name, [...(accepted.get(name) ?? []), what]);
    }
  }
}

test("an edit of any kernel's state is refused, unless a fit could have written the result", () => {
  const fits = [
    ...[...BUILT_IN.keys()].map((code) => fitCategory(code)),
    ...PARAMETER_SAMPLES.map(([code, params]) => fitCategory(code, params)),
    fitPenguins({ binary: true, pcaNComponents: 2 }),
    fitPenguins({ pcaNComponents: 2, mlCmnd: { pcaType: 'KernelPCA', pcaCmnd: { kernel: 'rbf' } } }),
  ];
  const covered = new Set();
  for (const fitted of fits) {
    const { sources, reductions } = fitted.dict.features;
    const places = [
      ...sources.flatMap(({ steps }, source) => steps.map((_, step) => ['features', 'sources', source, 'steps', step])),
      ...reductions.map((_, reduction) => ['features', 'reductions', reduction]),
    ];
    for (const place of places) {
      const { kernel, state } = follow(fitted.dict, place);
      tryEdits(kernel, fitted, place, pathsIn({ state }));
      covered.add(kernel);
    }
  }
  assert.equal([...covered].sort(), [...KERNELS.keys()].sort());
});

test('so is an edit of a reader, a step, a fill, an output or a reduction', () => {
  const cells = {
    amount: ['$1,200.50', '$3.25', null, '$40.00'],
    date: ['25/05/2022 10:00+02:00', '26/05/2022 11:30+02:00', null, '03/06/2022 09:00+02:00'],
    level: ['a', 7, null, 'c'],
    flag: ['TRUE', 'FALSE', null, 'TRUE'],
  };
  const isOutsideStates = (path) => !path.slice(0, -1).includes('state');
  for (const [kind, x] of Object.entries(cells)) {
    const fitted = { rows: { x }, dict: fit({ x }).dict };
    const [reader] = fitted.dict.features.sources[0].readers;
    tryEdits(`(reader of ${kind})`, fitted, ['features', 'sources', 0, 'readers', 0], pathsIn(reader));
  }
  const fitted = fitPenguins({ binary: true, assigninfill: { modeinfill: 'Species' } });
  const paths = pathsIn(fitted.dict.features).filter((path) => isOutsideStates(path) && path[3] !== 'readers');
  tryEdits('(plan)', fitted, ['features'], paths);
  const scaled = fitCategory('nmbr');
  const step = ['features', 'sources', 0, 'steps', 0];
  tryEdits('(plan)', scaled, step, pathsIn({ fill: follow(scaled.dict, step).fill }));
});

// Read a change of this snapshot with care: each entry must be an optional member, or a list of any length.
test('the edits that pass are the known ones', () => {
  const lines = [...accepted].map(([name, edits]) => `${name}: ${edits.sort().join(', ')}\n`);
  assertSnapshot(import.meta.url, lines.sort().join(''));
});

test('a slot, a name or a type that does not exist is refused, by the tools too', () => {
  const { dict } = fitPenguins({ mlInfill: true, pcaNComponents: 2, mlCmnd: { autoMlType: 'linear' } });
  const changes = [
    [['sources', 0, 'steps', 0, 'inputs', 0], 99, /the \w+ step of column "Species"/],
    [['sources', 0, 'outputs', 0, 'slot'], 99, /the outputs of column "Species"/],
    [['sources', 0, 'outputs', 0, 'type'], 'int4', /the plan of column "Species"/],
    [['sources', 0, 'steps', 0, 'kernel'], 'later', /transform "later" that this release lacks/],
    [['imputers', 0, 'sources', 0], 'absent', /its infill/],
    [['reductions', 0, 'inputs', 0], 'absent', /the projection reduction/],
    [['columns', 0, 'from'], 'absent', /its returned columns/],
  ];
  for (const [path, value, message] of changes) {
    const copy = viaJson(dict);
    follow(copy.features, path.slice(0, -1))[path.at(-1)] = value;
    for (const use of [compile, explain]) assertFails(() => use(sealed(copy)), 'INVALID_DICT', message);
  }
});

test.run();
