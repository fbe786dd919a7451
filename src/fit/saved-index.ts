// pandas and R save a frame's index as a column. It only names the rows, and a model that reads it learns their order.
import { type Column, hasGaps, rowCountOf } from '../data/columns/column.ts';
import { asText } from '../data/columns/convert.ts';
import type { Frame } from '../data/columns/frame.ts';

/** What pandas, readr and jsonlite call a saved index, wherever it stands. */
const INDEX_NAME = /^(Unnamed: 0(\.\d+)*|__index_level_\d+__|\.\.\.1|row\.?names|_row)$/i;

/** What mungetree, Spark and DuckDB call the column at a position, if it has no name. Polars leaves it empty. */
const isUnnamed = (name: string, position: number): boolean =>
  name === '' || name === `column_${position + 1}` || /^(?:_c|column)0*(\d+)$/.exec(name)?.[1] === String(position);

/** How many of the first columns have no name, unless the table seems to have had no header at all. */
function unnamedCount(names: readonly string[]): number {
  const count = names.findIndex((name, position) => !isUnnamed(name, position));
  return count === 1 || (count > 1 && 2 * count < names.length) ? count : 0;
}

/** `index` may also be a measurement, so its cells must show that they name rows. */
function namesRows(column: Column): boolean {
  if (hasGaps(column)) return false;
  if (column.kind === 'number') {
    if (!column.values.every(Number.isInteger)) return false;
    if ([0, 1, 2].every((count) => column.values[count] === count)) return true;
  }
  return new Set(asText(column).codes).size === rowCountOf(column);
}

export function savedIndexColumns({ names, columns }: Frame): string[] {
  const leading = names[0] === 'index' ? Number(namesRows(columns[0])) : unnamedCount(names);
  return names.filter((name, position) => position < leading || INDEX_NAME.test(name));
}
