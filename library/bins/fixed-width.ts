import {
  checkLimit,
  type Extent,
  halfRange,
  is,
  isConstant,
  setting,
  summarize,
} from '../../src/contract/for-kernels.ts';
import type { Expr, Lowering } from '../../src/contract/lowering.ts';
import { defineBinning, type OneHotState, oneHotFormulas, oneHotOf, ordinalOf } from './binning.ts';
import { valueBetween } from './cuts.ts';

/** The cuts are worked out as they are needed, so a long run of empty bins costs nothing. */
interface Grid extends Extent {
  width: number;
  count: number;
}

/** Up to here, a 32-bit float holds every bin's number. */
const MOST_BINS = 2 ** 24;

const upperEnd = (bin: number, { min, width }: Grid): number => 2 * (min / 2 + (bin + 1) * (width / 2));

/** Bins of one width from the training minimum up. Values beyond the training range join the outer bins. */
const byWidth = defineBinning({
  params: { width: setting(is.positive, 1) },
  state: is.shape({ min: is.number(), max: is.number(), width: is.positive, count: is.integer(1) }),
  fit({ values }, { width }): Grid {
    const { min, max } = summarize(values);
    const count = isConstant({ min, max }) ? 1 : Math.max(1, Math.ceil(2 * (halfRange({ min, max }) / width)));
    checkLimit(
      `The number of bins of width ${width} from ${min} to ${max}`,
      count,
      MOST_BINS,
      'Set a greater width, or bin by powers of ten with pwr2.',
    );
    return { min, max, width, count };
  },
  count: ({ count }) => count,
  binOf(value, grid) {
    // Division can round across a cut, so it only finds the nearest cut, and a comparison settles the side.
    const nearest = Math.round(2 * ((value / 2 - grid.min / 2) / grid.width)) - 1;
    const bin = value <= upperEnd(nearest, grid) ? nearest : nearest + 1;
    return Math.max(0, Math.min(grid.count - 1, bin));
  },
  valueIn: (bin, grid) => valueBetween(bin === 0 ? -Infinity : upperEnd(bin - 1, grid), upperEnd(bin, grid), grid),
});

export const fixedWidthOneHot = oneHotOf(byWidth, { name: (stem, bin, { width }) => `${stem}_${width}_${bin}` });

export const fixedWidthOrdinal = ordinalOf(byWidth);

function binFormula(x: Expr, { min, width, count }: Grid): Expr {
  const cutsPassed = x
    .over(2)
    .minus(min / 2)
    .over(width)
    .times(2)
    .clamp(-1, count + 1)
    .round();
  const nearestCut = cutsPassed
    .times(width / 2)
    .plus(min / 2)
    .times(2);
  return cutsPassed.minus(x.atMost(nearestCut).asNumber()).clamp(0, count - 1);
}

export const fixedWidthOneHotLowering: Lowering<OneHotState<Grid>> = {
  apply: (x, state) => oneHotFormulas(binFormula(x, state.bins), state),
};

export const fixedWidthOrdinalLowering: Lowering<Grid> = { apply: (x, grid) => [binFormula(x, grid)] };
