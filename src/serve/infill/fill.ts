import type { FillMethod } from '../../contract/category.ts';
import type { Fill } from '../../contract/dict-format.ts';
import { type Cell, type Column, GAP, levelColumn, takeRows } from '../../data/columns/column.ts';
import { levelText } from '../../data/columns/convert.ts';

export const readsNeighbours = (method: FillMethod): boolean => method === 'adjinfill' || method === 'interpinfill';

function fillConstant(column: Column, gaps: Uint8Array, constant: Cell | null): Column {
  if (column.kind !== 'levels') {
    const values = column.values.slice();
    const value = constant === null ? Number.NaN : Number(constant);
    for (let i = 0; i < values.length; i++) if (gaps[i]) values[i] = value;
    return { kind: column.kind, values };
  }
  const levels = [...column.levels];
  let code = GAP;
  if (constant !== null) {
    code = levels.findIndex((level) => levelText(level) === levelText(constant));
    if (code < 0) code = levels.push(constant) - 1;
  }
  const codes = column.codes.slice();
  for (let i = 0; i < codes.length; i++) if (gaps[i]) codes[i] = code;
  return levelColumn(codes, levels);
}

/** For each row, the nearest at or above it that is no gap. Leading gaps take the first such row. */
function rowsAbove(gaps: Uint8Array): Int32Array {
  const rows = new Int32Array(gaps.length);
  let above = gaps.indexOf(0);
  for (let i = 0; i < rows.length; i++) {
    if (!gaps[i]) above = i;
    rows[i] = above;
  }
  return rows;
}

function fillFromNeighbours(column: Column, gaps: Uint8Array, interpolates: boolean): Column {
  const above = rowsAbove(gaps);
  const filled = takeRows(column, above);
  if (!interpolates || filled.kind === 'levels') return filled;
  const { values } = filled;
  for (let i = gaps.lastIndexOf(0), below = i; i > above[0]; i--) {
    if (!gaps[i]) below = i;
    else values[i] += ((values[below] - values[i]) * (i - above[i])) / (below - above[i]);
  }
  return filled;
}

/**
 * Replaces the rows marked in `gaps`. `position` says which of the fill's columns this is. Without
 * `hasNeighbours`, a method that reads other rows uses its fallback instead.
 */
export function fillGaps(
  column: Column,
  gaps: Uint8Array,
  fill: Fill,
  position: number,
  hasNeighbours: boolean,
): Column {
  const { method, values } = fill;
  if (hasNeighbours && readsNeighbours(method) && gaps.includes(0)) {
    return fillFromNeighbours(column, gaps, method === 'interpinfill');
  }
  if (method === 'naninfill') return fillConstant(column, gaps, null);
  return fillConstant(column, gaps, method === 'negzeroinfill' ? -0 : values[position]);
}
