// What a fit looks at in a column of text: its distinct cells, each with the number of rows that hold it.
import { type Cell, cellAt, factOf, type LevelColumn, levelCounts } from '../columns/column.ts';
import { spellingsOf } from '../columns/deferred-text.ts';
import { distinctNumbers } from '../columns/distinct.ts';
import { type Bulk, bulkOf } from './bulk.ts';

export interface Tally<Level extends Cell = Cell> {
  level: Level;
  count: number;
}

const MOST_LEVELS_READ = 2000;
/** Fewer, since a scanner has found them all to be numbers of the plainest spelling. */
const MOST_SPELLED_READ = 400;

/** The levels that some row holds, with their counts. */
export function usedLevels<Level extends Cell>(column: LevelColumn<Level>): Tally<Level>[] {
  const counts = levelCounts(column);
  return column.levels.map((level, code) => ({ level, count: counts[code] })).filter(({ count }) => count > 0);
}

/** Evenly spread, so that a sorted column is judged by all of its range. Each stands for those that are skipped. */
export function spread(tallies: readonly Tally[]): readonly Tally[] {
  const stride = Math.ceil(tallies.length / MOST_LEVELS_READ);
  if (stride <= 1) return tallies;
  return tallies
    .filter(({ count }, index) => count > stride || index % stride === 0)
    .map(({ level, count }) => ({ level, count: count > stride ? count : count * stride }));
}

/** Tallies the rows by a key below `keyCount`, which is negative for a gap. */
function talliesByKey(column: LevelColumn, keys: Int32Array, keyCount: number): Tally[] {
  const counts = new Int32Array(keyCount);
  const firstRows: number[] = [];
  for (let row = 0; row < keys.length; row++) if (keys[row] >= 0 && counts[keys[row]]++ === 0) firstRows.push(row);
  return firstRows.map((row) => ({ level: cellAt(column, row) as Cell, count: counts[keys[row]] }));
}

/** The plain cells: all of them if few differ, and otherwise a sample, whose counts stand for the rest. */
function plainTallies(column: LevelColumn, { plain: { values } }: Bulk): Tally[] {
  const zeros = spellingsOf(column)?.zeros;
  const distinct = zeros && distinctNumbers(values, MOST_LEVELS_READ);
  if (distinct) {
    const { codes } = distinct;
    for (let row = 0; row < codes.length; row++) codes[row] = 256 * codes[row] + zeros[row];
    return talliesByKey(column, codes, 256 * distinct.values.length);
  }
  const stride = Math.ceil(values.length / (zeros ? MOST_SPELLED_READ : MOST_LEVELS_READ));
  const counts = new Map<Cell, number>();
  for (let row = 0; row < values.length; row += stride) {
    const level = Number.isNaN(values[row]) ? null : cellAt(column, row);
    if (level !== null) counts.set(level, (counts.get(level) ?? 0) + stride);
  }
  return Array.from(counts, ([level, count]) => ({ level, count }));
}

/** A column's distinct cells. Of very many plain numbers or ISO dates there is a sample, but every odd cell is there. */
export const talliesOf = factOf((column: LevelColumn): readonly Tally[] => {
  const bulk = bulkOf(column);
  if (!bulk) return usedLevels(column);
  return plainTallies(column, bulk).concat(bulk.others ? usedLevels(bulk.others) : []);
});

export const countOf = (tallies: readonly Tally[]): number => tallies.reduce((sum, { count }) => sum + count, 0);

/** The share of the rows whose cell passes. */
export const shareOf = (tallies: readonly Tally[], passes: (level: Cell) => boolean): number =>
  countOf(tallies.filter(({ level }) => passes(level))) / (countOf(tallies) || 1);

export const textsOf = (tallies: readonly Tally[]): string[] =>
  tallies.map(({ level }) => level).filter((level) => typeof level === 'string');
