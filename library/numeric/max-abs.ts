import { defineKernel, summarize } from '../../src/contract/for-kernels.ts';
import { scaler, scalingOf } from './scaling.ts';

/** `x / max(|x|)` */
export const maxAbs = defineKernel({
  input: 'number',
  params: {},
  fillsGaps: 'beforeApply',
  fit({ values }) {
    const summary = summarize(values);
    return scalingOf(0, Math.max(-summary.min, summary.max) / 2, summary);
  },
  ...scaler,
});
