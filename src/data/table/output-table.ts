import { type Cell, type Column, cellsOf } from '../columns/column.ts';
import { Frame } from '../columns/frame.ts';
import { columnFromCells } from '../columns/from-cells.ts';
import { blankLike, gather } from './gather.ts';

export type NumberArray = Int8Array | Uint8Array | Uint16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

export type OutputArray = NumberArray | (Cell | null)[];

/** Finished columns, in the types that users get. A `Frame` holds columns that are still being worked on. */
export interface OutputTable {
  readonly names: readonly string[];
  readonly arrays: readonly OutputArray[];
  readonly rowCount: number;
}

export const EMPTY_OUTPUT: OutputTable = { names: [], arrays: [], rowCount: 0 };

export const arrayOf = (column: Column): OutputArray => (column.kind === 'number' ? column.values : cellsOf(column));

export const outputTableOf = ({ names, columns, rowCount }: Frame): OutputTable => ({
  names,
  arrays: columns.map(arrayOf),
  rowCount,
});

export const frameOf = ({ names, arrays, rowCount }: OutputTable): Frame =>
  new Frame(
    names,
    arrays.map((array) => columnFromCells(array)),
    rowCount,
  );

export const takeOutputRows = (table: OutputTable, rows: Int32Array): OutputTable =>
  table.names.length === 0 ? table : { names: table.names, arrays: gather(table.arrays, rows), rowCount: rows.length };

export const sliceOutput = (table: OutputTable, start: number, end: number): OutputTable =>
  table.names.length === 0
    ? table
    : { names: table.names, arrays: table.arrays.map((array) => array.slice(start, end)), rowCount: end - start };

/** Tables of the same rows, side by side. */
export const joinOutputs = (tables: readonly OutputTable[]): OutputTable => ({
  names: tables.flatMap(({ names }) => names),
  arrays: tables.flatMap(({ arrays }) => arrays),
  rowCount: Math.max(0, ...tables.map(({ rowCount }) => rowCount)),
});

/** Tables of the same columns, one below another. */
export function stackOutputs(tables: readonly OutputTable[]): OutputTable {
  const rowCount = tables.reduce((sum, table) => sum + table.rowCount, 0);
  const arrays = tables[0].arrays.map((first, position) => {
    const parts = tables.map((table) => table.arrays[position]);
    if (parts.some(Array.isArray)) return parts.flatMap((part) => Array.from<Cell | null>(part));
    const isUniform = parts.every((part) => part.constructor === first.constructor);
    const stacked = isUniform ? (blankLike(first, rowCount) as NumberArray) : new Float64Array(rowCount);
    let offset = 0;
    for (const part of parts as NumberArray[]) {
      stacked.set(part, offset);
      offset += part.length;
    }
    return stacked;
  });
  return { names: tables[0].names, arrays, rowCount };
}

export const bytesOf = ({ buffer, byteOffset, byteLength }: NumberArray): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);
