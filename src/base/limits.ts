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
  /** Characters in one cell of a file. */
  cellLength: 10_000_000,
  rowBytes: 64 * 2 ** 20,
  jsonDepth: 64,
  /** Cells of a table that is read whole. */
  tableCells: 500_000_000,
  /** Bytes of anything that must be held at once, such as a Parquet row group or an Arrow batch. */
  heldBytes: 2 ** 31 - 1,
  /** Bytes of a file that is parsed as one string, such as a dict. */
  documentBytes: 500 * 2 ** 20,
  /** Compressed text may grow to `freeExpansionBytes`, or to `expansionRatio` times its size if that is more. */
  freeExpansionBytes: 256 * 2 ** 20,
  expansionRatio: 500,
  folderParts: 100_000,
  /** Levels of one column that a sample is made to hold, unless it has more rows than that. */
  sampledLevels: 100_000,
  configBytes: 16 * 2 ** 20,
  yamlAliases: 1000,
  /** Values in a configuration, with every alias written out. */
  yamlValues: 1_000_000,
};

export function checkLimit(what: string, size: number, limit: number, remedy: string): void {
  if (size > limit) throw new MungeError('LIMIT_EXCEEDED', `${what} is ${size}, and the limit is ${limit}. ${remedy}`);
}
