import { type Column, distinctNumbers, rowCountOf } from '../../src/kernel/index.ts';

export interface DistinctRows {
  /** For each row, which distinct row it is, in order of first appearance. */
  codes: Int32Array;
  /** Where each distinct row first appears. */
  firstRows: Int32Array;
}

/** Groups the rows that agree in every column. A gap is a value like any other. */
export function distinctRows(columns: readonly Column[]): DistinctRows {
  const keys = new Float64Array(rowCountOf(columns[0]));
  let codes: Int32Array = new Int32Array(keys.length);
  let count = 0;
  for (const column of columns) {
    const own = column.kind === 'levels' ? column.codes : distinctNumbers(column.values).codes;
    for (let i = 0; i < keys.length; i++) keys[i] = (own[i] + 1) * keys.length + codes[i];
    const refined = distinctNumbers(keys);
    codes = refined.codes;
    count = refined.values.length;
  }
  const firstRows = new Int32Array(count);
  for (let i = codes.length - 1; i >= 0; i--) firstRows[codes[i]] = i;
  return { codes, firstRows };
}
