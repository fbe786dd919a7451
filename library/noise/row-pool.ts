// The distinct training rows of a set of columns, saved so that noise can draw from them later.
import {
  type Cell,
  type Column,
  cellAt,
  columnFromCells,
  is,
  isIndex,
  oncePer,
  type Random,
} from '../../src/contract/for-kernels.ts';

/** JSON has no dates or big integers. */
type SavedCell = string | number | boolean | null | { date: number } | { bigint: string };

export interface RowPool {
  size: number;
  /** For each column, the pool's rows that do not hold 0 and their cells, so that a wide one-hot stays small. */
  columns: { rows: number[]; cells: SavedCell[] }[];
}

const savedCell = is.nullOr(
  is.either(
    is.text,
    is.number(),
    is.boolean,
    is.shape({ date: is.number() }),
    is.shape({ bigint: is.text }, ({ bigint }) => /^-?\d+$/.test(bigint)),
  ),
);

export const savedPool = is.shape(
  { size: is.integer(1), columns: is.listOf(is.shape({ rows: is.numbers, cells: is.listOf(savedCell) })) },
  ({ size, columns }) =>
    columns.every(({ rows, cells }) => rows.length === cells.length && rows.every((row) => isIndex(row, size))),
);

function saved(cell: Cell | null): SavedCell {
  if (cell instanceof Date) return { date: cell.getTime() };
  return typeof cell === 'bigint' ? { bigint: String(cell) } : cell;
}

function restored(cell: SavedCell): Cell | null {
  if (typeof cell !== 'object' || cell === null) return cell;
  return 'date' in cell ? new Date(cell.date) : BigInt(cell.bigint);
}

export const savePool = (columns: readonly Column[], sourceRows: Int32Array): RowPool => ({
  size: sourceRows.length,
  columns: columns.map((column) => {
    const rows = Array.from(sourceRows.keys()).filter((row) => cellAt(column, sourceRows[row]) !== 0);
    return { rows, cells: rows.map((row) => saved(cellAt(column, sourceRows[row]))) };
  }),
});

export const poolColumns = oncePer(({ size, columns }: RowPool): Column[] =>
  columns.map(({ rows, cells }) => {
    const all = new Array<Cell | null>(size).fill(0);
    for (let i = 0; i < rows.length; i++) all[rows[i]] = restored(cells[i]);
    return columnFromCells(all);
  }),
);

/** Some of a pool's rows, with a running total of how often each was met. */
export interface Tally {
  rows: number[];
  totals: number[];
}

export const savedTally = is.shape(
  { rows: is.numbers, totals: is.numbers },
  ({ rows, totals }) => rows.length === totals.length,
);

export function tally(poolRows: Iterable<number>): Tally {
  const counts = new Map<number, number>();
  for (const row of poolRows) counts.set(row, (counts.get(row) ?? 0) + 1);
  const totals = [...counts.values()];
  for (let i = 1; i < totals.length; i++) totals[i] += totals[i - 1];
  return { rows: [...counts.keys()], totals };
}

export function drawRow({ rows, totals }: Tally, weighted: boolean, random: Random): number {
  if (!weighted) return rows[Math.floor(random() * rows.length)];
  const target = random() * totals[totals.length - 1];
  let low = 0;
  let high = rows.length - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (totals[middle] > target) high = middle;
    else low = middle + 1;
  }
  return rows[low];
}
