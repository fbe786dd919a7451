import { ColumnTable } from 'arquero';
import { Frame } from '../columns/frame.ts';
import { BackedTable } from './backed-table.ts';
import type { Matrix } from './input.ts';
import type { OutputTable } from './output-table.ts';
import { type Columns, type Presenter, presentPlain, type Row, toColumns } from './plain-output.ts';

/** What each value of the `output` option returns. An `OutputTable` keeps names and arrays apart. */
export interface OutputForms {
  table: ColumnTable;
  matrix: Matrix;
  rows: Row[];
  columns: Columns;
  sheet: OutputTable;
}

export type OutputForm = keyof OutputForms;

/** IDs and recovered columns may hold text, so where a matrix was asked for they come as a table. */
export type MixedOutput<Form extends OutputForm> = OutputForms[Form extends 'matrix' ? 'table' : Form];

export function toArquero(table: Frame | OutputTable): ColumnTable {
  // The names go apart from the object, whose integer-like keys would be reordered.
  return table instanceof Frame ? BackedTable.of(table) : new ColumnTable(toColumns(table), [...table.names]);
}

export const present: Presenter = (finished, form, floatprecision, isMixed) =>
  form === 'table' || (form === 'matrix' && isMixed)
    ? toArquero(finished)
    : presentPlain(finished, form, floatprecision, isMixed);
