// What the encodings that learn from the label share: its numeric forms, its totals by level, and the folds.
import {
  type ApplyContext,
  asNumbers,
  asText,
  compareText,
  type FitContext,
  is,
  levelsToNumbers,
  MungeError,
  type Naming,
  permutation,
  plural,
  type Random,
  type Role,
  setting,
  show,
  summarize,
  type TextColumn,
  type ValuesOf,
} from '../../src/contract/for-kernels.ts';
import { countLevels, sortByFrequency } from '../categoric/vocabulary.ts';

export type Target = NonNullable<FitContext['target']>;

export const TARGET_TYPES = ['auto', 'binary', 'multiclass', 'continuous'] as const;

export const targetParams = {
  folds: setting(is.integer(2, 100), 5),
  targetType: setting(is.oneOf(...TARGET_TYPES), 'auto'),
  maxClasses: setting(is.integer(1), 20),
};

export interface Supervised {
  folds: number;
  /** The classes whose shares are estimated, or null for the mean of a continuous label. */
  classes: string[] | null;
}

export const supervisedTypes = { folds: targetParams.folds.type, classes: is.nullOr(is.texts) };

export const outputCount = ({ classes }: Supervised): number => classes?.length ?? 1;

function classesOf(target: Target, { targetType, maxClasses }: ValuesOf<typeof targetParams>): string[] | null {
  const refuse = (fact: string): never => {
    throw new MungeError('INVALID_PARAMETER', `targetType is ${show(targetType)}, but the label ${fact}. Use "auto".`);
  };
  if (targetType === 'auto' && target.kind === 'number') return null;
  if (targetType === 'continuous')
    return asNumbers(target).values.includes(Number.NaN) ? refuse('is not numeric') : null;
  const counts = countLevels(asText(target));
  const classes = sortByFrequency([...counts.keys()], counts, false);
  const inOrder = (a: string, b: string): number => Number(a) - Number(b) || compareText(a, b);
  if (classes.length <= 2 && targetType !== 'multiclass') return classes.sort(inOrder).slice(-1);
  return targetType === 'binary'
    ? refuse(`has ${plural(classes.length, 'value')}`)
    : classes.slice(0, maxClasses).sort(inOrder);
}

/** The label as one array for each output. */
export function responsesOf(target: Target, { classes }: Pick<Supervised, 'classes'>): Float64Array[] {
  if (!classes) return [asNumbers(target).values];
  const text = asText(target);
  return classes.map((name) => levelsToNumbers(text, (level) => Number(level === name)).values);
}

export function supervise(
  target: Target | undefined,
  params: ValuesOf<typeof targetParams>,
): { supervised: Supervised; responses: Float64Array[] } {
  if (!target) {
    throw new MungeError(
      'INVALID_OPTION',
      'This category learns from a label, and there is none to learn from. Give it to a feature, and name the label in labelsColumn (--label).',
    );
  }
  const supervised = { folds: params.folds, classes: classesOf(target, params) };
  return { supervised, responses: responsesOf(target, supervised) };
}

/** The members of a kernel whose state is `Supervised`. */
export const supervisedKernel = {
  names: ({ classes }: Supervised, { stem }: Naming): string[] =>
    !classes || classes.length === 1 ? [stem] : classes.map((name) => `${stem}_${name}`),
  needsRows: (_: Supervised, role: Role): boolean => role === 'train',
};

/** A response, in standard deviations from its mean, totalled by level. Slot 0 is the gaps, and slot `code + 1` a level. */
export interface Totals {
  prior: number;
  deviation: number;
  counts: Float64Array;
  sums: Float64Array;
}

/** Rows whose response is `NaN` take no part. */
export function totalsOf({ codes, levels }: TextColumn, response: Float64Array): Totals {
  const { mean: prior, deviation } = summarize(response);
  const counts = new Float64Array(levels.length + 1);
  const sums = new Float64Array(counts.length);
  for (let row = 0; row < codes.length; row++) {
    if (Number.isNaN(response[row])) continue;
    counts[codes[row] + 1]++;
    if (deviation > 0) sums[codes[row] + 1] += response[row] / deviation - prior / deviation;
  }
  return { prior, deviation, counts, sums };
}

/** Learns from some rows' totals, and returns the estimate for each slot. */
export type Learner = (totals: Totals) => (slot: number) => number;

/** Each row's estimate by a learner that saw no label of the row's fold. */
export function crossFit(
  column: TextColumn,
  responses: readonly Float64Array[],
  folds: number,
  random: Random,
  learn: Learner,
): Float64Array[] {
  const { codes } = column;
  const order = permutation(codes.length, random);
  return responses.map((response) => {
    const estimates = new Float64Array(codes.length);
    for (let fold = 0; fold < Math.min(folds, codes.length); fold++) {
      const others = response.slice();
      for (let at = fold; at < order.length; at += folds) others[order[at]] = Number.NaN;
      const estimate = learn(totalsOf(column, others));
      const known = new Float64Array(column.levels.length + 1).fill(Number.NaN);
      for (let at = fold; at < order.length; at += folds) {
        const slot = codes[order[at]] + 1;
        if (Number.isNaN(known[slot])) known[slot] = estimate(slot);
        estimates[order[at]] = known[slot];
      }
    }
    return estimates;
  });
}

/** The out-of-fold estimates, if these are the fitted rows. */
export const fittedRowEstimates = (
  column: TextColumn,
  state: Supervised,
  { target, random }: ApplyContext,
  learner: () => Learner,
): Float64Array[] | undefined => target && crossFit(column, responsesOf(target, state), state.folds, random, learner());
