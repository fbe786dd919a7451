import {
  asNumbers,
  defineKernel,
  is,
  isOnlyRounding,
  mapNumbers,
  quantile,
  setting,
  sortedPresent,
} from '../../src/contract/for-kernels.ts';
import { type Lowering, of, saturated } from '../../src/contract/lowering.ts';

export interface RobustScale {
  median: number;
  /** Half, because the whole range of finite values may be too great for a double. */
  halfSpread: number;
  bend: number;
}

export const robustScaleState = is.shape({ median: is.number(), halfSpread: is.positive, bend: is.positive });

/** The tails between which the spread is taken. Where most values tie, a later pair serves. */
const TAILS = [0.25, 0.05, 0.01, 0];

export function fitRobustScale(values: Float64Array, bend: number): RobustScale {
  const sorted = sortedPresent(values);
  const median = quantile(sorted, 0.5);
  const halfSpreads = TAILS.map((tail) => quantile(sorted, 1 - tail) / 2 - quantile(sorted, tail) / 2);
  const halfSpread = halfSpreads.find((half) => !isOnlyRounding(2 * half, { min: median, max: median })) ?? 0.5;
  return { median, halfSpread, bend };
}

const finite = (value: number): number => Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value));

export const scaleRobustly = (value: number, { median, halfSpread, bend }: RobustScale): number =>
  bend * Math.asinh(finite((value / 2 - median / 2) / halfSpread / bend));

export const unscaleRobustly = (scaled: number, { median, halfSpread, bend }: RobustScale): number =>
  finite(2 * (Math.sinh(scaled / bend) * bend * halfSpread + median / 2));

/** `(x - median) / interquartile range`, nearly straight in the middle and logarithmic in the tails. */
export const robustScale = defineKernel({
  input: 'number',
  params: {
    bend: setting(is.positive, 2),
  },
  fillsGaps: 'beforeApply',
  state: robustScaleState,
  fit: ({ values }, { bend }) => fitRobustScale(values, bend),
  apply: (column, state) => [mapNumbers(column, (value) => scaleRobustly(value, state))],
  invert: ([column], state) => mapNumbers(asNumbers(column), (scaled) => unscaleRobustly(scaled, state)),
  lossless: true,
});

export const robustScaleLowering: Lowering<RobustScale> = {
  apply: (x, { median, halfSpread, bend }) => [
    saturated(
      x
        .over(2)
        .minus(median / 2)
        .over(halfSpread)
        .over(bend),
    )
      .call('asinh')
      .times(bend),
  ],
  invert(y, { median, halfSpread, bend }) {
    const growth = y.over(bend).call('exp');
    const sinh = growth.minus(of(1).over(growth)).over(2);
    return saturated(
      sinh
        .times(bend)
        .times(halfSpread)
        .plus(median / 2)
        .times(2),
    );
  },
};
