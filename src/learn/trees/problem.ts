import type { Random } from '../../base/random.ts';
import { unsignedZero } from '../../contract/saved-checks.ts';

/** All that a tree learner reads. Its rows are in random order, so any range of them is a fair sample. */
export interface Problem {
  rowCount: number;
  /** Input by input, the bin of each row. */
  bins: Uint8Array;
  /** Laid out as `bins`, the numbers themselves, with `NaN` for a gap or a level. Only additive models read them. */
  numbers?: Float64Array;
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

/**
 * 30 random bits for each `index`, under a `key` that a seeded stream gave.
 * A call of the stream for every row would cost as much as a level of the tree.
 */
export function randomBits(key: number, index: number): number {
  let bits = Math.imul(key + index, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 16) ^ key, 0x21f0aaad);
  return Math.imul(bits ^ (bits >>> 15), 0x735a2d97) >>> 2;
}

export const RANDOM_BITS_RANGE = 2 ** 30;

/** One step of a shuffle: swaps the item at `place` with a random one from there on. */
export function shuffleFront(items: Int32Array, place: number, random: Random): void {
  const other = place + ((random() * (items.length - place)) | 0);
  const held = items[place];
  items[place] = items[other];
  items[other] = held;
}

/** The best constant scores for some rows: their mean, or the log of each class's share. */
export function baseScores({ target, classCount }: Problem, rows: Int32Array): number[] {
  const totals = new Array<number>(classCount || 1).fill(0);
  for (let i = 0; i < rows.length; i++) {
    if (classCount > 0) totals[target[rows[i]]]++;
    else totals[0] += target[rows[i]];
  }
  return totals.map((total) =>
    unsignedZero(classCount > 0 ? Math.log((total + 0.5) / rows.length) : total / rows.length),
  );
}
