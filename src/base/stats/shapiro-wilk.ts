// The Shapiro-Wilk test of normality, by the approximations of Royston (1992, 1995).
import { summarize } from './describe.ts';
import { normalCdf, normalQuantile } from './normal.ts';

/** The coefficients come lowest power first. */
const polynomial = (coefficients: readonly number[], x: number): number =>
  coefficients.reduceRight((sum, coefficient) => sum * x + coefficient, 0);

/** What is added to the outermost weight and to the next, as polynomials in 1 / sqrt(n). */
const OUTER_CORRECTIONS = [
  [0, 0.221157, -0.147981, -2.07119, 4.434685, -2.706056],
  [0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633],
];

const sumOfSquares = (values: Float64Array): number => values.reduce((sum, value) => sum + value * value, 0);

/** The weight of each pair of order statistics, from the outermost pair inwards. */
function pairWeights(count: number): Float64Array {
  if (count === 3) return Float64Array.of(Math.SQRT1_2);
  const scores = new Float64Array(count >> 1).map((_, rank) => -normalQuantile((rank + 0.625) / (count + 0.25)));
  const length = Math.sqrt(2 * sumOfSquares(scores));
  const outer = scores
    .slice(0, count > 5 ? 2 : 1)
    .map((score, rank) => score / length + polynomial(OUTER_CORRECTIONS[rank], count ** -0.5));
  const scale = Math.sqrt((0.5 - sumOfSquares(outer)) / sumOfSquares(scores.subarray(outer.length)));
  return scores.map((score, rank) => (rank < outer.length ? outer[rank] : score * scale));
}

/** The columns of a table mostly have one length, and the weights cost more than the test. */
let lastWeights = { count: 3, weights: pairWeights(3) };

function pValue(w: number, count: number): number {
  if (count === 3) return Math.max(0, (6 / Math.PI) * (Math.asin(Math.sqrt(w)) - Math.PI / 3));
  const shortfall = Math.log(1 - w);
  if (count > 11) {
    const mean = polynomial([-1.5861, -0.31082, -0.083751, 0.0038915], Math.log(count));
    const deviation = Math.exp(polynomial([-0.4803, -0.082676, 0.0030302], Math.log(count)));
    return normalCdf((mean - shortfall) / deviation);
  }
  const bound = polynomial([-2.273, 0.459], count);
  if (shortfall >= bound) return 0;
  const mean = polynomial([0.544, -0.39978, 0.025054, -0.0006714], count);
  const deviation = Math.exp(polynomial([1.3822, -0.77857, 0.062767, -0.0020322], count));
  return normalCdf((mean + Math.log(bound - shortfall)) / deviation);
}

/** Fewer than three values, or equal ones, say nothing against normality: both figures are then 1. */
export function shapiroWilk(sorted: Float64Array): { w: number; p: number } {
  const { count, deviation } = summarize(sorted);
  if (count < 3 || deviation === 0) return { w: 1, p: 1 };
  if (lastWeights.count !== count) lastWeights = { count, weights: pairWeights(count) };
  const spread = lastWeights.weights.reduce(
    (sum, weight, rank) => sum + weight * (sorted[count - 1 - rank] / deviation - sorted[rank] / deviation),
    0,
  );
  const w = Math.min(1, spread ** 2 / (count - 1));
  return { w, p: w === 1 ? 1 : pValue(w, count) };
}
