import { oncePer } from '../../base/json.ts';
import { type Summary, summarizeAfter, takeCensus } from '../../base/stats/describe.ts';

/** A value as users pass it. `null`, `undefined`, `NaN` and the empty string are gaps. */
export type Cell = string | number | boolean | bigint | Date;

/** What a file or frame knew of its numbers. Times of day and durations are seconds, and 50% is 0.5. */
export interface Measure {
  readonly type: 'time' | 'duration' | 'percent';
  /** How the file counted time. A dict of format version 1 was fitted on those ticks. */
  readonly ticksPerSecond?: number;
}

/** Numbers, with `NaN` for a gap. */
export interface NumberColumn {
  readonly kind: 'number';
  readonly values: Float64Array;
  readonly measure?: Measure;
}

/** Milliseconds since 1970 whose UTC fields are the clock time, with `NaN` for a gap. */
export interface DateColumn {
  readonly kind: 'date';
  readonly values: Float64Array;
}

/** Each row is an index into `levels`, or `GAP`. Levels are distinct, and some may go unused. */
export interface LevelColumn<Level extends Cell = Cell> {
  readonly kind: 'levels';
  readonly codes: Int32Array;
  readonly levels: readonly Level[];
  /** Set where `codes` and `levels` are only worked out when one of them is first read. */
  readonly texts?: RowTexts;
}

/** Text that is held row by row, since listing a million distinct values is slow and seldom needed. */
export interface RowTexts {
  readonly rowCount: number;
  at(row: number): string | null;
  /** As `gapMask`. */
  gaps(): Uint8Array;
  /** The rows named, as `takeRows` gives them. */
  take(rows: Int32Array): TextColumn;
}

export type TextColumn = LevelColumn<string>;

/** Columns are never changed once made, so they may share their arrays. */
export type Column = NumberColumn | DateColumn | LevelColumn;

export const GAP = -1;

export const numberColumn = (values: Float64Array): NumberColumn => ({ kind: 'number', values });

export const measuredColumn = (values: Float64Array, measure: Measure | undefined): NumberColumn =>
  measure ? { kind: 'number', values, measure } : numberColumn(values);

export const dateColumn = (values: Float64Array): DateColumn => ({ kind: 'date', values });

export const levelColumn = <Level extends Cell>(codes: Int32Array, levels: readonly Level[]): LevelColumn<Level> => ({
  kind: 'levels',
  codes,
  levels,
});

export const gapColumn = (rowCount: number): NumberColumn => numberColumn(new Float64Array(rowCount).fill(Number.NaN));

export const rowCountOf = (column: Column): number =>
  column.kind === 'levels' ? (column.texts?.rowCount ?? column.codes.length) : column.values.length;

export const isGapCell = (cell: unknown): boolean =>
  cell === null ||
  cell === undefined ||
  cell === '' ||
  Number.isNaN(cell) ||
  (cell instanceof Date && Number.isNaN(cell.getTime()));

const FEWEST_ROWS_REMEMBERED = 4096;

/** Many steps ask the same of one long column, which never changes, so the answer is worked out once. */
export function factOf<C extends Column, Fact>(find: (column: C) => Fact): (column: C) => Fact {
  const remembered = oncePer(find);
  return (column) => (rowCountOf(column) < FEWEST_ROWS_REMEMBERED ? find(column) : remembered(column));
}

export const censusOf = factOf(({ values }: NumberColumn | DateColumn) => takeCensus(values));

export const summaryOf = factOf(
  (column: NumberColumn | DateColumn): Summary => summarizeAfter(censusOf(column), column.values),
);

/** `GAP` is the only code whose top bit is set. V8 checks both arrays at every turn, so a turn takes four. */
function markGaps(codes: Int32Array): Uint8Array {
  const gaps = new Uint8Array(codes.length);
  let i = 0;
  for (; i + 3 < codes.length; i += 4) {
    gaps[i] = codes[i] >>> 31;
    gaps[i + 1] = codes[i + 1] >>> 31;
    gaps[i + 2] = codes[i + 2] >>> 31;
    gaps[i + 3] = codes[i + 3] >>> 31;
  }
  for (; i < codes.length; i++) gaps[i] = codes[i] >>> 31;
  return gaps;
}

/** A mask of the gaps, or `null` if there is none. */
const levelGaps = factOf((column: LevelColumn): Uint8Array | null => {
  const ofTexts = column.texts?.gaps();
  if (ofTexts) return ofTexts.includes(1) ? ofTexts : null;
  return column.codes.includes(GAP) ? markGaps(column.codes) : null;
});

const gapsIn = (column: Column) => (column.kind === 'levels' ? levelGaps(column) : censusOf(column).gaps);

export const hasGaps = (column: Column): boolean => !!gapsIn(column);

export function isAllGaps(column: Column): boolean {
  if (column.kind !== 'levels') return column.values.every(Number.isNaN);
  return column.texts ? !column.texts.gaps().includes(0) : column.codes.every((code) => code === GAP);
}

export function hasInfinity(column: NumberColumn | DateColumn): boolean {
  if (column.values.length === 1) return Math.abs(column.values[0]) === Infinity;
  const { min, max } = censusOf(column);
  return min === -Infinity || max === Infinity;
}

/** Rows are served one at a time, and then making a typed array is much of the work. */
const LONE_ROW_WITHOUT_GAP = new Uint8Array(1);

/** 1 for each row that is a gap. Others may be given the same mask, so do not change it. */
export function gapMask(column: Column): Uint8Array {
  const rowCount = rowCountOf(column);
  return gapsIn(column) ?? (rowCount === 1 ? LONE_ROW_WITHOUT_GAP : new Uint8Array(rowCount));
}

/** Whether a mask marks any row. For a lone row, calling `includes` costs more than looking. */
export const marksAny = (mask: Uint8Array): boolean => (mask.length === 1 ? mask[0] === 1 : mask.includes(1));

/** How many rows a mask marks. */
export function countMarked(mask: Uint8Array): number {
  let count = 0;
  for (let i = mask.indexOf(1); i >= 0 && i < mask.length; i++) count += mask[i];
  return count;
}

function takeCodes(source: Int32Array, rows: Int32Array): Int32Array {
  const codes = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) codes[i] = rows[i] === GAP ? GAP : source[rows[i]];
  return codes;
}

function takeNumbers(source: Float64Array, rows: Int32Array): Float64Array {
  const values = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] === GAP) values[i] = Number.NaN;
    else values[i] = source[rows[i]];
  }
  return values;
}

/** The rows named, in that order. A row of `GAP` gives a gap. */
export function takeRows<C extends Column>(column: C, rows: Int32Array): C;
export function takeRows(column: Column, rows: Int32Array): Column {
  if (column.kind === 'levels') {
    if (column.texts) return column.texts.take(rows);
    return levelColumn(takeCodes(column.codes, rows), column.levels);
  }
  return { ...column, values: takeNumbers(column.values, rows) };
}

export function cellAt(column: Column, row: number): Cell | null {
  if (column.kind === 'levels') {
    if (column.texts) return column.texts.at(row);
    return column.codes[row] === GAP ? null : column.levels[column.codes[row]];
  }
  const value = column.values[row];
  if (Number.isNaN(value)) return null;
  return column.kind === 'date' ? new Date(value) : value;
}

/** The column as a plain array, with `null` for gaps. */
export function cellsOf(column: Column): (Cell | null)[] {
  const cells = new Array<Cell | null>(rowCountOf(column));
  for (let row = 0; row < cells.length; row++) cells[row] = cellAt(column, row);
  return cells;
}

const countsOf = factOf(({ codes, levels }: LevelColumn): Int32Array => {
  const counts = new Int32Array(levels.length);
  for (let i = 0; i < codes.length; i++) if (codes[i] !== GAP) counts[codes[i]]++;
  return counts;
});

/** How many rows hold each level. */
export const levelCounts = (column: LevelColumn): Int32Array => countsOf(column).slice();

export type FeatureColumn = NumberColumn | DateColumn | TextColumn;
