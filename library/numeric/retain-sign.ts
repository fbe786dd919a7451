import {
  defineKernel,
  halfRange,
  is,
  medianAbsoluteDeviation,
  type NumberColumn,
  setting,
  summarize,
  type ValuesOf,
} from '../../src/contract/for-kernels.ts';
import { boundParams, clip, fitBounds } from './bounds.ts';
import { type Scaling, scaler, scalingOf, stretchParams } from './scaling.ts';

export const retainSignParams = {
  ...boundParams,
  ...stretchParams,
  divisor: setting(is.oneOf('minmax', 'std', 'mad'), 'minmax'),
};

/** The center is the point of the clipped training range nearest to 0. The spread is measured before clipping. */
export function fitRetainSign({ values }: NumberColumn, params: ValuesOf<typeof retainSignParams>): Scaling {
  const summary = summarize(values);
  const bounds = fitBounds(summary, params);
  const center = clip(0, { floor: clip(summary.min, bounds), cap: clip(summary.max, bounds) });
  const halfSpreads = {
    minmax: () => halfRange(summary),
    std: () => summary.deviation / 2,
    mad: () => medianAbsoluteDeviation(values) / 2,
  };
  return scalingOf(center, halfSpreads[params.divisor](), summary, bounds, params);
}

/** Scales so that no training value changes its sign. */
export const retainSign = defineKernel({
  input: 'number',
  params: retainSignParams,
  fillsGaps: 'afterApply',
  fit: fitRetainSign,
  ...scaler,
});
