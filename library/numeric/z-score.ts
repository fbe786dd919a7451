import { defineKernel, is, setting } from '../../src/contract/for-kernels.ts';
import { boundParams } from './bounds.ts';
import { type Scaling, scale, scaler, scalingOf, scalingTypes, stretchParams, summarizeClipped } from './scaling.ts';

interface ZScore extends Scaling {
  absZero: boolean;
}

/** `(x - mean) / standard deviation` */
export const zScore = defineKernel({
  input: 'number',
  params: {
    ...boundParams,
    ...stretchParams,
    absZero: setting(is.boolean, true),
  },
  fillsGaps: 'afterApply',
  fit(column, params): ZScore {
    const { bounds, summary } = summarizeClipped(column, params);
    return { ...scalingOf(summary.mean, summary.deviation / 2, summary, bounds, params), absZero: params.absZero };
  },
  ...scaler,
  state: is.shape({ ...scalingTypes, absZero: is.boolean }),
  apply: (column, state: ZScore) => [scale(column, state, state.absZero ? 0 : -0)],
});
