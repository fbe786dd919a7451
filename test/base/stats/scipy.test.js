// fixtures/scipy.json holds invented samples, with what SciPy gives for them.
import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { shapiroWilk } from '#src/base/stats/shapiro-wilk.js';
import { skewness } from '#src/base/stats/skewness.js';
import { chiSquareTail, chiSquareTest, kolmogorovSmirnovTest, stabilityIndex } from '#src/base/stats/two-sample.js';

const scipy = JSON.parse(readFileSync(new URL('fixtures/scipy.json', import.meta.url), 'utf8'));

const near = (found, expected, tolerance = 1e-9) =>
  assert.ok(Math.abs(found - expected) <= tolerance * Math.abs(expected), `${found} is not ${expected}`);

test('Shapiro-Wilk and skewness agree with SciPy from 3 values to 4,000', () => {
  for (const { values, w, p, skew } of scipy.samples) {
    const sorted = Float64Array.from(values).sort();
    near(shapiroWilk(sorted).w, w, 1e-7);
    near(shapiroWilk(sorted).p, p, 1e-5);
    near(skewness(sorted), skew);
  }
  const long = Float64Array.from({ length: 4000 }, (_, i) => ((i * 7919) % 1009) / 1009 + ((i * 104729) % 997) / 997);
  near(shapiroWilk(long.sort()).w, scipy.long.w, 1e-7);
  near(shapiroWilk(long).p, scipy.long.p, 1e-4);
});

test('Shapiro-Wilk copes with too few, equal and vast values', () => {
  for (const values of [[], [1, 2], [4, 4, 4, 4]]) assert.equal(shapiroWilk(Float64Array.from(values)), { w: 1, p: 1 });
  const small = Float64Array.of(-9, -1, 0, 2, 3, 17);
  near(shapiroWilk(small.map((value) => value * 1e307)).w, shapiroWilk(small).w);
});

test('chi-square and the stability index agree with SciPy', () => {
  for (const [x, freedom, tail] of scipy.chiTail) near(chiSquareTail(x, freedom), tail);
  for (const { counts, statistic, p, psi } of scipy.chi) {
    near(chiSquareTest(...counts).statistic, statistic);
    near(chiSquareTest(...counts).p, p);
    near(stabilityIndex(...counts), psi);
  }
});

test('an empty sample or cell gives finite figures', () => {
  assert.equal(chiSquareTest([0, 0], [3, 4]), { statistic: 0, p: 1 });
  assert.is(stabilityIndex([0, 0], [3, 4]), 0);
  assert.ok(Number.isFinite(stabilityIndex([10, 0], [0, 10])));
  assert.equal(kolmogorovSmirnovTest([0, 0], [3, 4]), { statistic: 0, p: 1 });
});

test.run();
