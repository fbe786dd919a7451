import {
  asNumbers,
  countBelow,
  countUpTo,
  defineKernel,
  is,
  isConstant,
  mapNumbers,
  normalCdf,
  normalQuantile,
  partWay,
  quantile,
  rowCountOf,
  sampleRows,
  seededRandom,
  setting,
  shareOfWay,
  sortedPresent,
  takeRows,
} from '../../src/contract/for-kernels.ts';
import { cutsBelow, type Expr, type Lowering, of } from '../../src/contract/lowering.ts';
import { normalCdfOf, normalQuantileOf } from './normal-formulas.ts';

interface Quantiles {
  /** At even steps from the minimum to the maximum. Empty if training had no values. */
  quantiles: number[];
  normal: boolean;
}

/** Where the normal output ends, which would otherwise be infinite at the minimum and maximum. */
const REACH = -normalQuantile(1e-7 - Number.EPSILON);

function rankOf(value: number, quantiles: readonly number[]): number {
  const last = quantiles.length - 1;
  if (value <= quantiles[0]) return 0;
  if (value >= quantiles[last]) return 1;
  const above = countBelow(quantiles, value);
  // A value that several quantiles share takes the middle of their ranks.
  if (quantiles[above] === value) return (above + countUpTo(quantiles, value) - 1) / 2 / last;
  return (above - 1 + shareOfWay(value, quantiles[above - 1], quantiles[above])) / last;
}

function learnQuantiles(sorted: Float64Array, count: number): number[] {
  if (sorted.length === 0) return [];
  const max = sorted[sorted.length - 1];
  if (isConstant({ min: sorted[0], max })) return [max];
  const step = 1 / (count - 1);
  // Passing through percentages rounds the shares as scikit-learn does, which decides where a run of ties ends.
  return Array.from({ length: count }, (_, i) => (i === count - 1 ? max : quantile(sorted, (i * step * 100) / 100)));
}

/** Replaces each value by its rank among the training values, spread evenly or normally. */
export const quantileTransform = defineKernel({
  input: 'number',
  params: {
    outputDistribution: setting(is.oneOf('normal', 'uniform'), 'normal'),
    nQuantiles: setting(is.integer(2), 1000),
    subsample: setting(is.falseOr(is.integer(2)), false),
    randomState: setting(is.falseOr(is.integer(0)), false),
    ignoreImplicitZeros: setting(is.boolean, false),
  },
  fillsGaps: 'beforeApply',
  state: is.shape({ quantiles: is.numbers, normal: is.boolean }),
  fit(column, { outputDistribution, nQuantiles, subsample, randomState, ignoreImplicitZeros }, context): Quantiles {
    if (ignoreImplicitZeros) {
      const message =
        'ignoreImplicitZeros has no effect, since a table has no implicit zeros. Use assignnan to make 0 a gap.';
      context.warn({ code: 'IGNORED_PARAMETER', message });
    }
    const random = randomState === false ? context.random : seededRandom(randomState, 'subsample');
    const { values } = subsample ? takeRows(column, sampleRows(rowCountOf(column), subsample, random)) : column;
    return {
      quantiles: learnQuantiles(sortedPresent(values), Math.min(nQuantiles, values.length)),
      normal: outputDistribution === 'normal',
    };
  },
  apply: (column, { quantiles, normal }) => [
    mapNumbers(column, (value) => {
      if (quantiles.length === 0) return 0;
      const rank = rankOf(value, quantiles);
      return normal ? Math.max(-REACH, Math.min(REACH, normalQuantile(rank))) : rank;
    }),
  ],
  invert: ([column], { quantiles, normal }) =>
    mapNumbers(asNumbers(column), (output) => {
      const last = quantiles.length - 1;
      // The margin lets an end that was rounded to 32 bits count as the end.
      const rank = normal ? normalCdf(Math.abs(output) > REACH - 1e-6 ? output * Infinity : output) : output;
      const position = Math.max(0, Math.min(1, rank)) * last;
      const below = Math.floor(position);
      if (below >= last) return quantiles[last] ?? Number.NaN;
      return partWay(position - below, quantiles[below], quantiles[below + 1]);
    }),
  lossless: ({ quantiles }) => quantiles.length > 1,
});

function rankFormula(x: Expr, quantiles: readonly number[]): Expr {
  const last = quantiles.length - 1;
  if (last === 0) return x.above(quantiles[0]).asNumber().withGapsOf(x);
  const kept = x.clamp(quantiles[0], quantiles[last]);
  const above = cutsBelow(quantiles.slice(0, last), kept);
  const halfFoot = above.pick(quantiles.map((_, at) => quantiles[Math.max(0, at - 1)] / 2));
  const halfRise = above.pick(quantiles.map((top, at) => top / 2 - quantiles[at - 1] / 2 || 1));
  const between = above.minus(1).plus(kept.over(2).minus(halfFoot).over(halfRise)).over(last);
  const onQuantile = above.pick(quantiles.map((value) => rankOf(value, quantiles)));
  return x.above(quantiles[last]).choose(1, kept.equals(above.pick(quantiles)).choose(onQuantile, between));
}

export const quantileTransformLowering: Lowering<Quantiles> = {
  apply(x, { quantiles, normal }) {
    if (quantiles.length === 0) return [of(0).withGapsOf(x)];
    const rank = rankFormula(x, quantiles);
    return [normal ? normalQuantileOf(rank).clamp(-REACH, REACH) : rank];
  },
  invert(y, { quantiles, normal }) {
    const last = quantiles.length - 1;
    if (last < 1) return of(quantiles[0] ?? Number.NaN);
    const isEnd = y.abs().above(REACH - 1e-6);
    const rank = normal ? isEnd.choose(y.above(0).asNumber(), normalCdfOf(y.clamp(-REACH, REACH))) : y;
    const position = rank.clamp(0, 1).times(last);
    const below = position.floor();
    const halfRise = below.pick(quantiles.map((foot, at) => (quantiles[at + 1] ?? foot) / 2 - foot / 2));
    return below.pick(quantiles).over(2).plus(position.minus(below).times(halfRise)).times(2);
  },
};
