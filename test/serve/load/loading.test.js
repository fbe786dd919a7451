import fc from 'fast-check';
import { automunge, compile, invertLabels, MungeError, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { FIT_SETTINGS } from '#src/fit/options/fit-options.js';
import { REPLAY_SETTINGS } from '#src/serve/options/replay-options.js';
import { forAll } from '../../support/generated-tables.js';
import { assertFails, dataset, viaJson } from '../../support/tables.js';

const penguins = dataset('penguins.json').filter((_, row) => row % 8 === 3);
const { postprocessDict: DICT } = automunge(penguins, { labelsColumn: 'Species', randomseed: 1 });

test('what is no dict, or a newer one, is a clear error', () => {
  assertFails(() => postmunge(JSON.stringify(DICT), penguins), 'INVALID_DICT', /JSON.parse/);
  for (const value of [undefined, null, [], {}, 7])
    assertFails(() => compile(value), 'INVALID_DICT', /not a postprocessDict/);
  assertFails(() => compile({ ...DICT, formatVersion: 99 }), 'INVALID_DICT', /99.*Upgrade/);
});

test('a store that reorders keys does no harm', () => {
  const reordered = JSON.parse(JSON.stringify(DICT), (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value,
  );
  assert.equal(compile(reordered).encode(penguins[0]), compile(DICT).encode(penguins[0]));
});

/** Follows random choices into a value, and replaces or removes what it reaches. */
function mutated(original, choices, replacement) {
  const copy = viaJson(original);
  let holder = copy;
  for (const [depth, choice] of choices.entries()) {
    const keys = Object.keys(holder);
    const key = keys[choice % keys.length];
    const child = holder[key];
    if (depth < choices.length - 1 && typeof child === 'object' && child !== null && Object.keys(child).length > 0)
      holder = child;
    else {
      if (replacement === undefined) delete holder[key];
      else holder[key] = replacement;
      break;
    }
  }
  return copy;
}

const paths = fc.array(fc.nat(), { minLength: 1, maxLength: 9, size: 'max' });
const junk = fc.oneof(
  fc.constant(undefined),
  fc.jsonValue({ maxDepth: 2 }),
  fc.constantFrom('Sex', 'nmbr', '__proto__', -1, 0, 1e9, true, [], {}),
);

test('any edit of a dict is noticed', () => {
  forAll(400, paths, junk, (choices, replacement) => {
    const edited = mutated(DICT, choices, replacement);
    fc.pre(JSON.stringify(edited) !== JSON.stringify(DICT));
    assertFails(() => postmunge(edited, penguins), 'INVALID_DICT');
    assertFails(() => invertLabels(edited, [0]), 'INVALID_DICT');
  });
});

function assertResultOrMungeError(action) {
  try {
    assert.ok(action());
  } catch (error) {
    if (!(error instanceof MungeError)) throw error;
  }
}

const CONFIGURATION = {
  labelsColumn: ['Species'],
  trainIdColumn: [['Island'], ['Sex']],
  valpercent: [0, 0.2],
  noiseAugment: { copies: 1 },
  assigncat: { mine: ['Body Mass (g)'], text: 'Sex', mlto: [] },
  assignparam: {
    mine: { 'Body Mass (g)': { cap: 5000 } },
    defaultAssignparam: { text: { frequencySort: false } },
    globalAssignparam: { offset: 1 },
  },
  assigninfill: { modeinfill: ['Sex'] },
  assignnan: { global: ['.'], columns: { Sex: ['?'] }, categories: { nmbr: [0] } },
  processdict: { mine: { functionpointer: 'mnmx', defaultparams: { floor: true } } },
  transformdict: { mine: { parents: ['mine'], coworkers: ['bins', 'mlti'] } },
  mlCmnd: {
    leakageSets: [['Sex', 'Body Mass (g)']],
    autoMlType: 'randomforest',
    mlInfillCmnd: { RandomForestRegressor: { nEstimators: 2 } },
  },
};

test('any edit of a configuration gives a result or a MungeError', () => {
  assert.ok(automunge(penguins, CONFIGURATION).train);
  forAll(500, paths, junk, (choices, replacement) => {
    assertResultOrMungeError(() =>
      automunge(penguins, { ...mutated(CONFIGURATION, choices, replacement), randomseed: 1 }),
    );
  });
});

test('any value of any option gives a result or a MungeError', () => {
  const named = (settings) => fc.constantFrom(...Object.keys(settings).filter((name) => name !== 'printstatus'));
  forAll(500, named(FIT_SETTINGS), junk, (name, value) => {
    assertResultOrMungeError(() =>
      automunge(penguins, { randomseed: 1, mlInfill: false, [name]: structuredClone(value) }),
    );
  });
  forAll(500, named(REPLAY_SETTINGS), junk, (name, value) => {
    assertResultOrMungeError(() => postmunge(DICT, penguins, { [name]: structuredClone(value) }));
  });
});

test.run();
