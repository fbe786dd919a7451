import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fitColumn, near, refuses } from '../fit-column.js';

const SCALERS = ['nmbr', 'mean', 'mnmx', 'mnm4', 'retn', 'MADn', 'MAD3', 'mxab'];
const X = [1, 2, 3, 4, 10, 20, 30];
const DEVIATION = Math.sqrt(730 / 6);

for (const [category, params, formula] of [
  ['nmbr', {}, (x) => (x - 10) / DEVIATION],
  ['nmbr', { multiplier: 2, offset: 3 }, (x) => ((x - 10) / DEVIATION) * 2 + 3],
  ['mean', {}, (x) => (x - 10) / 29],
  ['mnmx', {}, (x) => (x - 1) / 29],
  ['mxab', {}, (x) => x / 30],
  ['MADn', {}, (x) => (x - 10) / 3],
  ['MAD3', {}, (x) => (x - 30) / 3],
  ['retn', {}, (x) => (x - 1) / 29],
  ['retn', { divisor: 'std' }, (x) => (x - 1) / DEVIATION],
  ['retn', { divisor: 'mad' }, (x) => (x - 1) / 3],
]) {
  test(`${category} ${JSON.stringify(params)} follows its formula, and inverts`, () => {
    const fitted = fitColumn(category, X, params);
    near(fitted.apply([...X, -50, 100]), [...X, -50, 100].map(formula));
    assert.equal(fitted.invert(), X);
  });
}

test('retn keeps signs', () => {
  near(fitColumn('retn', [-2, 0, 6]).values, [-0.25, 0, 0.75]);
  near(fitColumn('retn', [-1, -2, -5]).values, [0, -0.25, -1]);
});

test('cap, floor and stdevCap clip before the scale is learned', () => {
  near(fitColumn('mnmx', X, { cap: 15, floor: 5 }).apply([0, 10, 99]), [0, 0.5, 1]);
  near(fitColumn('mnmx', X, { cap: true }).apply([-28, 99]), [-1, 1]);
  near(fitColumn('mnm6', X).apply([-28, 59]), [0, 2]);
  near(fitColumn('nmbr', X, { stdevCap: 3 }).apply([-500, 500]), [-3, 3]);
  near(fitColumn('mnm4', [0, 1, 2, 3, 100], { qmin: 0.25, qmax: 0.75 }).values, [0, 0, 0.5, 1, 1]);
});

test('negative zero marks a gap alone, unless absZero is off', () => {
  const isNegativeZero = (value) => Object.is(value, -0);
  const signs = (params) =>
    fitColumn('nmbr', [1, 2, 3, null], { multiplier: -1, ...params }).values.map(isNegativeZero);
  assert.equal(signs({}), [false, false, false, true]);
  assert.equal(signs({ absZero: false }), [false, true, false, true]);
});

test('parameters that contradict each other are refused', () => {
  refuses(() => fitColumn('nmbr', X, { floor: 5, cap: 2 }), 'INVALID_PARAMETER', /floor, 5, is above the cap, 2/);
  refuses(() => fitColumn('mnm4', X, { qmin: 0.9, qmax: 0.1 }), 'INVALID_PARAMETER', /qmin is 0.9/);
  refuses(() => fitColumn('retn', X, { multiplier: 0 }), 'INVALID_PARAMETER', /other than 0/);
});

for (const category of SCALERS) {
  test(`${category} takes a spread that is only rounding for none, at any size`, () => {
    for (const unit of [1, 1e-20]) {
      const fitted = fitColumn(
        category,
        [0.3, 0.30000000000000004, 0.29999999999999993].map((x) => x * unit),
      );
      assert.ok(Math.abs(fitted.apply([0.31 * unit])[0]) < 1.1);
    }
  });

  test(`${category} scales tiny and vast values as it does ordinary ones`, () => {
    const ordinary = [-1.7, -1, 0.5, 1.2, 1.7];
    for (const unit of [1e-300, 1e308]) {
      near(
        fitColumn(
          category,
          ordinary.map((x) => x * unit),
        ).values,
        fitColumn(category, ordinary).values,
      );
    }
  });

  test(`${category} is finite on infinities and on a zero range`, () => {
    for (const x of [
      [1.5, Infinity, '1e999', 2],
      [8, 8, 8],
    ]) {
      assert.ok(
        fitColumn(category, x)
          .apply([...x, 9])
          .every((value) => Math.abs(value) < 100),
      );
    }
  });
}

test.run();
