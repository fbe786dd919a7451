import { MungeError, show } from '../../base/errors.ts';
import { setOwn } from '../../base/json.ts';
import type { Cell } from '../columns/column.ts';
import { plainNumber } from '../columns/convert.ts';
import type { Matrix } from './input.ts';
import type { OutputForm } from './output.ts';
import type { OutputArray, OutputTable } from './output-table.ts';

export type Row = Record<string, Cell | null>;
export type Columns = Record<string, OutputArray>;

export function toColumns({ names, arrays }: OutputTable): Columns {
  const columns: Columns = {};
  for (let position = 0; position < names.length; position++) setOwn(columns, names[position], arrays[position]);
  return columns;
}

export function toRows({ names, arrays, rowCount }: OutputTable): Row[] {
  return Array.from({ length: names.length === 0 ? 0 : rowCount }, (_, index) => {
    const row: Row = {};
    for (let position = 0; position < names.length; position++) setOwn(row, names[position], arrays[position][index]);
    return row;
  });
}

/** A passed-through cell as a number, for the forms that hold nothing else. */
export function requireNumber(cell: Cell | null, column: string): number {
  const value = cell === null ? Number.NaN : plainNumber(cell);
  if (cell === null || !Number.isNaN(value)) return value;
  throw new MungeError(
    'INVALID_DATA',
    `${show(cell)} is not a number, and this form of output holds only numbers. Encode the column, or name it as an ID column.`,
    { column },
  );
}

// Rows are written a block at a time, so that the strided writes stay in the cache.
const BLOCK_ROWS = 1024;

export function toMatrix({ names, arrays, rowCount }: OutputTable, floatprecision: number): Matrix {
  const width = names.length;
  const height = width === 0 ? 0 : rowCount;
  const data = new (floatprecision === 64 ? Float64Array : Float32Array)(height * width);
  const numbers = arrays.map((array, position) =>
    Array.isArray(array) ? Float64Array.from(array, (cell) => requireNumber(cell, names[position])) : array,
  );
  const block = new Float64Array(Math.min(BLOCK_ROWS, height));
  for (let start = 0; start < height; start += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, height - start);
    for (let position = 0; position < width; position++) {
      block.set(count === height ? numbers[position] : numbers[position].subarray(start, start + count));
      for (let i = 0, at = start * width + position; i < count; i++, at += width) data[at] = block[i];
    }
  }
  return { data, shape: [height, width], columns: [...names] };
}

/** Puts an output table in a form. `isMixed` is set where it may hold text, which a matrix cannot. */
export type Presenter = (finished: OutputTable, form: OutputForm, floatprecision: number, isMixed: boolean) => unknown;

/** Needs no arquero: what would be its table is an object of columns. */
export const presentPlain: Presenter = (finished, form, floatprecision, isMixed) => {
  if (form === 'sheet') return finished;
  if (form === 'rows') return toRows(finished);
  return form === 'matrix' && !isMixed ? toMatrix(finished, floatprecision) : toColumns(finished);
};
