import { type Cell, type Column, cellsOf } from '../columns/column.ts';
import { Frame } from '../columns/frame.ts';
import { columnFromCells } from '../columns/from-cells.ts';
import { blankLike, gather } from './gather.ts';

export type NumberArray = Int8Array | Uint8Array | Uint16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

export type OutputArray = NumberArray | (Cell | null)[];

/** Finished columns, in the types that users get. A `Frame` holds columns that are still being worked on. */
export interface Sheet {
  readonly names: readonly string[];
  readonly arrays: readonly OutputArray[];
  readonly rowCount: number;
}

export const EMPTY_SHEET: Sheet = { names: [], arrays: [], rowCount: 0 };

export const arrayOf = (column: Column): OutputArray => (column.kind === 'number' ? column.values : cellsOf(column));

export const sheetOf = ({ names, columns, rowCount }: Frame): Sheet => ({
  names,
  arrays: columns.map(arrayOf),
  rowCount,
});

export const frameOf = ({ names, arrays, rowCount }: Sheet): Frame =>
  new Frame(
    names,
    arrays.map((array) => columnFromCells(array)),
    rowCount,
  );

export const takeSheetRows = (sheet: Sheet, rows: Int32Array): Sheet =>
  sheet.names.length === 0 ? sheet : { names: sheet.names, arrays: gather(sheet.arrays, rows), rowCount: rows.length };

export const sliceSheet = (sheet: Sheet, start: number, end: number): Sheet =>
  sheet.names.length === 0
    ? sheet
    : { names: sheet.names, arrays: sheet.arrays.map((array) => array.slice(start, end)), rowCount: end - start };

/** Sheets of the same rows, side by side. */
export const joinSheets = (sheets: readonly Sheet[]): Sheet => ({
  names: sheets.flatMap(({ names }) => names),
  arrays: sheets.flatMap(({ arrays }) => arrays),
  rowCount: Math.max(0, ...sheets.map(({ rowCount }) => rowCount)),
});

/** Sheets of the same columns, one below another. */
export function stackSheets(sheets: readonly Sheet[]): Sheet {
  const rowCount = sheets.reduce((sum, sheet) => sum + sheet.rowCount, 0);
  const arrays = sheets[0].arrays.map((first, position) => {
    const parts = sheets.map((sheet) => sheet.arrays[position]);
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
  return { names: sheets[0].names, arrays, rowCount };
}
