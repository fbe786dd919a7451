// What a fit looks at in a column of text: its distinct cells, each with the number of rows that hold it.
import { type Cell, cellAt, factOf, GAP, type LevelColumn, levelCounts } from '../columns/column.ts';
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
  return tallies.flatMap(({ level, count }, index) => {
    if (count > stride) return { level, count };
    return index % stride === 0 ? { level, count: count * stride } : [];
  });
}

/** The plain cells: all of them if few differ, and otherwise a sample, whose counts stand for the rest. */
function plainTallies(column: LevelColumn, { plain: { values } }: Bulk): Tally[] {
  const zeros = spellingsOf(column)?.zeros;
  const codes = zeros && distinctNumbers(values, MOST_LEVELS_READ)?.codes;
  const stride = codes ? 1 : Math.ceil(values.length / (zeros ? MOST_SPELLED_READ : MOST_LEVELS_READ));
  const tallies = new Map<unknown, Tally>();
  for (let row = 0; row < values.length; row += stride) {
    if (codes ? codes[row] === GAP : Number.isNaN(values[row])) continue;
    const key = codes ? codes[row] * 256 + zeros[row] : cellAt(column, row);
    const tally = tallies.get(key);
    if (tally) tally.count += stride;
    else tallies.set(key, { level: cellAt(column, row) as Cell, count: stride });
  }
  return [...tallies.values()];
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
