import { defineKernel, halfRange } from '../../src/contract/for-kernels.ts';
import { boundParams } from './bounds.ts';
import { scaler, scalingOf, stretchParams, summarizeClipped } from './scaling.ts';

/** `(x - mean) / (max - min)` */
export const meanRange = defineKernel({
  input: 'number',
  params: { ...boundParams, ...stretchParams },
  fillsGaps: 'afterApply',
  fit(column, params) {
    const { bounds, summary } = summarizeClipped(column, params);
    return scalingOf(summary.mean, halfRange(summary), summary, bounds, params);
  },
  ...scaler,
});
