import { MungeError, show } from '../errors.ts';
import { type Cell, type Column, dateColumn, GAP, isGapCell, levelColumn, numberColumn } from './column.ts';

/** Stores cells as numbers if all are numbers, as dates if all are dates, and otherwise as levels. */
export function columnFromCells(cells: ArrayLike<unknown>): Column {
  let first = 0;
  while (first < cells.length && isGapCell(cells[first])) first++;
  if (first === cells.length || typeof cells[first] === 'number') return allNumbers(cells) ?? dictionary(cells);
  return (cells[first] instanceof Date ? allDates(cells) : undefined) ?? dictionary(cells);
}

function allNumbers(cells: ArrayLike<unknown>): Column | undefined {
  if (ArrayBuffer.isView(cells)) return numberColumn(new Float64Array(cells as ArrayLike<number>));
  const values = new Float64Array(cells.length);
  for (let i = 0; i < values.length; i++) {
    const cell = cells[i];
    if (typeof cell === 'number') values[i] = cell;
    else if (isGapCell(cell)) values[i] = Number.NaN;
    else return undefined;
  }
  return numberColumn(values);
}

function allDates(cells: ArrayLike<unknown>): Column | undefined {
  const values = new Float64Array(cells.length);
  for (let i = 0; i < values.length; i++) {
    const cell = cells[i];
    if (cell instanceof Date) values[i] = cell.getTime();
    else if (isGapCell(cell)) values[i] = Number.NaN;
    else return undefined;
  }
  return dateColumn(values);
}

function dictionary(cells: ArrayLike<unknown>): Column {
  const codes = new Int32Array(cells.length);
  const levels: Cell[] = [];
  const codeOf = new Map<unknown, number>();
  const dateAt = new Map<number, Date>();
  for (let i = 0; i < codes.length; i++) {
    let cell = cells[i];
    if (typeof cell === 'object' && cell instanceof Date) {
      // Equal dates are distinct objects, so the first stands for them all.
      if (!dateAt.has(cell.getTime())) dateAt.set(cell.getTime(), cell);
      cell = dateAt.get(cell.getTime());
    }
    let code = codeOf.get(cell);
    if (code === undefined) {
      code = isGapCell(cell) ? GAP : levels.push(checkedCell(cell, i)) - 1;
      codeOf.set(cell, code);
    }
    codes[i] = code;
  }
  return levelColumn(codes, levels);
}

function checkedCell(cell: unknown, row: number): Cell {
  const type = typeof cell;
  if (type === 'string' || type === 'number' || type === 'boolean' || type === 'bigint' || cell instanceof Date) {
    return cell as Cell;
  }
  throw new MungeError(
    'INVALID_TABLE',
    `Row ${row} holds ${show(cell)}, where a number, text, boolean, BigInt or Date was expected. Flatten nested values into columns first.`,
  );
}
