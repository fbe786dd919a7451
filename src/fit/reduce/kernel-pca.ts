import { type Similarity, visitLikenesses } from '../../../library/reduce/kernel-projection.ts';
import { type Random, sampleRows } from '../../base/random.ts';
import { summarize } from '../../base/stats/describe.ts';
import { dot, gram, scaled, weightedSum } from '../../base/stats/vectors.ts';
import type { Task } from '../../base/task.ts';
import { type Column, rowCountOf, takeRows } from '../../data/columns/column.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import { eigenAxes } from './axes.ts';

/** The rows that estimate the covariance in the Nyström approximation. */
const MOST_ROWS = 5000;

const meanOf = (values: Float64Array): number => summarize(values).mean;

/** The likeness of some rows to the landmarks, with a column for each landmark. */
function likenessColumns(
  columns: readonly Column[],
  rows: Int32Array,
  state: Parameters<typeof visitLikenesses>[1],
): Float64Array[] {
  const result = state.landmarks.map(() => new Float64Array(rows.length));
  visitLikenesses(
    columns.map((column) => takeRows(column, rows)),
    state,
    (row, likenesses) => {
      for (let at = 0; at < result.length; at++) result[at][row] = likenesses[at];
    },
  );
  return result;
}

/** Every row is a landmark: the eigenvectors of the centred kernel matrix. */
function exactWeights(matrix: readonly Float64Array[], centers: Float64Array, count: number): Float64Array[] {
  const overall = meanOf(centers);
  return eigenAxes(matrix.map((row, i) => row.map((value, j) => value - centers[i] - centers[j] + overall)))
    .slice(0, count)
    .map(({ direction, spread }) => scaled(direction, spread ** -0.5));
}

/** Linear PCA of the Nyström features: the likenesses, in a basis that makes the landmarks orthonormal. */
function* nystromWeights(
  matrix: readonly Float64Array[],
  deviations: readonly Float64Array[],
  count: number,
): Task<Float64Array[]> {
  const basis = eigenAxes(matrix).map(({ direction, spread }) => scaled(direction, spread ** -0.5));
  if (basis.length === 0) return [];
  yield { stage: 'reduce', done: 1, total: 3 };
  const scatter = gram(deviations);
  yield { stage: 'reduce', done: 2, total: 3 };
  const inBasis = basis.map((row) => {
    const product = weightedSum(scatter, row);
    return Float64Array.from(basis, (other) => dot(other, product));
  });
  return eigenAxes(inBasis)
    .slice(0, count)
    .map(({ direction }) => weightedSum(basis, direction));
}

export interface KernelComponents {
  landmarks: number[][];
  centers: Float64Array;
  weights: Float64Array[];
}

/** Exact up to `landmarkCount` rows, and approximate from a sample of that many above it. */
export function* kernelComponents(
  columns: readonly Column[],
  count: number,
  settings: Similarity & { means: number[] },
  landmarkCount: number,
  random: Random,
): Task<KernelComponents> {
  yield { stage: 'reduce', done: 0, total: 3 };
  const rowCount = rowCountOf(columns[0]);
  const inputs = columns.map((column) => asNumbers(column).values);
  const chosen = sampleRows(rowCount, landmarkCount, random);
  const landmarks = Array.from(chosen, (row) =>
    inputs.map((values, at) => (Number.isNaN(values[row]) ? settings.means[at] : values[row])),
  );
  const state = { ...settings, landmarks };
  const matrix = likenessColumns(columns, chosen, state);
  const isExact = chosen.length === rowCount;
  const likenesses = isExact ? matrix : likenessColumns(columns, sampleRows(rowCount, MOST_ROWS, random), state);
  const centers = Float64Array.from(likenesses, meanOf);
  if (isExact) return { landmarks, centers, weights: exactWeights(matrix, centers, count) };
  const deviations = likenesses.map((values, at) => values.map((value) => value - centers[at]));
  return { landmarks, centers, weights: yield* nystromWeights(matrix, deviations, count) };
}
