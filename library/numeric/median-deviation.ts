import { defineKernel, is, medianAbsoluteDeviation, setting, summarize } from '../../src/contract/for-kernels.ts';
import { scaler, scalingOf } from './scaling.ts';

/** `(x - center) / median absolute deviation` */
export const medianDeviation = defineKernel({
  input: 'number',
  params: { center: setting(is.oneOf('mean', 'max'), 'mean') },
  fit({ values }, { center }) {
    const summary = summarize(values);
    return scalingOf(summary[center], medianAbsoluteDeviation(values) / 2, summary);
  },
  ...scaler,
});
