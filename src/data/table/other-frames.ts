// Other libraries' tables. Each is known by its shape, so that none of them is a dependency.
import { type Column, dateColumn, type Measure, measuredColumn } from '../columns/column.ts';
import { asNumbers } from '../columns/convert.ts';
import { intervalSeconds } from '../columns/driver-values.ts';
import { exactDecimal, exactInteger, scaledDecimal, secondsOf } from '../columns/exact-numbers.ts';
import { uniqueNames } from '../columns/frame.ts';
import { columnFromCells } from '../columns/from-cells.ts';

/** A table whose columns are converted only if they are asked for. */
export interface OpenTable {
  names: readonly string[];
  rowCount: number;
  read(position: number): Column;
}

/** The part of an Arrow table (apache-arrow or flechette) that is read. */
export interface ArrowLike {
  numRows: number;
  schema: { fields: readonly { name: string; type: { typeId: number } }[] };
  getChildAt(index: number): Iterable<unknown> | null;
}

/** The part of a nodejs-polars DataFrame that is read. */
export interface PolarsLike {
  columns: string[];
  height: number;
  getColumn(name: string): object;
}

/** The part of a danfo DataFrame that is read. */
export interface DanfoLike {
  columns: string[];
  shape: number[];
  getColumnData: unknown;
}

/** The reader that @duckdb/node-api returns for a query, once it has read its rows. */
export interface DuckDbResult {
  deduplicatedColumnNames(): string[];
  getColumns(): unknown[][];
}

/** What pg returns for a query. */
export interface PostgresResult {
  rows: readonly object[];
  fields: readonly { name: string; dataTypeID: number }[];
}

export type OtherFrame = ArrowLike | PolarsLike | DanfoLike | DuckDbResult | PostgresResult;

const converted = <Given>(cells: ArrayLike<unknown>, convert: (cell: Given) => unknown): Column =>
  columnFromCells(Array.from(cells, (cell) => (cell == null ? null : convert(cell as Given))));

const clockColumn = (cells: ArrayLike<unknown>, measure: Measure, seconds: (cell: never) => number): Column =>
  measuredColumn(asNumbers(converted(cells, seconds)).values, measure);

const ticksColumn = (cells: ArrayLike<unknown>, type: Measure['type'], ticksPerSecond: number): Column =>
  clockColumn(cells, { type, ticksPerSecond }, (ticks) => secondsOf(ticks, ticksPerSecond));

const ARROW = { integer: 2, decimal: 7, date: 8, time: 9, timestamp: 10, interval: 11, duration: 18 };

interface FlechetteBatch {
  length: number;
  nullCount: number;
  values: ArrayLike<unknown>;
  isValid(row: number): boolean;
}

const INTERVAL_BYTES = 16;

function storedCell({ values }: FlechetteBatch, row: number): unknown {
  if (!(values instanceof Uint8Array)) return exactInteger(values[row] as bigint);
  return new Int32Array(values.slice(row * INTERVAL_BYTES, (row + 1) * INTERVAL_BYTES).buffer);
}

/** flechette refuses a count that is too long for a double, so such a column is taken from what it stores. */
function arrowCells(vector: Iterable<unknown>, typeId: number): unknown[] {
  try {
    return Array.from(vector);
  } catch (error) {
    const { data: batches } = vector as { data?: FlechetteBatch[] };
    if (!batches || ![ARROW.integer, ARROW.duration, ARROW.interval].includes(typeId)) throw error;
    return batches.flatMap((batch) =>
      Array.from({ length: batch.length }, (_, row) =>
        batch.nullCount === 0 || batch.isValid(row) ? storedCell(batch, row) : null,
      ),
    );
  }
}

/** It has days and milliseconds, or months, days and nanoseconds, which apache-arrow gives in two halves. */
function arrowInterval(parts: ArrayLike<number>): number {
  if (parts.length === 2) return intervalSeconds({ days: parts[0], milliseconds: parts[1] });
  const nanoseconds = parts.length === 3 ? parts[2] : parts[3] * 2 ** 32 + (parts[2] >>> 0);
  return intervalSeconds({ months: parts[0], days: parts[1], micros: nanoseconds / 1000 });
}

function arrowColumn(cells: unknown[], { typeId = 0, unit = 0, scale = 0 }): Column {
  if (typeId === ARROW.time) return ticksColumn(cells, 'time', 1000 ** unit);
  if (typeId === ARROW.duration) return ticksColumn(cells, 'duration', 1000 ** unit);
  if (typeId === ARROW.interval && unit > 0) return clockColumn(cells, { type: 'duration' }, arrowInterval);
  if (typeId === ARROW.decimal) {
    // What is not a number yet is the decimal's digits without their point.
    return converted(cells, (cell) => (typeof cell === 'number' ? cell : scaledDecimal(BigInt(String(cell)), scale)));
  }
  const column = columnFromCells(cells);
  // Both libraries hand dates over as plain milliseconds.
  return typeId === ARROW.date || typeId === ARROW.timestamp ? dateColumn(asNumbers(column).values) : column;
}

function openArrow(table: ArrowLike): OpenTable {
  const { fields } = table.schema;
  const read = (at: number): Column =>
    arrowColumn(arrowCells(table.getChildAt(at) ?? [], fields[at].type.typeId), fields[at].type);
  return { names: uniqueNames(fields.map(({ name }) => name)), rowCount: table.numRows, read };
}

interface Series {
  alias(name: string): Series;
  head(count: number): Series;
  cast(type: { variant: string; timeUnit?: string; timeZone: string }): Series;
  toArray(): unknown[];
}

/** nodejs-polars cannot give enums or decimals, rounds long integers and nanoseconds, and misstates a duration's unit. */
function polarsColumn(series: Series): Column {
  // Asking an enum for its `dtype` panics, so the type is taken from how an empty series prints.
  const type = /\[(\w+)/.exec(String(series.head(0).alias('')))?.[1];
  const cellsAs = (variant: string, timeUnit?: string): unknown[] =>
    series.cast({ variant, timeUnit, timeZone: 'UTC' }).toArray();
  if (type === 'duration') return ticksColumn(cellsAs('Duration', 'us'), 'duration', 1e6);
  if (type === 'datetime') return columnFromCells(cellsAs('Datetime', 'ms'));
  if (type === 'enum') return columnFromCells(cellsAs('Utf8'));
  const cells = type === 'decimal' ? undefined : series.toArray();
  const isExact = cells && (type !== 'i64' || cells.every((cell) => cell === null || Number.isSafeInteger(cell)));
  return isExact ? columnFromCells(cells) : converted(cellsAs('Utf8'), exactDecimal);
}

const POSTGRES = { bigint: 20, date: 1082, timestamp: 1114, numeric: 1700 };
const DAY = 86_400_000;

/** pg puts a time without a zone in the machine's. As text, it is read in the dict's. */
function clockText(date: Date): string {
  const clock = new Date(0);
  clock.setUTCFullYear(date.getFullYear(), date.getMonth(), date.getDate());
  clock.setUTCHours(date.getHours(), date.getMinutes(), date.getSeconds(), date.getMilliseconds());
  return clock.toISOString().slice(0, -1);
}

function postgresCell(cell: unknown, type: number): unknown {
  if (typeof cell === 'string')
    return type === POSTGRES.bigint || type === POSTGRES.numeric ? exactDecimal(cell) : cell;
  if (!(cell instanceof Date) || (type !== POSTGRES.date && type !== POSTGRES.timestamp)) return cell;
  // Some drivers with pg's interface put a date at midnight in UTC.
  return type === POSTGRES.date && cell.getTime() % DAY === 0 ? cell.toISOString().slice(0, -1) : clockText(cell);
}

function openPostgres({ rows, fields }: PostgresResult): OpenTable {
  const read = (position: number): Column => {
    const { name, dataTypeID } = fields[position];
    const cells = rows.map((row) => (Array.isArray(row) ? row[position] : (row as Record<string, unknown>)[name]));
    return converted(cells, (cell) => postgresCell(cell, dataTypeID));
  };
  return { names: uniqueNames(fields.map(({ name }) => name)), rowCount: rows.length, read };
}

function openByColumn(names: readonly string[], columns: readonly unknown[][]): OpenTable {
  const read = (position: number): Column => columnFromCells(columns[position] ?? []);
  return { names: uniqueNames(names.map(String)), rowCount: columns[0]?.length ?? 0, read };
}

/** Gives nothing if the table is none of these. */
export function openOtherFrame(table: Record<string, unknown>): OpenTable | undefined {
  const given: unknown = table;
  if (typeof table.getChildAt === 'function') return openArrow(given as ArrowLike);
  if (typeof table.getColumn === 'function' && typeof table.height === 'number') {
    const frame = given as PolarsLike;
    const { columns: names, height: rowCount } = frame;
    return { names, rowCount, read: (position) => polarsColumn(frame.getColumn(names[position]) as Series) };
  }
  if (table.$isSeries === false) return openByColumn(table.columns as string[], table.getColumnData as unknown[][]);
  if (typeof table.deduplicatedColumnNames === 'function' && 'currentRowCount' in table) {
    const result = given as DuckDbResult;
    return openByColumn(result.deduplicatedColumnNames(), result.getColumns());
  }
  const isPostgres = Array.isArray(table.rows) && Array.isArray(table.fields) && table.fields[0]?.dataTypeID;
  return isPostgres ? openPostgres(given as PostgresResult) : undefined;
}
