import {
  asNumbers,
  defineKernel,
  distinctNumbers,
  is,
  isOnlyRounding,
  numberColumn,
  quantile,
  setting,
  sortedPresent,
} from '../../src/contract/for-kernels.ts';
import type { Lowering } from '../../src/contract/lowering.ts';
import { fitPrecision, type Precision, precisionTypes, roundFillsLowering, withRoundedFills } from './round-fills.ts';

export type Fences = [low: number, high: number];

/**
 * Tukey's fences, drawn in to whole numbers if all the values are whole. There are none for a flag, or where the
 * quartiles meet, since they would flatten the column.
 */
export function fencesOf(values: Float64Array, factor: number): Fences | null {
  const sorted = sortedPresent(values);
  const [min, max] = [quantile(sorted, 0.25), quantile(sorted, 0.75)];
  if (isOnlyRounding(max - min, { min, max }) || distinctNumbers(sorted, 2)) return null;
  const reach = factor * Math.min(max - min, Number.MAX_VALUE);
  const [low, high] = [Math.max(min - reach, -Number.MAX_VALUE), Math.min(max + reach, Number.MAX_VALUE)];
  if (sorted.every(Number.isInteger)) return [Math.ceil(low) + 0, Math.floor(high) + 0];
  // A fence ends up in the data, where 3.2 should not read 3.199999999999999.
  const tidied = (fence: number): number => {
    const short = Number(fence.toPrecision(14));
    return Math.abs(short - fence) < 1e-9 * (max - min) ? short : fence;
  };
  return [tidied(low), tidied(high)];
}

/** Moves each outlier to the nearer fence. */
export const winsorize = defineKernel({
  input: 'number',
  params: {
    outlierParam: setting(is.number(0), 1.5),
  },
  fillsGaps: 'beforeApply',
  state: is.shape({ ...precisionTypes, fences: is.nullOr(is.pair(is.number(), is.number())) }),
  fit: ({ values }, { outlierParam }) => ({ ...fitPrecision(values), fences: fencesOf(values, outlierParam) }),
  apply({ values }, state, { gaps }) {
    const [low, high] = state.fences ?? [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
    const kept = withRoundedFills(values, gaps, state);
    for (let row = 0; row < kept.length; row++) kept[row] = Math.max(low, Math.min(high, kept[row]));
    return [numberColumn(kept)];
  },
  invert: ([column]) => asNumbers(column),
});

export const winsorizeLowering: Lowering<Precision & { fences: Fences | null }> = {
  apply: (x, state, gaps) =>
    roundFillsLowering.apply(x, state, gaps).map((kept) => (state.fences ? kept.clamp(...state.fences) : kept)),
  invert: (y) => y,
  readsGaps: true,
};
