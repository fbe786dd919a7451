import { readFileSync } from 'node:fs';
import { automunge, compile, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { normalDraw, seededRandom } from '#src/base/random.js';
import { assertFails, viaJson } from '../../support/tables.js';

const { tables, cases } = JSON.parse(readFileSync(new URL('fixtures/scikit-learn.json', import.meta.url)));
const BASE = { mlInfill: false, shuffletrain: false, randomseed: 1, floatprecision: 64, output: 'columns' };
const UNSCALED = { ...BASE, powertransform: 'exc2', narwMarker: false };

const saved = ({ postprocessDict }) => viaJson(postprocessDict);
const warningCodes = ({ postprocessDict }) => postprocessDict.warnings.map(({ code }) => code);

for (const { table, type, n, cmnd, scores } of cases) {
  test(`${type} ${n} ${JSON.stringify(cmnd)} of a ${table} table agrees with scikit-learn`, () => {
    const { train, test: rows } = tables[table];
    const fitted = automunge(train, { ...UNSCALED, PCAn_components: n, ML_cmnd: { PCA_type: type, PCA_cmnd: cmnd } });
    const dict = saved(fitted);
    assert.equal(dict.warnings, []);
    assert.equal(
      dict.finalColumnsTrain,
      scores[0].map((_, at) => `PCA__${at}`),
    );
    assert.equal(postmunge(dict, train, { output: 'columns' }).test, fitted.train);
    const batch = Object.values(postmunge(dict, rows, { output: 'columns' }).test);
    for (const [row, expected] of scores.entries()) {
      const found = batch.map((values) => values[row]);
      assert.equal([...compile(dict).encode(rows[row])], found);
      assert.ok(
        expected.every((value, at) => Math.abs(value - found[at]) < 1e-6 * Math.max(1, Math.abs(value))),
        `${found} for ${expected}`,
      );
    }
  });
}

function mixedTable(rowCount) {
  const random = seededRandom(7);
  return Array.from({ length: rowCount }, (_, row) => {
    const [u, v] = [normalDraw(random), normalDraw(random)];
    return { u, v, sum: u + v, kind: 'abc'[row % 3], rank: 'wxyz'[row % 4] };
  });
}
const ROWS = mixedTable(60);
const fit = (options, rows = ROWS) =>
  automunge(rows, { ...BASE, narwMarker: false, assigncat: { ordl: 'rank' }, ...options });
const inputsOf = (options) => fit({ pcaNComponents: 1, ...options }).postprocessDict.features.reductions[0].inputs;
const CONTINUOUS = ['u_nmbr', 'v_nmbr', 'sum_nmbr'];

test('PCA reads the continuous columns, less those excluded', () => {
  assert.equal(inputsOf({}), CONTINUOUS);
  assert.equal(inputsOf({ pcaExcl: ['u', 'v_nmbr'] }), ['sum_nmbr']);
  assert.equal(inputsOf({ mlCmnd: { full_exclude: ['sum'] } }), ['u_nmbr', 'v_nmbr']);
  assert.equal(inputsOf({ mlCmnd: { pcaCmnd: { bool_PCA_excl: true } } }), [...CONTINUOUS, 'rank_ordl']);
  assert.equal(inputsOf({ mlCmnd: { pcaCmnd: { bool_ordl_PCAexcl: false } } }), [
    ...CONTINUOUS,
    'kind_1010_0',
    'kind_1010_1',
    'rank_ordl',
  ]);
  assert.equal(inputsOf({ assigncat: { excl: 'u' } }), ['v_nmbr', 'sum_nmbr']);
});

test('the inputs are replaced unless pcaRetain is set, and binary takes the rest', () => {
  const names = (mlCmnd) => Object.keys(fit({ pcaNComponents: 1, binary: 'ordinal', mlCmnd }).train);
  assert.equal(names({}), ['PCA__0', 'Binary__ord3']);
  assert.equal(names({ pcaRetain: true }), [...CONTINUOUS, 'PCA__0', 'Binary__ord3']);
});

test('the default is kernel PCA where nothing is negative, and otherwise sparse PCA', () => {
  const train = (category, pcaType) =>
    fit({ pcaNComponents: 2, assigncat: { [category]: ['u', 'v', 'sum'] }, mlCmnd: { pcaType } }).train;
  assert.equal(train('mnmx', 'default'), train('mnmx', 'KernelPCA'));
  assert.equal(train('nmbr', 'default'), train('nmbr', 'SparsePCA'));
  assert.not.equal(train('nmbr', 'default'), train('nmbr', 'KernelPCA'));
});

test('null reduces only a table that has too many columns for its rows', () => {
  const width = (rows, pcaCmnd) =>
    Object.keys(automunge(rows, { ...UNSCALED, pcaNComponents: null, mlCmnd: { pcaCmnd } }).train).length;
  assert.is(width(tables.tall.train, {}), 6);
  assert.is(width(tables.tall.train, { colRowRatio: 0.1 }), 3);
  assert.is(width(tables.wide.train, {}), 4);
});

test('linear PCA inverts, with a warning that it is an estimate', () => {
  for (const whiten of [false, true]) {
    const fitted = fit({ pcaNComponents: 2, mlCmnd: { pcaType: 'PCA', pcaCmnd: { whiten } } });
    const { recovered, reports } = postmunge(saved(fitted), fitted.train, { inversion: 'test', output: 'rows' });
    assert.ok(
      ROWS.every(({ sum, kind }, row) => Math.abs(sum - recovered[row].sum) < 1e-5 && kind === recovered[row].kind),
    );
    assert.equal(
      reports.warnings.map(({ code, column }) => `${code} ${column}`),
      ['u', 'v', 'sum'].map((name) => `APPROXIMATE_INVERSE ${name}`),
    );
    assert.equal(reports.paths.u, ['PCA__0', 'PCA__1']);
  }
});

test('kernel PCA has no inverse, and says so', () => {
  const fitted = fit({ pcaNComponents: 2, mlCmnd: { pcaType: 'KernelPCA', pcaCmnd: { kernel: 'rbf' } } });
  const { recoveredColumns, reports } = postmunge(saved(fitted), fitted.train, { inversion: 'test' });
  assert.equal(recoveredColumns, ['kind', 'rank']);
  assert.is(reports.warnings[0].code, 'NOT_INVERTED');
});

test('past the landmarks, kernel PCA keeps only those, and stays near the exact scores', () => {
  const rows = mixedTable(150);
  const [exact, near] = [150, 50].map((landmarks) =>
    fit({ pcaNComponents: 1, mlCmnd: { pcaType: 'KernelPCA', pcaCmnd: { kernel: 'rbf', landmarks } } }, rows),
  );
  assert.is(near.postprocessDict.features.reductions[0].state.landmarks.length, 50);
  const dot = (a, b) => a.train.PCA__0.reduce((sum, value, row) => sum + value * b.train.PCA__0[row], 0);
  assert.ok(Math.abs(dot(exact, near)) > 0.999 * Math.sqrt(dot(exact, exact) * dot(near, near)));
  assert.ok(Math.abs(dot(near, near) / dot(exact, exact) - 1) < 0.01);
});

test('validation rows take no part', () => {
  const options = { pcaNComponents: 2, valpercent: [0.5, 1] };
  const changed = ROWS.map((row, at) => (at < 30 ? row : { ...row, u: 100 * row.v }));
  assert.equal(fit(options, changed).train, fit(options).train);
});

test('components that the data lacks are 0, with a warning', () => {
  const flat = fit({ pcaNComponents: 3, mlCmnd: { pcaType: 'PCA' } });
  assert.ok(flat.train.PCA__2.every((value) => value === 0));
  assert.equal(warningCodes(flat), ['EMPTY_COMPONENT']);
  assert.equal(warningCodes(fit({ pcaNComponents: 2, mlCmnd: { pcaCmnd: { alpha: 1e6 } } })), ['EMPTY_COMPONENT']);
  for (const mlCmnd of [{ pcaType: 'SparsePCA' }, { pcaType: 'PCA' }, { pcaCmnd: { kernel: 'rbf', landmarks: 2 } }]) {
    const constant = automunge({ a: [1, 1, 1], b: [2, 2, 2] }, { ...UNSCALED, pcaNComponents: 1, mlCmnd });
    assert.equal([...constant.train.PCA__0], [0, 0, 0]);
  }
});

test('a gap that naninfill keeps counts as the mean', () => {
  const rows = [...ROWS, { kind: 'a', rank: 'w' }];
  for (const pcaCmnd of [{ kernel: 'linear' }, { kernel: 'rbf' }]) {
    const [kept, filled] = ['naninfill', 'meaninfill'].map(
      (method) =>
        fit(
          {
            pcaNComponents: 1,
            assigninfill: { [method]: ['u', 'v', 'sum'] },
            mlCmnd: { pcaType: 'KernelPCA', pcaCmnd },
          },
          rows,
        ).train.PCA__0,
    );
    assert.ok(kept.every((value, row) => Math.abs(value - filled[row]) < 1e-9));
  }
});

test('bad settings are errors, and idle ones are warnings', () => {
  const refuses = (options, code, pattern) => assertFails(() => fit(options), code, pattern);
  refuses({ pcaNComponents: 0 }, 'INVALID_OPTION', /share between 0 and 1/);
  refuses({ pcaNComponents: 4 }, 'INVALID_OPTION', /at most 3/);
  refuses({ pcaNComponents: 0.5, mlCmnd: { pcaType: 'SparsePCA' } }, 'INVALID_OPTION', /Give a count/);
  refuses({ pcaNComponents: 1, pcaExcl: ['u', 'v', 'sum'] }, 'INVALID_OPTION', /no continuous column/);
  refuses({ pcaNComponents: 1, pcaExcl: 'summ' }, 'UNKNOWN_COLUMN', /Did you mean "sum"/);
  refuses({ mlCmnd: { pcaCmnd: { kernal: 'rbf' } } }, 'UNKNOWN_OPTION', /Did you mean "kernel"/);
  const overflowing = { pcaType: 'KernelPCA', pcaCmnd: { kernel: 'poly', degree: 900, gamma: 9 } };
  refuses({ pcaNComponents: 1, mlCmnd: overflowing }, 'INVALID_DATA', /overflows/);
  assert.equal(warningCodes(fit({ pcaExcl: ['u'] })), ['UNUSED_OPTION']);
  assert.equal(warningCodes(fit({ pcaNComponents: 1, mlCmnd: { pcaCmnd: { kernel: 'rbf' } } })), ['UNUSED_OPTION']);
});

test("scikit-learn's solver options carry over, with a warning unless they ask for the exact solution", () => {
  const table = { a: [1, 2, 4, 9, 3], b: [5, 1, 2, 7, 8], c: [0, 3, 1, 6, 2] };
  const run = (PCA_cmnd) => automunge(table, { ...BASE, pcaNComponents: 2, ML_cmnd: { PCA_type: 'PCA', PCA_cmnd } });
  const [exact, rough] = [run({ svd_solver: 'full' }), run({ svd_solver: 'randomized', random_state: 0 })];
  assert.equal([exact.train, rough.train], [run({}).train, run({}).train]);
  assert.equal([exact.postprocessDict.warnings.length, rough.postprocessDict.warnings.length], [0, 2]);
  assertFails(() => run({ svd_solver: 'ful' }), 'INVALID_OPTION', /"full"/);
});

test.run();
