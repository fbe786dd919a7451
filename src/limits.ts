import { MungeError } from './errors.ts';

/** Sizes past which work is refused before memory is taken. docs/limits.md states them for users. */
export const LIMITS = {
  sourceColumns: 20_000,
  /** Columns that one transform may return. */
  transformWidth: 10_000,
  outputColumns: 100_000,
  /** Rows that a stream holds back while a gap waits for the value after it. */
  waitingRows: 200_000,
  /** The lesser of the columns and the rows that PCA reads. Its time grows with the cube of this. */
  pcaSide: 2000,
  treeDepth: 64,
  stepsPerColumn: 20_000,
};

export function checkLimit(what: string, size: number, limit: number, remedy: string): void {
  if (size > limit) throw new MungeError('LIMIT_EXCEEDED', `${what} is ${size}, and the limit is ${limit}. ${remedy}`);
}
