import { defineKernel, is, levelsToNumbers, numberColumn, setting } from '../../src/contract/for-kernels.ts';
import { positionsOf } from '../categoric/vocabulary.ts';
import {
  fittedRowEstimates,
  outputCount,
  type Supervised,
  supervise,
  supervisedKernel,
  supervisedTypes,
  type Totals,
  targetParams,
  totalsOf,
} from './out-of-fold.ts';

interface Shrinkage {
  smoothing: number | 'auto';
  standardize: boolean;
}

interface TargetMeans extends Supervised, Shrinkage {
  levels: string[];
  outputs: { means: number[]; forGap: number; forUnseen: number }[];
}

const autoOrRows = is.either(is.oneOf('auto'), is.number(0));

const [LEAST_SMOOTHING, MOST_SMOOTHING] = [0.1, 100];

/** The variance within levels over that between them, as an analysis of variance estimates the two. */
function estimateSmoothing({ counts, sums }: Totals): number {
  let [rows, groups, squaredCounts, between] = [0, 0, 0, 0];
  for (let slot = 0; slot < counts.length; slot++) {
    if (counts[slot] === 0) continue;
    rows += counts[slot];
    groups++;
    squaredCounts += counts[slot] ** 2;
    between += sums[slot] ** 2 / counts[slot];
  }
  // The response is standardized, so its squares sum to rows - 1.
  const within = (rows - 1 - between) / (rows - groups);
  const amongLevels = (between - (groups - 1) * within) / (rows - squaredCounts / rows);
  if (rows === groups || groups < 2 || !(amongLevels > 0)) return MOST_SMOOTHING;
  return Math.max(LEAST_SMOOTHING, Math.min(MOST_SMOOTHING, within / amongLevels));
}

/** The estimate for each slot. One that holds no row gets the prior. */
export function shrunkMeans(totals: Totals, { smoothing, standardize }: Shrinkage): (slot: number) => number {
  const { prior, deviation, counts, sums } = totals;
  const weight = smoothing === 'auto' ? estimateSmoothing(totals) : smoothing;
  return (slot) => {
    const offset = counts[slot] > 0 ? sums[slot] / (counts[slot] + weight) : 0;
    return standardize ? offset : prior + offset * deviation;
  };
}

/** The label's mean among the rows of a level, drawn toward its mean among all rows. A gap counts as a level. */
export const targetMean = defineKernel({
  input: 'text',
  params: {
    smoothing: setting(autoOrRows, 'auto'),
    standardize: setting(is.boolean, false),
    ...targetParams,
  },
  learnsLevels: true,
  state: is.shape(
    {
      ...supervisedTypes,
      smoothing: autoOrRows,
      standardize: is.boolean,
      levels: is.texts,
      outputs: is.listOf(is.shape({ means: is.numbers, forGap: is.number(), forUnseen: is.number() })),
    },
    (state) =>
      state.outputs.length === outputCount(state) &&
      state.outputs.every(({ means }) => means.length === state.levels.length),
  ),
  fit(column, params, { target }): TargetMeans {
    const { supervised, responses } = supervise(target, params);
    const used = [...new Set(column.codes)].filter((code) => code >= 0);
    const outputs = responses.map((response) => {
      const estimate = shrunkMeans(totalsOf(column, response), params);
      const forUnseen = estimate(column.levels.length + 1);
      return { means: used.map((code) => estimate(code + 1)), forGap: estimate(0), forUnseen };
    });
    const { smoothing, standardize } = params;
    return { ...supervised, smoothing, standardize, levels: used.map((code) => column.levels[code]), outputs };
  },
  ...supervisedKernel,
  apply(column, state: TargetMeans, context) {
    const outOfFold = fittedRowEstimates(column, state, context, () => (totals) => shrunkMeans(totals, state));
    if (outOfFold) return outOfFold.map(numberColumn);
    const positions = positionsOf(state);
    return state.outputs.map(({ means, forGap, forUnseen }) =>
      levelsToNumbers(column, (level) => means[positions.get(level) ?? -1] ?? forUnseen, forGap),
    );
  },
});
