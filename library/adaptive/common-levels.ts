// Which levels earn a column of their own, and which share one.
import { compareText, is, levelCounts, oncePer, setting, type TextColumn } from '../../src/kernel/index.ts';

export type Tally = readonly [level: string, count: number];

export interface CommonLevels {
  /** In text order. */
  levels: string[];
  /** The name of one more column, for all other levels. It is no level's name, and is null if none was left out. */
  rare: string | null;
}

export const poolingParams = (minCount: number, maxLevels: number) => ({
  minCount: setting(is.integer(1), minCount, 'The fewest training rows that earn a column of their own.'),
  maxLevels: setting(is.integer(1), maxLevels, 'The most columns, besides the pooled one. The commonest get them.'),
});

export const commonestFirst = (tallies: Iterable<Tally>): Tally[] =>
  [...tallies].filter(([, count]) => count > 0).sort((a, b) => b[1] - a[1] || compareText(a[0], b[0]));

export function tallyLevels(column: TextColumn): Tally[] {
  const counts = levelCounts(column);
  return commonestFirst(column.levels.map((level, code) => [level, counts[code]]));
}

export function commonLevels(ranked: readonly Tally[], limits: { minCount: number; maxLevels: number }): CommonLevels {
  const levels = ranked
    .slice(0, limits.maxLevels)
    .flatMap(([level, count]) => (count >= limits.minCount ? [level] : []))
    .sort(compareText);
  let rare = '(rare)';
  while (levels.includes(rare)) rare = `(${rare})`;
  return { levels, rare: levels.length < ranked.length ? rare : null };
}

export const columnLevels = ({ levels, rare }: CommonLevels): string[] => (rare === null ? levels : [...levels, rare]);

export const positionsOf = oncePer((levels: readonly string[]) => new Map(levels.map((level, at) => [level, at])));

/** The column that stands for a level, or -1. */
export const columnOf = (level: string, { levels, rare }: CommonLevels): number =>
  positionsOf(levels).get(level) ?? (rare === null ? -1 : levels.length);
