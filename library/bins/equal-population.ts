import {
  countBelow,
  countUpTo,
  is,
  isConstant,
  LIMITS,
  quantile,
  setting,
  sortedPresent,
} from '../../src/contract/for-kernels.ts';
import { defineBinning, everyBin, oneHotOf, ordinalOf } from './binning.ts';
import { betweenCuts, type Cuts } from './cuts.ts';

/** Rounds half to even, to so many decimals or, below 1, to so many significant digits. */
function roundCut(cut: number, digits: number): number {
  const leadingZeros = cut !== 0 && Math.abs(cut) < 1 ? -Math.floor(Math.log10(Math.abs(cut))) - 1 : 0;
  const unit = 10 ** (digits + leadingZeros);
  const scaled = cut * unit;
  if (!(Math.abs(scaled) < Number.MAX_SAFE_INTEGER)) return cut;
  return (Math.abs(scaled % 1) === 0.5 ? 2 * Math.round(scaled / 2) : Math.round(scaled)) / unit;
}

/** Cuts are rounded as pandas rounds them: to three digits, or as many more as keep the edges apart. */
function digitsFor(edges: readonly number[]): number {
  let digits = 3;
  while (digits < 20 && new Set(edges.map((edge) => roundCut(edge, digits))).size < edges.length) digits++;
  return digits;
}

/** Cuts at even quantiles, less those that would leave a bin empty. */
export function quantileCuts(values: Float64Array, bincount: number): Cuts {
  const sorted = sortedPresent(values);
  const [min, max] = [quantile(sorted, 0), quantile(sorted, 1)];
  if (isConstant({ min, max })) return { min, max, cuts: [] };
  const edges = [...everyBin(bincount).map((bin) => quantile(sorted, bin * (1 / bincount))), max];
  // A value that spans a whole quantile gets a bin of its own, by a second cut at the value before it.
  const tied = edges.filter((edge, at) => edge === edges[at + 1]);
  const beforeTied = tied.flatMap((value) => sorted[countBelow(sorted, value) - 1] ?? []);
  const candidates = [...new Set([...edges.slice(1), ...beforeTied])].sort((a, b) => a - b);
  const cuts = candidates.filter((cut, at) => countUpTo(sorted, cut) < countUpTo(sorted, candidates[at + 1] ?? max));
  if (tied.length > 0) return { min, max, cuts };
  const digits = digitsFor(edges);
  return { min, max, cuts: cuts.map((cut) => roundCut(cut, digits)) };
}

const byPopulation = defineBinning({
  params: { bincount: setting(is.integer(1, LIMITS.transformWidth), 5) },
  fillsGaps: 'beforeApply',
  fit: ({ values }, { bincount }) => quantileCuts(values, bincount),
  ...betweenCuts,
});

export const equalPopulationOneHot = oneHotOf(byPopulation);

export const equalPopulationOrdinal = ordinalOf(byPopulation);
