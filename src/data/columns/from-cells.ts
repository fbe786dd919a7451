import { type Column, dateColumn, isGapCell, measuredColumn, numberColumn } from './column.ts';
import { deferredStrings } from './deferred-text.ts';
import { dictionary } from './dictionary.ts';
import { driverCell, driverKind } from './driver-values.ts';

/** Stores cells as numbers if all are numbers, as dates if all are dates, and otherwise as levels. */
export function columnFromCells(cells: ArrayLike<unknown>): Column {
  let first = 0;
  while (first < cells.length && isGapCell(cells[first])) first++;
  if (first === cells.length || typeof cells[first] === 'number') return allNumbers(cells) ?? dictionary(cells);
  const kind = driverKind(cells[first]);
  if (kind) {
    const column = columnFromCells(Array.from(cells, driverCell));
    return kind === 'interval' && column.kind === 'number'
      ? measuredColumn(column.values, { type: 'duration' })
      : column;
  }
  return (cells[first] instanceof Date ? allDates(cells) : variedStrings(cells)) ?? dictionary(cells);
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

const FEWEST_ROWS_TO_DEFER = 4096;
const PROBES = 512;

/** Text that seldom repeats may well be numbers or dates, which are read faster than their levels are listed. */
function variedStrings(cells: ArrayLike<unknown>): Column | undefined {
  if (cells.length < FEWEST_ROWS_TO_DEFER) return undefined;
  const probes = Array.from({ length: PROBES }, (_, at) => cells[Math.floor((at * cells.length) / PROBES)]);
  if (new Set(probes).size < 0.9 * probes.filter((cell) => !isGapCell(cell)).length) return undefined;
  const strings = new Array<string | null>(cells.length);
  for (let i = 0; i < strings.length; i++) {
    const cell = cells[i];
    if (typeof cell === 'string') strings[i] = cell === '' ? null : cell;
    else if (isGapCell(cell)) strings[i] = null;
    else return undefined;
  }
  return deferredStrings(strings);
}
