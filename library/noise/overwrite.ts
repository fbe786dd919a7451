import {
  asNumbers,
  type Column,
  cellAt,
  cellsOf,
  columnFromCells,
  GAP,
  levelColumn,
  type NumberColumn,
} from '../../src/contract/for-kernels.ts';

/** A copy of `column` in which each of `rows` holds the value of the matching one of `donorRows`. */
export function overwrite(column: Column, rows: Int32Array, donor: Column, donorRows: Int32Array): Column {
  if (rows.length === 0) return column;
  if (column.kind !== 'levels' && donor.kind === column.kind) {
    const values = column.values.slice();
    for (let i = 0; i < rows.length; i++) values[rows[i]] = donor.values[donorRows[i]];
    return { kind: column.kind, values };
  }
  if (column.kind === 'levels' && donor === column) {
    const codes = column.codes.slice();
    for (let i = 0; i < rows.length; i++) codes[rows[i]] = column.codes[donorRows[i]];
    return levelColumn(codes, column.levels);
  }
  const cells = cellsOf(column);
  for (let i = 0; i < rows.length; i++) cells[rows[i]] = cellAt(donor, donorRows[i]);
  return columnFromCells(cells);
}

/** Changes the cells that read as numbers. Any other text passes through, as it does under `excl`. */
export function changeNumbers(column: Column, change: (numbers: NumberColumn) => NumberColumn): Column {
  const numbers = asNumbers(column);
  if (column.kind !== 'levels') return change(numbers);
  const unread: number[] = [];
  for (let row = 0; row < column.codes.length; row++) {
    if (column.codes[row] !== GAP && Number.isNaN(numbers.values[row])) unread.push(row);
  }
  const rows = Int32Array.from(unread);
  return overwrite(change(numbers), rows, column, rows);
}
