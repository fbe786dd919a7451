import { quantile, sortedPresent, summarize } from '../../base/stats/describe.ts';
import type { FillMethod } from '../../contract/category.ts';
import type { Fill } from '../../contract/dict-format.ts';
import { type Column, cellAt, factOf, GAP } from '../../data/columns/column.ts';
import { asNumbers, compareText, levelText } from '../../data/columns/convert.ts';
import { distinctCompleteRows } from '../../data/columns/distinct.ts';

/** Orders two rows by their values, so that a tie in frequency never depends on the order of the rows. */
function compareRows(columns: readonly Column[], a: number, b: number): number {
  for (const column of columns) {
    const order =
      column.kind === 'levels'
        ? compareText(levelText(cellAt(column, a) ?? ''), levelText(cellAt(column, b) ?? ''))
        : column.values[a] - column.values[b];
    if (order) return order;
  }
  return 0;
}

/** A row that holds the commonest values (the least of a tie) or the rarest (the greatest), or -1. */
function typicalRow(columns: readonly Column[], wanted: 'commonest' | 'rarest'): number {
  const codes = distinctCompleteRows(columns);
  const counts = new Int32Array(codes.length);
  for (let i = 0; i < codes.length; i++) if (codes[i] !== GAP) counts[codes[i]]++;
  const sign = wanted === 'commonest' ? 1 : -1;
  let best = -1;
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] === GAP || codes[row] === codes[best]) continue;
    const lead = best < 0 ? sign : counts[codes[row]] - counts[codes[best]] || compareRows(columns, best, row);
    if (lead * sign > 0) best = row;
  }
  return best;
}

function typicalValues(columns: readonly Column[], wanted: 'commonest' | 'rarest', keys = columns): Fill['values'] {
  const row = typicalRow(keys, wanted);
  return columns.map((column) => {
    if (row < 0) return 0;
    return column.kind === 'levels' ? levelText(cellAt(column, row) ?? '') : column.values[row];
  });
}

/** A value that the column really holds, near its middle. */
const middleValue = factOf((column: Column): number | string => {
  if (column.kind === 'levels') return typicalValues([column], 'commonest')[0];
  const { mean, count } = summarize(column.values);
  let nearest = count === 0 ? 0 : Number.POSITIVE_INFINITY;
  const { values } = column;
  for (let i = 0; i < values.length; i++)
    if (Math.abs(values[i] - mean) < Math.abs(nearest - mean)) nearest = values[i];
  return nearest;
});

/**
 * Learns a method's constants from columns that have gaps where they are to be filled. Where `joint` is
 * given, the columns are one code, and its distinct rows are the values to count.
 */
export function fitFill(method: FillMethod, columns: readonly Column[], joint?: readonly Column[]): Fill {
  const each = (constant: (column: Column) => number | string): Fill => ({
    method,
    // Adding 0 turns -0, which JSON cannot hold, into 0.
    values: columns.map(constant).map((value) => (typeof value === 'number' ? value + 0 : value)),
  });
  switch (method) {
    case 'meaninfill':
      return each((column) => summarize(asNumbers(column).values).mean);
    case 'medianinfill':
      return each((column) => quantile(sortedPresent(asNumbers(column).values), 0.5));
    case 'oneinfill':
      return each(() => 1);
    case 'zeroinfill':
    case 'negzeroinfill':
    case 'naninfill':
      return each(() => 0);
    default: {
      const wanted = method === 'lcinfill' ? 'rarest' : 'commonest';
      if (joint) return { method, values: typicalValues(columns, wanted, joint) };
      const isCount = method === 'modeinfill' || method === 'lcinfill';
      return each((column) => (isCount ? typicalValues([column], wanted)[0] : middleValue(column)));
    }
  }
}
