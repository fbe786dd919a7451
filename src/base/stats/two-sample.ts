// Measures of how far two samples differ, and how likely that is by chance.
import { normalCdf, normalDensity } from './normal.ts';

export interface TestResult {
  statistic: number;
  p: number;
}

export const total = (counts: readonly number[]): number => counts.reduce((sum, count) => sum + count, 0);

/** The chance that a chi-square value is above `x`. With whole degrees of freedom, it is a finite sum. */
export function chiSquareTail(x: number, freedom: number): number {
  const isOdd = freedom % 2 === 1;
  const root = Math.sqrt(x);
  let tail = isOdd ? 2 * normalCdf(-root) : 0;
  let term = isOdd ? 2 * normalDensity(root) * root : Math.exp(-x / 2);
  for (let degree = isOdd ? 3 : 2; degree <= freedom; degree += 2) {
    tail += term;
    term *= x / degree;
  }
  return Math.min(1, tail);
}

/**
 * The likelihood-ratio chi-square test that two lists of counts share one distribution. Pearson's form would
 * take one row in a cell that is expected to be empty for overwhelming evidence.
 */
export function chiSquareTest(first: readonly number[], second: readonly number[]): TestResult {
  const [firstSize, secondSize] = [total(first), total(second)];
  const term = (count: number, expected: number): number => (count === 0 ? 0 : 2 * count * Math.log(count / expected));
  let statistic = 0;
  let freedom = -1;
  for (const [cell, count] of first.entries()) {
    const share = (count + second[cell]) / (firstSize + secondSize);
    statistic += term(count, share * firstSize) + term(second[cell], share * secondSize);
    if (share > 0) freedom++;
  }
  return freedom > 0 && statistic > 0 ? { statistic, p: chiSquareTail(statistic, freedom) } : { statistic: 0, p: 1 };
}

/** Below this, Kolmogorov's distribution has under 1e-12 of its mass, and its series converges slowly. */
const LEAST_SCALED_DISTANCE = 0.2;

function kolmogorovTail(scaled: number): number {
  if (scaled < LEAST_SCALED_DISTANCE) return 1;
  let sum = 0;
  for (let k = 25; k > 0; k--) sum = Math.exp(-2 * (k * scaled) ** 2) - sum;
  return Math.min(1, 2 * sum);
}

/** The Kolmogorov-Smirnov test on counts in rising cells, with the p-value that holds for large samples. */
export function kolmogorovSmirnovTest(first: readonly number[], second: readonly number[]): TestResult {
  const [firstSize, secondSize] = [total(first), total(second)];
  if (firstSize === 0 || secondSize === 0) return { statistic: 0, p: 1 };
  let statistic = 0;
  let lead = 0;
  for (const [cell, count] of first.entries()) {
    lead += count / firstSize - second[cell] / secondSize;
    statistic = Math.max(statistic, Math.min(1, Math.abs(lead)));
  }
  return { statistic, p: kolmogorovTail(statistic * Math.sqrt((firstSize * secondSize) / (firstSize + secondSize))) };
}

/** The population stability index. An empty cell is taken to hold half a row of the larger sample. */
export function stabilityIndex(first: readonly number[], second: readonly number[]): number {
  const [firstSize, secondSize] = [total(first), total(second)];
  if (firstSize === 0 || secondSize === 0) return 0;
  const least = 0.5 / Math.max(firstSize, secondSize);
  return total(
    first.map((count, cell) => {
      const [before, after] = [Math.max(least, count / firstSize), Math.max(least, second[cell] / secondSize)];
      return (after - before) * Math.log(after / before);
    }),
  );
}
