import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fitColumn, near } from '../fit-column.js';

test('rbst is unmoved by an outlier, tames it, and gives it back', () => {
  const { values, invert } = fitColumn('rbst', [1, 2, 3, 4, 1e12]);
  near(
    values.slice(0, 4),
    [-1, -0.5, 0, 0.5].map((z) => 2 * Math.asinh(z / 2)),
  );
  assert.ok(values[4] < 60);
  assert.equal(invert(), [1, 2, 3, 4, 1e12]);
});

test('rbst finds a spread where most values tie, and none in rounding error', () => {
  near(fitColumn('rbst', [...Array(18).fill(0), 500, 500, 500], { bend: 1e9 }).apply([0, 500]), [0, 1]);
  assert.ok(fitColumn('rbst', [0.3, 0.30000000000000004, 0.29999999999999993]).apply([0.31])[0] < 0.011);
});

test('each ramp rises between two quantiles, and ties give fewer', () => {
  const { encode, invert } = fitColumn(
    'ramp',
    Array.from({ length: 201 }, (_, row) => row),
    { ramps: 2 },
  );
  const encoded = encode([-50, 50.5, 149.5, 1e9]);
  assert.equal(encoded, { x_ramp_0: [0, 0.5, 1, 1], x_ramp_1: [0, 0, 0.5, 1] });
  near(invert(encoded), [1, 50.5, 149.5, 199]);
  assert.is(Object.keys(fitColumn('ramp', [...Array(11).fill(0), 40, 900]).columns).length, 1);
});

const stamps = (step) => Array.from({ length: 60 }, (_, row) => new Date(Date.UTC(1990, 0, 1) + row * step));
const cyclesOf = (x) => Object.keys(fitColumn('clnd', x).columns).filter((name) => /phase|mon$/.test(name));

test('clnd has only the cycles that the training times vary in', () => {
  assert.equal(cyclesOf(stamps(3_600_000)), ['x_clnd_day_phase']);
  assert.equal(cyclesOf(stamps(7 * 86_400_000)), ['x_clnd_month_phase', 'x_clnd_year_phase']);
  assert.equal(cyclesOf(['1970-01-01', '1971-01-01', '1980-01-01']), ['x_clnd_mon']);
});

test('clnd places a time in each cycle, and inverts to the second from 32 bits', () => {
  const x = stamps(23_456_789_000);
  const { encode, invert } = fitColumn('clnd', x, {}, { floatprecision: 32 });
  const row = encode(['2024-07-02T06:00:00Z']);
  near(
    ['day_phase', 'day_sin1', 'tue', 'wed', 'year_phase', 'year_cos1'].map((name) => row[`x_clnd_${name}`][0]),
    [0.25, 0.5, 1, 0, 0.5, -0.5],
  );
  assert.equal(invert(), x);
});

test.run();
