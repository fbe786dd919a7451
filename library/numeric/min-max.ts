import {
  defineKernel,
  halfRange,
  is,
  MungeError,
  quantile,
  setting,
  sortedPresent,
} from '../../src/contract/for-kernels.ts';
import { boundParams } from './bounds.ts';
import { scaler, scalingOf, summarizeClipped } from './scaling.ts';

/** `(x - min) / (max - min)` */
export const minMax = defineKernel({
  input: 'number',
  params: boundParams,
  fillsGaps: 'beforeApply',
  fit(column, params) {
    const { bounds, summary } = summarizeClipped(column, params);
    return scalingOf(summary.min, halfRange(summary), summary, bounds);
  },
  ...scaler,
});

/** As `minMax`, with two quantiles for the ends, and clipped to them. */
export const quantileMinMax = defineKernel({
  input: 'number',
  params: {
    qmin: setting(is.number(0, 1), 0.01),
    qmax: setting(is.number(0, 1), 0.99),
  },
  fillsGaps: 'afterApply',
  fit({ values }, { qmin, qmax }) {
    if (qmin >= qmax) {
      throw new MungeError('INVALID_PARAMETER', `qmin is ${qmin} and qmax is ${qmax}. Make qmin the lesser.`);
    }
    const sorted = sortedPresent(values);
    const extent = { min: quantile(sorted, qmin), max: quantile(sorted, qmax) };
    return scalingOf(extent.min, halfRange(extent), extent, { floor: extent.min, cap: extent.max });
  },
  ...scaler,
});
