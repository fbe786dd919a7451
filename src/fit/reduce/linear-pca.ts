import { leadingSign, scaled, weightedSum } from '../../base/stats/vectors.ts';
import type { Axis } from './axes.ts';

/** One output of a linear map: how it is made from the inputs, and what it gives back to them. */
export interface Component {
  weights: Float64Array;
  loadings: Float64Array;
}

/** The fewest axes that hold more than a share of the variance. */
export function countForShare(axes: readonly Axis[], share: number): number {
  const total = axes.reduce((sum, { spread }) => sum + spread, 0);
  let held = 0;
  const last = axes.findIndex(({ spread }) => {
    held += spread;
    return held > share * total;
  });
  return last < 0 ? axes.length : last + 1;
}

const along = (direction: Float64Array, scale: number): Component => ({
  weights: scaled(direction, 1 / scale),
  loadings: scaled(direction, scale),
});

export const linearComponents = (axes: readonly Axis[], rowCount: number, whiten: boolean): Component[] =>
  axes.map(({ direction, spread }) => along(direction, whiten ? Math.sqrt(spread / (rowCount - 1)) : 1));

/** Kernel PCA with a linear kernel is linear PCA, except that each sign is set by the scores. It keeps no rows. */
export const linearKernelComponents = (axes: readonly Axis[], columns: readonly Float64Array[]): Component[] =>
  axes.map(({ direction }) => along(direction, leadingSign(weightedSum(columns, direction))));
