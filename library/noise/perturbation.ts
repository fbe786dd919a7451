// How much is added to a number: what the unbounded and the bounded noise share.
import {
  type ApplyContext,
  type FitContext,
  GAP,
  is,
  isOnlyRounding,
  type NumberColumn,
  numberColumn,
  setting,
  summarize,
  type ValuesOf,
} from '../../src/contract/for-kernels.ts';
import { drawShare, QUANTILES, type Quantile } from './distributions.ts';
import { type Sampled, sample, sampled } from './sampled.ts';
import {
  fitSchedule,
  orAsInTraining,
  pickRows,
  type Schedule,
  savedSchedule,
  scheduled,
  scheduleParams,
} from './schedule.ts';
import {
  fitSegments,
  protectedFeature,
  rowsBySegment,
  type Segments,
  savedSegments,
  segmentOfRows,
} from './segments.ts';

type Family = 'normal' | 'laplace' | 'uniform';
type Shape = Family | `${'abs' | 'negabs'}_${Family}`;

const FAMILIES: readonly Family[] = ['normal', 'laplace', 'uniform'];
const shape = is.oneOf(
  ...['', 'abs_', 'negabs_'].flatMap((side) => FAMILIES.map((family) => (side + family) as Shape)),
);

export const perturbationParams = {
  ...scheduleParams,
  testFlipProb: { ...scheduleParams.testFlipProb, fallback: null as Sampled | null },
  noisedistribution: setting(shape, 'normal'),
  mu: setting(sampled(), 0),
  sigma: setting(sampled(0), 0.06),
  testNoisedistribution: setting(orAsInTraining(shape), null),
  testMu: setting(orAsInTraining(sampled()), null),
  testSigma: setting(orAsInTraining(sampled(0)), 0.03),
  protectedFeature,
};

export interface Perturbation {
  schedule: Schedule<{ shape: Shape; mu: Sampled; sigma: Sampled }>;
  segments: Segments | null;
  /** Each segment's standard deviation, over that of the whole column. */
  segmentScales: number[];
}

export const perturbationTypes = {
  schedule: savedSchedule({ shape, mu: sampled(), sigma: sampled() }),
  segments: savedSegments,
  segmentScales: is.numbers,
};

export const scalesEachSegment = ({ segments, segmentScales }: Perturbation): boolean =>
  segmentScales.length === (segments?.levels.length ?? 0);

export function fitPerturbation(
  { values }: NumberColumn,
  params: ValuesOf<typeof perturbationParams>,
  context: FitContext,
): Perturbation {
  const schedule = fitSchedule(params, context, (settle) => {
    const train = { shape: params.noisedistribution, mu: settle(params.mu), sigma: settle(params.sigma) };
    const test = {
      shape: params.testNoisedistribution ?? train.shape,
      mu: settle(params.testMu ?? train.mu),
      sigma: settle(params.testSigma ?? train.sigma),
    };
    return { train, test };
  });
  const segments = fitSegments(params.protectedFeature, context);
  if (!segments) return { schedule, segments, segmentScales: [] };
  const whole = summarize(values);
  const segmentScales = rowsBySegment(segments, segmentOfRows(segments, context)).map((rows) => {
    const { count, deviation } = summarize(Float64Array.from(rows, (row) => values[row]));
    return count < 2 || isOnlyRounding(whole.deviation, whole) ? 1 : deviation / whole.deviation;
  });
  return { schedule, segments, segmentScales };
}

/** The noise of one call. */
export interface Noise {
  quantile: Quantile;
  isOneSided: boolean;
}

function noiseOf(shape: Shape, mu: number, sigma: number): Noise {
  const family = shape.slice(shape.indexOf('_') + 1) as Family;
  const twoSided: Quantile =
    family === 'uniform' ? (share) => (2 * share - 1) * (sigma - mu) : (share) => mu + sigma * QUANTILES[family](share);
  if (shape === family) return { quantile: twoSided, isOneSided: false };
  const sign = shape.startsWith('abs') ? 1 : -1;
  return { quantile: (share) => sign * Math.abs(twoSided(share)), isOneSided: true };
}

export interface Injection {
  /** Multiplies sigma. */
  unit?: number;
  /** What is added to every draw of this noise. */
  shift?(noise: Noise): number;
  add(value: number, amount: number): number;
}

export function perturb(
  column: NumberColumn,
  { schedule, segments, segmentScales }: Perturbation,
  context: ApplyContext,
  { unit = 1, shift, add }: Injection,
): NumberColumn {
  const settings = scheduled(schedule, context);
  if (!settings) return column;
  const { random } = context;
  const segmentOf = segments && segmentOfRows(segments, context);
  const noise = noiseOf(
    settings.shape,
    sample(settings.mu, random),
    unit * Math.max(0, sample(settings.sigma, random)),
  );
  const rows = pickRows(column.values.length, settings.flipProb, random);
  if (rows.length === 0) return column;
  const offset = shift?.(noise) ?? 0;
  const values = column.values.slice();
  for (const row of rows) {
    const scale = segmentOf && segmentOf[row] !== GAP ? segmentScales[segmentOf[row]] : 1;
    values[row] = add(values[row], scale * (noise.quantile(drawShare(random)) + offset));
  }
  return numberColumn(values);
}
