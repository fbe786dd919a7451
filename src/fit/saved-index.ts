// pandas and R save a frame's index as a column. It only names the rows, and a model that reads it learns their order.
import { type Column, hasGaps, rowCountOf } from '../data/columns/column.ts';
import { asText } from '../data/columns/convert.ts';
import type { Frame } from '../data/columns/frame.ts';

/** What pandas, readr and jsonlite call a saved index, wherever it stands. */
const INDEX_NAME = /^(Unnamed: 0(\.\d+)*|__index_level_\d+__|\.\.\.1|row\.?names|_row)$/i;

/** What readers call a first column that has no name, and what they would call the second if it had none either. */
const UNNAMED = new Map([
  ['', ''],
  ['column_1', 'column_2'],
  ['_c0', '_c1'],
  ['column0', 'column1'],
  ['column00', 'column01'],
]);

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
  const [first, second] = names;
  const isFirst =
    second !== undefined &&
    (UNNAMED.has(first)
      ? !names.slice(1).includes(UNNAMED.get(first) as string)
      : first === 'index' && namesRows(columns[0]));
  return names.filter((name, position) => INDEX_NAME.test(name) || (position === 0 && isFirst));
}
