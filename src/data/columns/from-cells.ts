import { MungeError, show } from '../../base/errors.ts';
import {
  type Cell,
  type Column,
  dateColumn,
  GAP,
  isGapCell,
  type LevelColumn,
  levelColumn,
  numberColumn,
} from './column.ts';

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

const RECENT_SLOTS = 1024;

/** A cheap guess at telling texts apart, from their length and a few characters. */
function slotOf(text: string): number {
  const { length } = text;
  const sketch =
    length + 31 * text.charCodeAt(0) + 961 * text.charCodeAt(length >> 1) + 7919 * text.charCodeAt(length - 1);
  return sketch & (RECENT_SLOTS - 1);
}

/** The cells as levels, whatever they hold. */
export function dictionary(cells: ArrayLike<unknown>): LevelColumn {
  const codes = new Int32Array(cells.length);
  const levels: Cell[] = [];
  const codeOf = new Map<unknown, number>();
  let dateAt: Map<number, Date> | undefined;
  const lookUp = (found: unknown, row: number): number => {
    let cell = found;
    if (cell instanceof Date) {
      // Equal dates are distinct objects, so the first stands for them all.
      dateAt ??= new Map();
      if (!dateAt.has(cell.getTime())) dateAt.set(cell.getTime(), cell);
      cell = dateAt.get(cell.getTime());
    }
    let code = codeOf.get(cell);
    if (code === undefined) {
      code = isGapCell(cell) ? GAP : levels.push(checkedCell(cell, row)) - 1;
      codeOf.set(cell, code);
    }
    return code;
  };
  // In a long column, the code last met in a text's slot saves most of the lookups.
  const recent = cells.length > RECENT_SLOTS ? new Int32Array(RECENT_SLOTS).fill(GAP) : undefined;
  for (let i = 0; i < codes.length; i++) {
    const cell = cells[i];
    if (recent === undefined || typeof cell !== 'string' || cell === '') {
      codes[i] = lookUp(cell, i);
      continue;
    }
    const slot = slotOf(cell);
    if (recent[slot] === GAP || levels[recent[slot]] !== cell) recent[slot] = lookUp(cell, i);
    codes[i] = recent[slot];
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
