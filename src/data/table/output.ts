import { ColumnTable } from 'arquero';
import { Frame } from '../columns/frame.ts';
import { backingArray, keepMeasure } from './backing.ts';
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

/** Slicing and sampling copy a table's columns through `reify`, and the copies must keep their measures. */
class MeasuredTable extends ColumnTable {
  override reify(indices?: number[]): this {
    const copy = super.reify(indices);
    for (const name of this.columnNames()) keepMeasure(this.column(name), copy.column(name));
    return copy;
  }
}

export function toArquero(table: Frame | OutputTable): ColumnTable {
  // The names go apart from the object, whose integer-like keys would be reordered.
  if (!(table instanceof Frame)) return new ColumnTable(toColumns(table), [...table.names]);
  const finished = { names: table.names, arrays: table.columns.map(backingArray), rowCount: table.rowCount };
  const isMeasured = table.columns.some((column) => column.kind === 'number' && column.measure);
  return new (isMeasured ? MeasuredTable : ColumnTable)(toColumns(finished), [...table.names]);
}

export const present: Presenter = (finished, form, floatprecision, isMixed) =>
  form === 'table' || (form === 'matrix' && isMixed)
    ? toArquero(finished)
    : presentPlain(finished, form, floatprecision, isMixed);
