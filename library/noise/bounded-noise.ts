// Noise that shrinks towards the ends of a range, so that it pushes no value out.
import {
  type ApplyContext,
  asNumbers,
  type FitContext,
  is,
  type NumberColumn,
  present,
  setting,
  summarize,
  type ValuesOf,
} from '../../src/contract/for-kernels.ts';
import type { Lowering } from '../../src/contract/lowering.ts';
import { fitRetainSign, retainSignParams } from '../numeric/retain-sign.ts';
import { type Scaling, scale, scaler, scalerLowering } from '../numeric/scaling.ts';
import {
  fitPerturbation,
  type Noise,
  type Perturbation,
  perturb,
  perturbationParams,
  perturbationTypes,
  scalesEachSegment,
} from './perturbation.ts';
import type { Sampled } from './sampled.ts';
import { defineNoise } from './schedule.ts';

const boundedParams = {
  ...perturbationParams,
  sigma: { ...perturbationParams.sigma, fallback: 0.03 as Sampled },
  testSigma: { ...perturbationParams.testSigma, fallback: 0.02 as Sampled | null },
  noiseScalingBiasOffset: setting(is.boolean, true),
};

interface Range {
  min: number;
  max: number;
}

interface BoundedNoise extends Perturbation, Range {
  /** The mean share that training values keep of a negative draw and of a positive one, if bias is to be offset. */
  kept: [down: number, up: number] | null;
}

const boundedTypes = {
  ...perturbationTypes,
  min: is.number(),
  max: is.number(),
  kept: is.nullOr(is.pair(is.number(), is.number())),
};

const clamp = (value: number, min: number, max: number): number => Math.max(min, Math.min(max, value));

/** A draw is cut to half the range, and kept whole where there is that much room in its direction. */
const cut = (amount: number): number => clamp(amount, -0.5, 0.5);

const keptShare = (room: number, { min, max }: Range): number =>
  max > min ? clamp((2 * room) / (max - min), 0, 1) : 0;

function fitBounded(
  column: NumberColumn,
  range: Range,
  params: ValuesOf<typeof boundedParams>,
  context: FitContext,
): BoundedNoise {
  const { min, max } = range;
  const values = present(column.values);
  const meanKept = (roomOf: (value: number) => number): number =>
    summarize(values.map((value) => keptShare(roomOf(value), range))).mean;
  return {
    ...fitPerturbation(column, params, context),
    min,
    max,
    kept: params.noiseScalingBiasOffset ? [meanKept((value) => value - min), meanKept((value) => max - value)] : null,
  };
}

const QUANTILE_COUNT = 200;
const HALVINGS = 24;

/** The shift that gives the noise the mean that it would have if the values lay evenly about the middle. */
function biasOffset({ quantile, isOneSided }: Noise, kept: BoundedNoise['kept']): number {
  // Values that all lie at one end can move only one way, and no shift short of silence would balance that.
  if (isOneSided || !kept || kept.includes(0)) return 0;
  const [down, up] = kept;
  const draws = Float64Array.from({ length: QUANTILE_COUNT }, (_, i) => quantile((i + 0.5) / QUANTILE_COUNT));
  const wanted = draws.reduce((sum, draw) => sum + (cut(draw) * (down + up)) / 2, 0);
  let high = Math.min(1, Math.abs(draws[0]) + Math.abs(draws[QUANTILE_COUNT - 1]));
  let low = -high;
  for (let halving = 0; halving < HALVINGS; halving++) {
    const shift = (low + high) / 2;
    let total = 0;
    for (const draw of draws) total += cut(draw + shift) * (draw + shift < 0 ? down : up);
    if (total < wanted) low = shift;
    else high = shift;
  }
  return (low + high) / 2;
}

function perturbWithin(column: NumberColumn, state: BoundedNoise, context: ApplyContext): NumberColumn {
  const { min, max, kept } = state;
  return perturb(column, state, context, {
    shift: (noise) => biasOffset(noise, kept),
    add(value, amount) {
      const moved = value + cut(amount) * (max - min) * keptShare(amount < 0 ? value - min : max - value, state);
      return clamp(moved, Math.min(min, value), Math.max(max, value));
    },
  });
}

/** For values that are already scaled to the range 0 to 1. */
export const unitRangeNoise = defineNoise({
  input: 'number',
  params: boundedParams,
  state: is.shape(boundedTypes, scalesEachSegment),
  fit: (column, params, context) => fitBounded(column, { min: 0, max: 1 }, params, context),
  apply: (column, state, context) => [perturbWithin(column, state, context)],
  invert: ([column]) => asNumbers(column),
});

/** Scales as `retainSign` does, and keeps the noise within the scaled training range. */
export const retainSignNoise = defineNoise({
  input: 'number',
  params: { ...retainSignParams, ...boundedParams },
  fillsGaps: 'afterApply',
  state: is.shape({ ...boundedTypes, scaling: scaler.state }, scalesEachSegment),
  fit(column, params, context) {
    const scaling = fitRetainSign(column, params);
    const scaled = scale(column, scaling);
    return { ...fitBounded(scaled, summarize(scaled.values), params, context), scaling };
  },
  apply: (column, state, context) => [perturbWithin(scale(column, state.scaling), state, context)],
  invert: (columns, { scaling }) => scaler.invert(columns, scaling),
  lossless: ({ scaling }) => scaler.lossless(scaling),
});

export const retainSignNoiseLowering: Lowering<{ scaling: Scaling }> = {
  apply: (x, { scaling }, gaps) => scalerLowering.apply(x, scaling, gaps),
  invert: (y, { scaling }) => scalerLowering.invert(y, scaling),
};
