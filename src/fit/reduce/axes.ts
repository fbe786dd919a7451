import { PCA } from 'ml-pca';
import { MungeError } from '../../base/errors.ts';
import { gram, leadingSign, scaled, transposed, weightedSum } from '../../base/stats/vectors.ts';

export interface Axis {
  /** Of length 1, with its largest entry positive. */
  direction: Float64Array;
  /** The sum of the squared scores along it: an eigenvalue. */
  spread: number;
}

/** An eigenvalue this far below the largest is rounding error. */
const NEGLIGIBLE = 1e-11;

const axisOf = (direction: Float64Array, spread: number): Axis => ({
  direction: scaled(direction, leadingSign(direction)),
  spread,
});

/** The eigenvectors of a symmetric matrix that have positive eigenvalues, greatest first. */
export function eigenAxes(matrix: readonly Float64Array[]): Axis[] {
  if (!matrix.every((row) => row.every(Number.isFinite))) {
    throw new MungeError(
      'INVALID_DATA',
      "PCA overflows on these values. Scale the columns, or lower the kernel's gamma or degree.",
    );
  }
  const pca = new PCA(
    matrix.map((row) => Array.from(row)),
    { isCovarianceMatrix: true },
  );
  const vectors = pca.getEigenvectors();
  const spreads = pca.getEigenvalues();
  return spreads
    .filter((spread) => spread > Math.max(0, spreads[0] * NEGLIGIBLE))
    .map((spread, at) => axisOf(Float64Array.from(vectors.getColumn(at)), spread));
}

/** The principal axes of centred columns. A wide table is solved by its rows, which are the fewer. */
export function principalAxes(columns: readonly Float64Array[]): Axis[] {
  if (columns.length <= columns[0].length) return eigenAxes(gram(columns));
  const rows = transposed(columns);
  return eigenAxes(gram(rows)).map(({ direction, spread }) =>
    axisOf(scaled(weightedSum(rows, direction), spread ** -0.5), spread),
  );
}
