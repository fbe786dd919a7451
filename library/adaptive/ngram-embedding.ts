import { defineKernel, is, levelCounts, numberColumn, type Random, setting } from '../../src/contract/for-kernels.ts';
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
  vectorOf,
} from './ngrams.ts';

const ITERATIONS = 4;
/** What is left of a direction that the earlier ones span is rounding error, about this share of its length. */
const NEGLIGIBLE = 1e-7;

function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Gram-Schmidt, in place. Directions that add nothing are left out. */
function orthonormal(directions: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const direction of directions) {
    const before = Math.sqrt(inner(direction, direction));
    for (const earlier of basis) {
      const shared = inner(direction, earlier);
      for (let i = 0; i < direction.length; i++) direction[i] -= shared * earlier[i];
    }
    const length = Math.sqrt(inner(direction, direction));
    if (length > NEGLIGIBLE * before) basis.push(direction.map((value) => value / length));
  }
  return basis;
}

/** The leading right singular vectors of weighted rows, by orthogonal iteration from a random start. */
function leadingDirections(
  rows: readonly SparseVector[],
  weights: readonly number[],
  shape: { width: number; count: number },
  random: Random,
): Float64Array[] {
  let basis: Float64Array[] = Array.from({ length: shape.count }, () =>
    new Float64Array(shape.width).map(() => random() - 0.5),
  );
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const stretched = basis.map((direction) => {
      const image = new Float64Array(shape.width);
      for (let at = 0; at < rows.length; at++) addScaled(image, rows[at], weights[at] * dot(rows[at], direction));
      return image;
    });
    basis = orthonormal(stretched);
  }
  return basis;
}

/** A truncated SVD of character n-grams: texts that are spelled alike get like numbers, seen in training or not. */
export const ngramEmbedding = defineKernel({
  input: 'text',
  params: {
    components: setting(is.integer(1, 300), 32),
    maxNgrams: setting(is.integer(1, 100_000), 2048),
  },
  state: is.shape({ vocabulary: savedVocabulary, directions: is.listOf(is.numbers) }, ({ vocabulary, directions }) =>
    fitsVocabulary(directions, vocabulary),
  ),
  fit(column, { components, maxNgrams }, { random }) {
    const sample = sampleLevels(column, random);
    const vocabulary = fitVocabulary(column, sample, maxNgrams);
    const counts = levelCounts(column);
    const directions = leadingDirections(
      sample.map((code) => vectorOf(column.levels[code], vocabulary)),
      sample.map((code) => counts[code]),
      { width: vocabulary.hashes.length, count: components },
      random,
    );
    return { vocabulary, directions: directions.map((direction) => Array.from(direction, rounded)) };
  },
  names: ({ directions }, { stem }) => directions.map((_, component) => `${stem}_${component}`),
  apply: (column, { vocabulary, directions }) => project(column, vocabulary, directions).map(numberColumn),
});
