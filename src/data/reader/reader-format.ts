// The saved form of a reader, which is part of the dict's format.
import type { ClockFormat } from './clock.ts';
import type { DateDigits } from './date-digits.ts';
import type { DateFormat } from './date-format.ts';
import type { NumberFormat } from './number-format.ts';

export type CellType = 'text' | 'number' | 'boolean' | 'bigint' | 'date';

interface ReaderBase {
  column: string;
  /** The type in which most cells arrived, and in which they are given back. */
  storage: CellType;
  /** Values that `assignnan` declared to be gaps. */
  gapValues: string[];
  /** Set on a reader that was saved in format version 1. It reads cells as that version did, but for wrong results. */
  version?: 1;
}

export interface NumberReader extends ReaderBase {
  type: 'number';
  format?: NumberFormat;
  /** Set where the numbers are seconds: since midnight, or of a duration. */
  clock?: ClockFormat;
  /** The most decimal places in training, if few. An inversion tries that many first. */
  decimals?: number;
}

export interface DateReader extends ReaderBase {
  type: 'date';
  format?: DateFormat;
  /** What a number stands for, where training held numbers. */
  digits?: DateDigits;
  /** The first of the hundred years that the digits `YY` stand for, where it is not the usual one. */
  firstYear?: number;
  /** Set where the user stated the order of day and month. It overrules the format's. */
  dayFirst?: boolean;
  zone: string;
}

export interface LevelReader extends ReaderBase {
  type: 'levels';
  /**
   * Set where every level is a number or a truth value, so that another spelling of one is the same level.
   * A flag is a column whose levels are truth values.
   */
  fold?: 'number' | 'boolean';
  /** The levels whose spelling is not the plain one. */
  spellings: string[];
  /** The levels that arrived in another type than `storage`. */
  strays: [level: string, type: CellType][];
  /** The spellings in training that were taken for another level. */
  merged?: [spelling: string, level: string][];
  /**
   * What a cell may differ in from a trained level and still be that level: its blanks and the encoding of its accents,
   * or its letter case as well. If absent, it must be the very same.
   */
  overlooks?: 'blanks' | 'case';
  /** Set where the levels are hashed and not listed, so that blanks and accents are tidied in every cell. */
  tidies?: boolean;
}

/** Lists of numbers, all of one length. Each is read as its JSON text. */
export interface ListReader extends ReaderBase {
  type: 'list';
  length: number;
}

export interface RawReader extends ReaderBase {
  type: 'raw';
}

/** How the cells of a source column become values. */
export type Reader = NumberReader | DateReader | LevelReader | ListReader | RawReader;
