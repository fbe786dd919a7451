import { asNumbers, decimalPlaces, defineKernel, is, numberColumn } from '../../src/contract/for-kernels.ts';
import { type Lowering, roundedToEven } from '../../src/contract/lowering.ts';

export interface Precision {
  /** The most decimal places in training, or null if there were many. */
  decimals: number | null;
}

export const precisionTypes = { decimals: is.nullOr(is.integer(0)) };

export const fitPrecision = (values: Float64Array): Precision => ({ decimals: decimalPlaces(values) ?? null });

/** A copy in which the values that stand in gaps are rounded, with halves going to the even digit. */
export function withRoundedFills(values: Float64Array, gaps: Uint8Array, { decimals }: Precision): Float64Array {
  const rounded = values.slice();
  if (decimals === null) return rounded;
  const scale = 10 ** decimals;
  for (let row = gaps.indexOf(1); row >= 0; row = gaps.indexOf(1, row + 1)) {
    const steps = values[row] * scale;
    if (!Number.isFinite(steps)) continue;
    rounded[row] = (Math.abs(steps % 1) === 0.5 ? 2 * Math.round(steps / 2) : Math.round(steps)) / scale + 0;
  }
  return rounded;
}

/** Numbers as they are. What fills a gap gets no more decimal places than the training values have. */
export const roundFills = defineKernel({
  input: 'number',
  params: {},
  fillsGaps: 'beforeApply',
  state: is.shape(precisionTypes),
  fit: ({ values }) => fitPrecision(values),
  apply: ({ values }, precision, { gaps }) => [numberColumn(withRoundedFills(values, gaps, precision))],
  invert: ([column]) => asNumbers(column),
  lossless: true,
});

export const roundFillsLowering: Lowering<Precision> = {
  apply: (x, { decimals }, gaps) => [
    decimals === null ? x : gaps.choose(roundedToEven(x.keepIf(gaps).times(10 ** decimals)).over(10 ** decimals), x),
  ],
  invert: (y) => y,
  readsGaps: true,
};
