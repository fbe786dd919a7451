// Which levels earn a column of their own, and which share one.
import { compareText, GAP, is, type Naming, setting, type ValuesOf } from '../../src/contract/for-kernels.ts';
import { positionsOf, sortByFrequency } from '../categoric/vocabulary.ts';

export interface CommonLevels {
  /** In text order. */
  levels: string[];
  /** The name of one more column, for all other levels. It is no level's name, and is null if none was left out. */
  rare: string | null;
  separator: string | false;
}

export const commonLevelTypes = { levels: is.texts, rare: is.nullOr(is.text), separator: is.falseOr(is.text) };

export const poolingParams = (minCount: number, maxLevels: number) => ({
  minCount: setting(is.integer(1), minCount),
  maxLevels: setting(is.integer(1), maxLevels),
  separator: setting(is.falseOr(is.text), false),
});

export function commonLevels(
  counts: ReadonlyMap<string, number>,
  { minCount, maxLevels, separator }: ValuesOf<ReturnType<typeof poolingParams>>,
): CommonLevels {
  const common = [...counts.keys()].filter((level) => (counts.get(level) as number) >= minCount);
  const levels = sortByFrequency(common, counts, false).slice(0, maxLevels).sort(compareText);
  let rare = '(rare)';
  while (levels.includes(rare)) rare = `(${rare})`;
  return { levels, rare: levels.length < counts.size ? rare : null, separator };
}

export const columnLevels = ({ levels, rare }: CommonLevels): string[] => (rare === null ? levels : [...levels, rare]);

export function columnNames(common: CommonLevels, { stem, inputs }: Naming): string[] {
  const prefix = common.separator === false ? `${stem}_` : inputs[0] + common.separator;
  return columnLevels(common).map((level) => prefix + level);
}

/** The column that stands for a level, or `GAP`. */
export const columnOf = (level: string, common: CommonLevels): number =>
  positionsOf(common).get(level) ?? (common.rare === null ? GAP : common.levels.length);
