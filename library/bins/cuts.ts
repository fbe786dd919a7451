import { countBelow, type Extent, is, partWay, saturate } from '../../src/contract/for-kernels.ts';
import { cutsBelow, type Lowering } from '../../src/contract/lowering.ts';
import { type OneHotState, oneHotFormulas } from './binning.ts';

/** Bins between rising cuts, each holding its upper end. The extent is that of the training values. */
export interface Cuts extends Extent {
  cuts: number[];
}

export const cutTypes = { min: is.number(), max: is.number(), cuts: is.numbers };

/** A value above `lower` and at most `upper`: the middle of the part that the training values span, if any. */
export function valueBetween(lower: number, upper: number, { min, max }: Extent): number {
  const [from, to] = [Math.max(lower, min), Math.min(upper, max)];
  const middle = partWay(0.5, from, to);
  if (from <= to && middle > lower) return middle;
  if (Number.isFinite(lower) && Number.isFinite(upper)) {
    const halfway = partWay(0.5, lower, upper);
    return halfway > lower ? halfway : upper;
  }
  return Number.isFinite(upper) ? upper : saturate(lower + Math.max(1, Math.abs(lower) / 1000));
}

/** The members of a binning by cuts whose first and last bins are open-ended. */
export const betweenCuts = {
  state: is.shape(cutTypes),
  count: ({ cuts }: Cuts): number => cuts.length + 1,
  binOf: (value: number, { cuts }: Cuts): number => countBelow(cuts, value),
  valueIn: (bin: number, bins: Cuts): number =>
    valueBetween(bins.cuts[bin - 1] ?? -Infinity, bins.cuts[bin] ?? Infinity, bins),
};

export const cutsOneHotLowering: Lowering<OneHotState<Cuts>> = {
  apply: (x, state) => oneHotFormulas(cutsBelow(state.bins.cuts, x), state),
};

export const cutsOrdinalLowering: Lowering<Cuts> = { apply: (x, { cuts }) => [cutsBelow(cuts, x)] };
