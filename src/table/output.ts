import { ColumnTable } from 'arquero';
import { Frame } from '../columns/frame.ts';
import type { Matrix } from './input.ts';
import { type Columns, type Presenter, presentPlain, type Row, toColumns } from './plain-output.ts';
import { type Sheet, sheetOf } from './sheet.ts';

/** What each value of the `output` option returns. A `Sheet` keeps names and arrays apart. */
export interface OutputForms {
  table: ColumnTable;
  matrix: Matrix;
  rows: Row[];
  columns: Columns;
  sheet: Sheet;
}

export type OutputForm = keyof OutputForms;

/** IDs and recovered columns may hold text, so where a matrix was asked for they come as a table. */
export type MixedOutput<Form extends OutputForm> = OutputForms[Form extends 'matrix' ? 'table' : Form];

export function toArquero(table: Frame | Sheet): ColumnTable {
  const sheet = table instanceof Frame ? sheetOf(table) : table;
  // The names go apart from the object, whose integer-like keys would be reordered.
  return new ColumnTable(toColumns(sheet), [...sheet.names]);
}

export const present: Presenter = (sheet, form, floatprecision, isMixed) =>
  form === 'table' || (form === 'matrix' && isMixed)
    ? toArquero(sheet)
    : presentPlain(sheet, form, floatprecision, isMixed);
