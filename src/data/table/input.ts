import { located, MungeError, plural, show } from '../../base/errors.ts';
import { isRecord } from '../../base/json.ts';
import { checkLimit, LIMITS } from '../../base/limits.ts';
import type { Task } from '../../base/task.ts';
import { type Column, numberColumn, takeRows } from '../columns/column.ts';
import { Frame, uniqueNames } from '../columns/frame.ts';
import { columnFromCells } from '../columns/from-cells.ts';
import { columnBehind, unreadColumn } from './backing.ts';
import { matchHeaders, RowKeys } from './headers.ts';
import { type OpenTable, type OtherFrame, openOtherFrame } from './other-frames.ts';

/** The part of an arquero table that is read. */
export interface ArqueroLike {
  columnNames(): string[];
  numRows(): number;
  array(name: string): ArrayLike<unknown>;
  column?(name: string): object | undefined;
  data?(): object;
  isFiltered?(): boolean;
  isOrdered?(): boolean;
  indices?(): ArrayLike<number>;
}

/** Row-major numbers, as `output: 'matrix'` returns them. */
export interface Matrix<Numbers extends Float32Array | Float64Array = Float32Array | Float64Array> {
  data: Numbers;
  shape: [rows: number, columns: number];
  columns: string[];
}

/** Row objects, rows as arrays, an object of columns, a matrix, or another library's table. */
export type TableInput =
  readonly object[] | { readonly [column: string]: ArrayLike<unknown> } | ArqueroLike | OtherFrame | Matrix | Frame;

export interface FrameOptions {
  /** The columns to read, which `matchHeaders` finds. The others are left out, whatever they hold. */
  only?: ReadonlySet<string>;
  /** Names the columns of rows given as arrays. They are otherwise named by position. */
  namesForWidth?: (width: number) => readonly string[] | undefined;
  /** Is told the keys of each row object that has other keys than the one before. */
  onKeys?: (keys: readonly string[]) => void;
  /** Set where the frame is done with before its caller can change the table, so that doubles need no copy. */
  borrows?: boolean;
}

function checkedTable(table: TableInput, options: FrameOptions): OpenTable {
  const { names: headers, rowCount, read } = openTable(table, options);
  const names = options.only ? matchHeaders(headers, options.only) : headers;
  checkLimit('The number of columns', names.length, LIMITS.sourceColumns, 'Pass fewer columns.');
  const readOrLocate = (position: number): Column => {
    try {
      return read(position);
    } catch (error) {
      throw located(error, { column: names[position] });
    }
  };
  return { names, rowCount, read: readOrLocate };
}

export function toFrame(table: TableInput, options: FrameOptions = {}): Frame {
  if (table instanceof Frame && !options.only) return table;
  const { names, rowCount, read } = checkedTable(table, options);
  const kept = [...names.keys()].filter((position) => options.only?.has(names[position]) ?? true);
  return new Frame(
    kept.map((position) => names[position]),
    kept.map(read),
    rowCount,
  );
}

/** As `toFrame`, a column at a time. */
export function* toFrameInSteps(table: TableInput, options: Pick<FrameOptions, 'borrows'> = {}): Task<Frame> {
  if (table instanceof Frame) return table;
  const { names, rowCount, read } = checkedTable(table, options);
  const columns: Column[] = [];
  for (const position of names.keys()) {
    yield { stage: 'read', done: position, total: names.length };
    columns.push(read(position));
  }
  return new Frame(names, columns, rowCount);
}

/** A table's column names, without converting its cells. */
export const namesOf = (table: TableInput): readonly string[] => openTable(table, {}).names;

export const rowCountIn = (table: TableInput): number =>
  Array.isArray(table) ? table.length : openTable(table, {}).rowCount;

export const isRowObjects = (table: unknown): table is readonly object[] => Array.isArray(table) && !isList(table[0]);

export const isMatrix = (table: unknown): table is Matrix =>
  isRecord(table) && ArrayBuffer.isView(table.data) && Array.isArray(table.shape) && Array.isArray(table.columns);

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

const invalidTable = (message: string): MungeError => new MungeError('INVALID_TABLE', message);

function openTable(table: unknown, options: FrameOptions): OpenTable {
  if (table instanceof Frame) return { names: table.names, rowCount: table.rowCount, read: (at) => table.columns[at] };
  if (Array.isArray(table)) {
    return isRowObjects(table) ? openRowObjects(table, options) : openRowArrays(table, options.namesForWidth);
  }
  if (!isRecord(table) || table instanceof Promise) {
    throw invalidTable(
      `The table is ${table instanceof Promise ? 'a promise, not yet awaited' : show(table)}. Pass an array of rows, an object of columns, or an arquero or Arrow table.`,
    );
  }
  const other = openOtherFrame(table);
  if (other) return other;
  if (typeof table.columnNames === 'function' && 'numRows' in table)
    return openArquero(table as unknown as ArqueroLike, options);
  return isMatrix(table) ? openMatrix(table) : openColumns(table, options);
}

function openRowObjects(given: readonly unknown[], { only, onKeys }: FrameOptions): OpenTable {
  const found = new Set<string>();
  const rows = new Array<Record<string, unknown>>(given.length);
  let keys: RowKeys | undefined;
  for (let index = 0; index < given.length; index++) {
    const passed = given[index];
    const row = passed instanceof Map ? Object.fromEntries(passed) : passed;
    if (!isRecord(row) || row instanceof Promise) {
      const shown = row instanceof Promise ? 'a promise, not yet awaited' : show(row);
      throw invalidTable(`Row ${index} is ${shown}, where an object was expected.`);
    }
    if (!keys?.describes(row)) {
      keys = new RowKeys(row, only);
      for (const name of keys.names) found.add(name);
      onKeys?.(keys.names);
    }
    rows[index] = keys.respelled(row);
  }
  const names = [...found];
  const read = (position: number): Column => {
    const name = names[position];
    // A row that lacks `constructor` must not answer with its prototype's.
    const isInherited = name in Object.prototype;
    const cells = new Array<unknown>(rows.length);
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      cells[i] = isInherited && !Object.hasOwn(row, name) ? null : row[name];
    }
    return columnFromCells(cells);
  };
  return { names, rowCount: rows.length, read };
}

function openRowArrays(rows: readonly ArrayLike<unknown>[], namer: FrameOptions['namesForWidth']): OpenTable {
  const width = rows[0].length;
  const ragged = rows.findIndex((row) => !isList(row) || row.length !== width);
  if (ragged >= 0) {
    throw invalidTable(`Row ${ragged} is ${show(rows[ragged])}, where row 0 has ${plural(width, 'cell')}.`);
  }
  return {
    names: namer?.(width) ?? Array.from({ length: width }, (_, position) => String(position)),
    rowCount: rows.length,
    read: (position) => columnFromCells(rows.map((row) => row[position])),
  };
}

const columnOf = (cells: ArrayLike<unknown>, { borrows }: FrameOptions): Column =>
  borrows && cells instanceof Float64Array ? numberColumn(cells) : columnFromCells(cells);

function openColumns(table: Record<string, unknown>, options: FrameOptions): OpenTable {
  const names = Object.keys(table);
  const columns = names.map((name) => {
    const cells = table[name];
    if (isList(cells)) return cells;
    throw invalidTable(`Column ${show(name)} is ${show(cells)}, where an array was expected. For one row, pass [row].`);
  });
  const rowCount = columns[0]?.length ?? 0;
  const odd = columns.findIndex((cells) => cells.length !== rowCount);
  if (odd >= 0) {
    throw invalidTable(
      `Column ${show(names[odd])} has ${plural(columns[odd].length, 'row')}, but ${show(names[0])} has ${rowCount}. Make them one length.`,
    );
  }
  return {
    names,
    rowCount,
    read: (position) => columnBehind(columns[position]) ?? columnOf(columns[position], options),
  };
}

function openMatrix({ data, shape: [rowCount, width], columns }: Matrix): OpenTable {
  if (data.length !== rowCount * width || columns.length !== width) {
    throw invalidTable(
      `A matrix of ${plural(data.length, 'number')} and ${plural(columns.length, 'name')} cannot be ${rowCount} by ${width}.`,
    );
  }
  const read = (position: number): Column =>
    columnFromCells(Float64Array.from({ length: rowCount }, (_, row) => data[row * width + position]));
  return { names: uniqueNames(columns), rowCount, read };
}

function openArquero(table: ArqueroLike, options: FrameOptions): OpenTable {
  const names = table.columnNames();
  const read = (position: number): Column => {
    const name = names[position];
    const rows = table.isFiltered?.() || table.isOrdered?.() ? table.indices?.() : undefined;
    const known = unreadColumn(table.data?.() ?? {}, name) ?? columnBehind(table.column?.(name));
    if (known) return rows ? takeRows(known, Int32Array.from(rows)) : known;
    // `array` honours a filter or a sort, which the backing column does not, but it is slow.
    const backing = rows || !table.indices ? undefined : table.column?.(name);
    return columnOf(isList(backing) ? backing : table.array(name), options);
  };
  return { names, rowCount: table.numRows(), read };
}
