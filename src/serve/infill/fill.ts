import type { FillMethod } from '../../contract/category.ts';
import type { Fill } from '../../contract/dict-format.ts';
import { type Cell, type Column, GAP, gapMask, hasGaps, levelColumn, takeRows } from '../../data/columns/column.ts';
import { computationOf, withGapsAs } from '../../data/columns/computed.ts';
import { levelText } from '../../data/columns/convert.ts';

export const readsNeighbours = (method: FillMethod): boolean => method === 'adjinfill' || method === 'interpinfill';

const numberOf = (constant: Cell | null): number => (constant === null ? Number.NaN : Number(constant));

function constantOf({ method, values }: Fill, position: number): Cell | null {
  if (method === 'naninfill') return null;
  return method === 'negzeroinfill' ? -0 : values[position];
}

function fillConstant(column: Column, gaps: Uint8Array, constant: Cell | null): Column {
  if (column.kind !== 'levels') {
    const values = column.values.slice();
    const value = +numberOf(constant);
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
  if (hasNeighbours && readsNeighbours(fill.method) && gaps.includes(0)) {
    return fillFromNeighbours(column, gaps, fill.method === 'interpinfill');
  }
  return fillConstant(column, gaps, constantOf(fill, position));
}

/** As `fillGaps` without neighbours, for a column's own gaps. */
export function fillOwnGaps(column: Column, fill: Fill, position: number): Column {
  const computation = computationOf(column);
  if (computation) return withGapsAs(computation, numberOf(constantOf(fill, position)));
  return hasGaps(column) ? fillConstant(column, gapMask(column), constantOf(fill, position)) : column;
}
