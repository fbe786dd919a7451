import { normalQuantile, type Random } from '../../src/contract/for-kernels.ts';

/** The value below which a share of a distribution lies, at location 0 and scale 1. */
export type Quantile = (share: number) => number;

export const QUANTILES = {
  normal: normalQuantile,
  laplace: (share) => (share < 0.5 ? Math.log(2 * share) : -Math.log(2 * (1 - share))),
  uniform: (share) => share,
  exponential: (share) => -Math.log(1 - share),
} satisfies Record<string, Quantile>;

/** A stream may give 0, where a quantile is infinite. */
export const drawShare = (random: Random): number => random() || Number.EPSILON;
