import { is, MungeError, partWay, setting, show, summarize } from '../../src/contract/for-kernels.ts';
import { cutsBelow, type Expr, type Lowering } from '../../src/contract/lowering.ts';
import { defineBinning, type OneHotState, oneHotFormulas, oneHotOf, ordinalOf } from './binning.ts';
import { betweenCuts, type Cuts, cutTypes } from './cuts.ts';

type Boundaries = readonly number[] | { fractions: readonly number[] } | ReadonlySet<number>;

const rises = (value: unknown): boolean =>
  is.numbers.accepts(value) && value.length > 0 && value.every((cut, at) => at === 0 || cut > value[at - 1]);

export const boundaries = is.type<Boundaries>(
  'a list of rising numbers, or { fractions: [...] } with shares of the training range',
  (value) => {
    if (value instanceof Set) return value.size > 0 && is.numbers.accepts([...value]);
    if (!is.record.accepts(value)) return rises(value);
    return Object.keys(value).length === 1 && is.numbers.accepts(value.fractions) && value.fractions.length > 0;
  },
);

export function statedCuts(values: Float64Array, buckets: Boundaries): Cuts {
  const { min, max } = summarize(values);
  if ('length' in buckets) return { min, max, cuts: [...buckets] };
  const fractions = [...new Set('fractions' in buckets ? buckets.fractions : buckets)].sort((a, b) => a - b);
  return { min, max, cuts: fractions.map((share) => partWay(share, min, max)) };
}

interface Buckets extends Cuts {
  bounded: boolean;
}

const count = ({ cuts, bounded }: Buckets): number => cuts.length + (bounded ? -1 : 1);

/** Bins between boundaries that the user states. */
const byBoundaries = defineBinning({
  params: {
    buckets: setting(boundaries, [0, 1, 2]),
    bounded: setting(is.boolean, false),
  },
  state: is.shape({ ...cutTypes, bounded: is.boolean }, (bins) => count(bins) > 0),
  fit({ values }, { buckets, bounded }): Buckets {
    const bins = { ...statedCuts(values, buckets), bounded };
    if (count(bins) > 0) return bins;
    throw new MungeError(
      'INVALID_PARAMETER',
      `The parameter buckets is ${show(buckets)}, which bounds no bucket. Give at least two boundaries.`,
    );
  },
  count,
  binOf(value, bins) {
    const bin = betweenCuts.binOf(value, bins) - Number(bins.bounded);
    return bin >= 0 && bin < count(bins) ? bin : Number.NaN;
  },
  valueIn: (bin, bins) => betweenCuts.valueIn(bin + Number(bins.bounded), bins),
});

export const bucketOneHot = oneHotOf(byBoundaries);

export const bucketOrdinal = ordinalOf(byBoundaries, count);

function binFormula(x: Expr, bins: Buckets): Expr {
  const bin = cutsBelow(bins.cuts, x).minus(Number(bins.bounded));
  return bins.bounded ? bin.keepIf(bin.atLeast(0).and(bin.below(count(bins)))) : bin;
}

export const bucketOneHotLowering: Lowering<OneHotState<Buckets>> = {
  apply: (x, state) => oneHotFormulas(binFormula(x, state.bins), state),
};

export const bucketOrdinalLowering: Lowering<Buckets> = {
  apply: (x, bins) => [binFormula(x, bins).orElse(count(bins))],
};
