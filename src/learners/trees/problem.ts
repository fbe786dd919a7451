import type { Random } from '../../random.ts';

/** All that a tree learner reads. Its rows are in random order, so any range of them is a fair sample. */
export interface Problem {
  rowCount: number;
  /** Input by input, the bin of each row. */
  bins: Uint8Array;
  /** For each input, how many bins it has. */
  binCounts: Int32Array;
  /** For each input, 1 if its bins have no order. */
  isLevels: Uint8Array;
  /** Standardized numbers, or the places of classes. */
  target: Float64Array;
  /** 0 for a regression. */
  classCount: number;
}

/** The rows from the first number up to the second. */
export type RowRange = readonly [number, number];

export const NO_ROWS: RowRange = [0, 0];

export const foldOf = ({ rowCount }: Problem, fold: number, folds: number): RowRange => [
  Math.floor((fold * rowCount) / folds),
  Math.floor(((fold + 1) * rowCount) / folds),
];

export function rowsOutside({ rowCount }: Problem, [from, to]: RowRange): Int32Array {
  const rows = new Int32Array(rowCount - (to - from));
  for (let i = 0; i < rows.length; i++) rows[i] = i < from ? i : i + to - from;
  return rows;
}

/** Rounds up or down at random, so that the mean is right. */
export const roundAtRandom = (value: number, random: Random): number => Math.floor(value + random());
