import { automunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seededRandom } from '#src/base/random.js';
import { fitImputer } from '#src/fit/infill/fit-imputer.js';
import { loadImputer } from '#src/serve/infill/imputer.js';
import { errorOf, featuresOf, generate, imputerFor, meanOf, signalTable } from '../../support/learning.js';
import { assertFails, codesOf, viaJson } from '../../support/tables.js';

const DAY = 86_400_000;
const train = signalTable(300);
const fresh = signalTable(200, 2);
const imputer = imputerFor(train);

const mapColumns = (table, change) =>
  Object.fromEntries(Object.entries(table).map(([name, cells]) => [name, change(cells, name)]));

function withGaps(table, share) {
  const random = seededRandom(3, 'gaps');
  return mapColumns(table, (cells) => cells.map((cell) => (random() < share ? null : cell)));
}

/** The names of the features that a target's model reads. */
function readBy({ plan }, table, name) {
  const names = Object.keys(table);
  const { inputs } = plan.first.estimators[plan.targets.findIndex(({ feature }) => names[feature] === name)];
  return inputs.map((input) => names[plan.first.inputs[input].feature]);
}

test('numbers and levels are learned where training had no gaps', () => {
  assert.ok(errorOf(imputer.guess(fresh, 'amount'), fresh.amount) < 0.6);
  assert.ok(errorOf(imputer.guess(fresh, 'grade'), fresh.grade) < 0.05);
  assert.equal(imputer.fill(fresh), fresh);
});

test('scores are held out: noise is no better than a constant, and signal is', () => {
  const scores = Object.fromEntries(imputer.plan.scores.map((score) => [score.column, score]));
  assert.equal([scores.amount.metric, scores.grade.metric], ['rmse', 'errorRate']);
  assert.ok(scores.amount.model < 0.2 * scores.amount.constant);
  assert.ok(Math.abs(scores.spare.constant - Math.sqrt(1 / 12)) < 0.03);
  assert.ok(scores.spare.model > 0.95 * scores.spare.constant);
});

test('a gap or an unseen level in a predictor that never had one still leaves a useful fill', () => {
  const blind = { ...fresh, site: fresh.site.map(() => null), grade: fresh.grade.map(() => null) };
  const unseen = { ...blind, site: fresh.site.map(() => 'elsewhere') };
  const constant = errorOf(
    fresh.amount.map(() => meanOf(train.amount)),
    fresh.amount,
  );
  assert.ok(errorOf(imputer.guess(blind, 'amount'), fresh.amount) < 0.85 * constant);
  assert.equal(imputer.guess(unseen, 'amount'), imputer.guess(blind, 'amount'));
});

test('a gap that means something is learned', () => {
  const table = generate(200, (random) => (random() < 0.3 ? { x: null, y: 9 } : { x: random(), y: 1 }));
  assert.equal(imputerFor(table).fill({ x: [null, 0, 1], y: [null, null, null] }).y, [9, 1, 1]);
});

test('a date predicts by its season, beyond the years of training', () => {
  const seasons = (first) =>
    generate(500, (_, i) => {
      const day = first + 3 * i;
      return { date: new Date(day * DAY), heat: Math.sin((2 * Math.PI * day) / 365.25) };
    });
  assert.ok(errorOf(imputerFor(seasons(0)).guess(seasons(9000), 'heat'), seasons(9000).heat) < 0.2);
});

test('fills are whole, in range, whole days and real codes where training was, noise or not', () => {
  const table = generate(120, (random, i) => ({
    count: i % 7,
    day: new Date((18_000 + i) * DAY),
    code: [10, 20, 70][i % 3],
    huge: (i % 2 ? 1 : -1) * 1.7e308 * random(),
    tiny: -5e-324 * (i % 4),
  }));
  const noisy = { stochasticImputeNumeric: true, stochasticImputeNumericFlipProb: 1, stochasticImputeNumericSigma: 1 };
  const { plan, fill } = imputerFor(table, noisy, { flags: { code: { isCoded: true } } });
  const filled = fill(withGaps(table, 0.5));
  for (const [name, cells] of Object.entries(filled)) {
    const [min, max] = [Math.min(...table[name]), Math.max(...table[name])];
    assert.ok(
      cells.every((cell) => cell !== null && cell >= min && cell <= max),
      name,
    );
  }
  assert.ok(filled.count.every(Number.isInteger));
  assert.ok(filled.day.every((day) => day % DAY === 0));
  assert.ok(filled.code.every((code) => [10, 20, 70].includes(code)));
  assert.is(JSON.stringify(plan, (_, value) => (Object.is(value, -0) ? null : value)).includes('null'), false);
});

test('with no predictors or too few rows, the fill is a constant and a warning says so', () => {
  const alone = imputerFor({ x: [1, 2, 2, 7, 8, null] });
  assert.equal(alone.fill({ x: [null] }).x, [4]);
  const few = imputerFor({ x: [1, 2, 3, 4], level: ['__proto__', '__proto__', 'b', null] });
  assert.equal(few.fill({ x: [3], level: [null] }).level, ['__proto__']);
  assert.equal([codesOf(alone), codesOf(few)], [['CONSTANT_INFILL'], ['CONSTANT_INFILL']]);
  assert.equal(imputerFor({ x: [], y: [] }).fill({ x: [null], y: [null] }), { x: [0], y: [0] });
});

test('only targets are filled, and only predictors are read', () => {
  const limited = imputerFor(train, {}, { flags: { x: { isTarget: false }, site: { isPredictor: false } } });
  assert.equal(limited.guess(fresh, 'x')[0], null);
  assert.equal(readBy(limited, train, 'amount'), ['x', 'spare', 'grade']);
});

test('a row gets the same fill alone as in a batch, with noise and iterations', () => {
  const noisy = {
    stochasticImputeNumeric: true,
    stochasticImputeCategoric: true,
    stochasticImputeCategoricFlipProb: 0.5,
  };
  const { fill } = imputerFor(
    withGaps(train, 0.2),
    { ...noisy, stochasticImputeNumericFlipProb: 0.5 },
    { iterations: 3 },
  );
  const rows = withGaps(fresh, 0.3);
  const batch = fill(rows);
  for (let row = 0; row < 60; row++) {
    const only = (table) => mapColumns(table, (cells) => [cells[row]]);
    assert.equal(fill(only(rows)), only(batch));
  }
});

test('the seed decides the plan, unless stochasticTrainingSeed is on', () => {
  const small = signalTable(40);
  const models = (...rest) => JSON.stringify(imputerFor(small, ...rest).plan);
  assert.is(models(), models());
  assert.is.not(models(), models({}, { seed: 2 }));
  assert.is.not(models({ stochasticTrainingSeed: true }), models({ stochasticTrainingSeed: true }));
});

test('a column of 100,000 levels keeps the plan small, and its fills are real levels', () => {
  const table = generate(100_000, (_, i) => ({ id: `id${i}`, parity: i % 2 }));
  const { plan, fill } = imputerFor(table);
  assert.ok(JSON.stringify(plan).length < 200_000);
  assert.match(fill({ id: [null], parity: [1] }).id[0], /^id\d+$/);
  assert.ok(plan.scores[0].model > 0.99);
});

test('of many predictors, a model keeps those that tell', () => {
  const table = generate(400, (random) => {
    const row = Object.fromEntries(Array.from({ length: 80 }, (_, j) => [`c${j}`, random()]));
    return { ...row, y: (row.c70 - 0.5) ** 2 + row.c5 / 4, side: row.c33 < 0.5 ? 'left' : 'right' };
  });
  const flags = mapColumns(table, (_, name) => ({ isTarget: name === 'y' || name === 'side' }));
  const wide = imputerFor(table, {}, { flags });
  assert.is(readBy(wide, table, 'y').length, 24);
  assert.equal(readBy(wide, table, 'y').slice(0, 2).sort(), ['c5', 'c70']);
  assert.is(readBy(wide, table, 'side')[0], 'c33');
});

test('progress never falls or passes its total', () => {
  const settings = { mlCmnd: {}, iterations: 1, seed: 1, threads: 1, warn() {} };
  const steps = [...fitImputer(featuresOf(train), settings)];
  assert.equal(steps[0], { stage: 'infill', done: 0, total: 5 });
  assert.ok(steps.every(({ done }, i) => done <= 5 && done >= (steps[i - 1]?.done ?? 0)));
});

test('leakageSets, leakageDict and fullExclude keep columns out, by source or output name', () => {
  const small = signalTable(30);
  const reads = (mlCmnd) => ['amount', 'x'].map((name) => readBy(imputerFor(small, mlCmnd), small, name).join(' '));
  assert.equal(reads({ leakage_sets: ['x', 'amount_out'] }), ['site spare grade', 'site spare grade']);
  assert.equal(
    reads({
      leakageSets: [
        ['x', 'site'],
        ['amount', 'grade'],
      ],
    }),
    ['x site spare', 'spare amount grade'],
  );
  assert.equal(reads({ leakage_dict: { amount: new Set(['x']) } }), ['site spare grade', 'site spare amount grade']);
  assert.equal(reads({ full_exclude: ['site_out'] }), ['x spare grade', 'spare amount grade']);
  assertFails(() => reads({ fullExclude: ['sites'] }), 'UNKNOWN_COLUMN', /fullExclude.*Did you mean "site"/);
});

test('mlCmnd may name columns that take no part in infill', () => {
  const mlCmnd = { fullExclude: ['grade', 'spare'], leakageDict: { grade: ['x'] } };
  const options = { labelsColumn: 'grade', assigncat: { null: ['spare'] }, mlCmnd };
  assert.is(automunge(signalTable(30), options).train.numRows(), 30);
});

test('leakageTolerance keeps out a column that shares the gaps of the target', () => {
  const table = generate(60, (random, i) => ({
    a: i < 10 ? null : i + random(),
    b: i < 9 || i > 40 ? null : i + random(),
    c: i,
  }));
  const reads = (mlCmnd, name = 'a') => readBy(imputerFor(table, mlCmnd), table, name).join(' ');
  assert.equal([reads({}), reads({}, 'b')], ['c', 'a c']);
  assert.equal(
    [0.9, 1, false].map((leakageTolerance) => reads({ leakageTolerance })),
    ['b c', 'b c', 'b c'],
  );
  assert.is(reads({ leakageTolerance: 0.2 }, 'b'), 'c');
});

test('a few blank rows keep no column out', () => {
  const table = generate(60, (random, i) => ({ a: i < 2 ? null : i + random(), b: i < 2 ? null : i + random() }));
  assert.equal(readBy(imputerFor(table), table, 'a'), ['b']);
});

test('iterations retrain on filled columns, and haltIterate needs both tolerances', () => {
  const table = withGaps(signalTable(80), 0.3);
  const iterated = (mlCmnd) => imputerFor(table, mlCmnd, { iterations: 4 });
  const repeats = (numericTol, categoricTol, haltIterate = true) =>
    iterated({ haltIterate, numericTol, categoricTol }).plan.later.repeats;
  assert.equal([repeats(9, 1, false), repeats(9, 1), repeats(0, 1), repeats(9, 0)], [3, 1, 3, 3]);
  assert.not.equal(iterated({}).fill(table), imputerFor(table).fill(table));
  assert.equal(codesOf(imputerFor(table, { haltIterate: true })), ['UNUSED_OPTION']);
  assertFails(() => imputerFor(table, {}, { iterations: 101 }), 'LIMIT_EXCEEDED');
});

const level = generate(60, (random, i) => ({
  x: random(),
  y: i < 2 ? 1000 * i + 0.5 : 500.5,
  kind: i < 6 ? 'rare' : 'usual',
}));
const many = generate(4000, (random) => ({ x: random(), y: 500.5, kind: 'usual' }), 5);
const quiet = imputerFor(level);

test('numeric noise has the share, scale, mean and distribution asked for', () => {
  const plain = quiet.guess(many, 'y');
  const noise = (settings) => {
    const named = Object.entries(settings).map(([key, value]) => [`stochastic_impute_numeric_${key}`, value]);
    const { guess } = imputerFor(level, { stochasticImputeNumeric: true, ...Object.fromEntries(named) });
    return guess(many, 'y').map((value, row) => value - plain[row]);
  };
  const near = (got, wanted, within) => assert.ok(Math.abs(got - wanted) < within, `${got} for ${wanted}`);
  near(meanOf(noise({}).map((step) => Number(step !== 0))), 0.06, 0.012);
  near(meanOf(noise({ flip_prob: 1 }).map(Math.abs)), 30, 2);
  near(meanOf(noise({ flip_prob: 1, sigma: 0.01 }).map(Math.abs)), 10, 1);
  near(meanOf(noise({ flip_prob: 1, mu: 0.05 })), 50, 3);
  const normalSize = 30 * Math.sqrt(2 / Math.PI);
  const means = { normal: 0, abs_normal: normalSize, negabs_normal: -normalSize, abs_laplace: 30, negabs_laplace: -30 };
  for (const [noisedistribution, mean] of Object.entries(means))
    near(meanOf(noise({ flip_prob: 1, noisedistribution })), mean, 2);
});

test('categoric noise has the share and the weights asked for', () => {
  const table = { ...level, y: level.y.map(() => 1) };
  const share = (settings, counts) => meanOf(imputerFor(table, settings).guess(many, 'kind').map(counts).map(Number));
  const plain = imputerFor(table).guess(many, 'kind');
  const on = { stochasticImputeCategoric: true };
  const always = { ...on, stochasticImputeCategoricFlipProb: 1 };
  const isRare = (kind) => kind === 'rare';
  assert.ok(Math.abs(share(always, isRare) - 0.1) < 0.02);
  assert.ok(Math.abs(share({ ...always, stochasticImputeCategoricWeighted: false }, isRare) - 0.5) < 0.03);
  const changed = share({ ...on, stochasticImputeCategoricWeighted: false }, (kind, row) => kind !== plain[row]);
  assert.ok(Math.abs(changed - 0.015) < 0.006);
  assert.is(
    share({ ...always, stochasticImputeCategoric: false }, (kind, row) => kind !== plain[row]),
    0,
  );
});

test('an edited plan is refused or still fills every gap', () => {
  const table = withGaps(signalTable(25), 0.2);
  const { plan } = imputerFor(table, { stochasticImputeNumeric: true }, { iterations: 2 });
  const columns = featuresOf(table).map(({ column }) => column);
  const random = seededRandom(1, 'edits');
  const pick = (items) => items[Math.floor(random() * items.length)];
  let refused = 0;
  for (let edit = 0; edit < 1500; edit++) {
    let owner = plan;
    let key = pick(Object.keys(owner));
    while (typeof owner[key] === 'object' && Object.keys(owner[key]).length > 0 && random() < 0.9) {
      owner = owner[key];
      key = pick(Object.keys(owner));
    }
    const original = owner[key];
    owner[key] = pick([null, undefined, -1, 0, 3, 0.5, 2 ** 31 - 1, -(2 ** 31), 1e308, 'text', [], {}, true]);
    try {
      const filled = loadImputer(plan).fill(columns);
      for (const { feature } of plan.targets) {
        const { values, codes, levels } = filled[feature];
        assert.ok(values ? values.every(Number.isFinite) : codes.every((code) => typeof levels[code] === 'string'));
      }
    } catch (error) {
      assert.is(error.code, 'INVALID_DICT', `${key}: ${error.message}`);
      refused++;
    }
    owner[key] = original;
  }
  assert.ok(refused > 700);
});

test('a tree that points back at itself is refused', () => {
  const plan = viaJson(imputer.plan);
  plan.first.estimators[0].ensembles[0].nodes[1] = 0;
  assertFails(() => loadImputer(plan), 'INVALID_DICT', /invalid trees/);
});

test.run();
