import { summarize } from './describe.ts';

/** The third standardised moment, with no correction for bias. It skips gaps, and is 0 for equal values. */
export function skewness(values: Float64Array): number {
  const { count, mean, deviation } = summarize(values);
  if (deviation === 0) return 0;
  let cubes = 0;
  for (let i = 0; i < values.length; i++) {
    const score = values[i] / deviation - mean / deviation;
    if (!Number.isNaN(score)) cubes += score * score * score;
  }
  return (cubes / count) * (count / (count - 1)) ** 1.5;
}
