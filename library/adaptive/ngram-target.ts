import {
  defineKernel,
  is,
  numberColumn,
  type Random,
  setting,
  type TextColumn,
} from '../../src/contract/for-kernels.ts';
import {
  addScaled,
  dot,
  fitsVocabulary,
  fitVocabulary,
  project,
  rounded,
  type SparseVector,
  sampleLevels,
  savedVocabulary,
  type Vocabulary,
  vectorOf,
} from './ngrams.ts';
import {
  fittedRowEstimates,
  type Learner,
  outputCount,
  type Supervised,
  supervise,
  supervisedKernel,
  supervisedTypes,
  type Totals,
  targetParams,
  totalsOf,
} from './out-of-fold.ts';

interface Regression {
  vocabulary: Vocabulary;
  penalty: number;
}

interface NgramTarget extends Supervised, Regression {
  weights: number[][];
}

const PASSES = 8;

const vectorsOf = ({ levels }: TextColumn, sample: readonly number[], vocabulary: Vocabulary) =>
  new Map(sample.map((code) => [code + 1, vectorOf(levels[code], vocabulary)]));

/** Ridge regression by coordinate descent on its dual, with one equation for each level, weighted by its rows. */
function ridge(vectors: ReadonlyMap<number, SparseVector>, { counts, sums }: Totals, model: Regression): Float64Array {
  const weights = new Float64Array(model.vocabulary.hashes.length);
  const duals = new Float64Array(counts.length);
  for (let pass = 0; pass < PASSES; pass++) {
    for (const [slot, vector] of vectors) {
      if (counts[slot] === 0) continue;
      const slack = model.penalty / counts[slot];
      const step = (sums[slot] / counts[slot] - dot(vector, weights) - slack * duals[slot]) / (1 + slack);
      duals[slot] += step;
      addScaled(weights, vector, step);
    }
  }
  return weights;
}

export function ngramLearner(column: TextColumn, model: Regression, random: Random): Learner {
  const vectors = vectorsOf(column, sampleLevels(column, random), model.vocabulary);
  return (totals) => {
    const weights = ridge(vectors, totals, model);
    return (slot) =>
      slot === 0 ? 0 : dot(vectors.get(slot) ?? vectorOf(column.levels[slot - 1], model.vocabulary), weights);
  };
}

/** The label, in standard deviations from its mean, as a ridge regression on character n-grams estimates it. */
export const ngramTarget = defineKernel({
  input: 'text',
  params: {
    penalty: setting(is.positive, 1.5),
    maxNgrams: setting(is.integer(1, 100_000), 8192),
    ...targetParams,
  },
  state: is.shape(
    { ...supervisedTypes, vocabulary: savedVocabulary, penalty: is.positive, weights: is.listOf(is.numbers) },
    (state) => state.weights.length === outputCount(state) && fitsVocabulary(state.weights, state.vocabulary),
  ),
  fit(column, params, { target, random }): NgramTarget {
    const { supervised, responses } = supervise(target, params);
    const sample = sampleLevels(column, random);
    const model = { vocabulary: fitVocabulary(column, sample, params.maxNgrams), penalty: params.penalty };
    const vectors = vectorsOf(column, sample, model.vocabulary);
    const weights = responses.map((response) => Array.from(ridge(vectors, totalsOf(column, response), model), rounded));
    return { ...supervised, ...model, weights };
  },
  ...supervisedKernel,
  apply(column, state: NgramTarget, context) {
    const outOfFold = fittedRowEstimates(column, state, context, () => ngramLearner(column, state, context.random));
    return (outOfFold ?? project(column, state.vocabulary, state.weights)).map(numberColumn);
  },
});
