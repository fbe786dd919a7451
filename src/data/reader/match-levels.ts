// Finds the trained level of a cell that spells it in another way.
import { oncePer } from '../../base/json.ts';
import type { Warn } from '../../base/warnings.ts';
import type { TextColumn } from '../columns/column.ts';
import { mapLevels } from '../columns/map.ts';
import { LevelFaults } from './cell-warnings.ts';
import { tidied, truthOf } from './levels.ts';
import type { LevelReader } from './reader-format.ts';

export const caseless = (text: string): string => tidied(text).toLowerCase();

/** Each key's level, or `null` if it has several. */
function indexBy(levels: ReadonlySet<string>, keyOf: (level: string) => unknown): Map<unknown, string | null> {
  const index = new Map<unknown, string | null>();
  for (const level of levels) index.set(keyOf(level), index.has(keyOf(level)) ? null : level);
  return index;
}

const indexesOf = oncePer((levels: ReadonlySet<string>) => ({
  byBlanks: indexBy(levels, tidied),
  byCase: indexBy(levels, caseless),
  byTruth: indexBy(levels, truthOf),
}));

/** The marks of a ticked box, which are no truth values beside other levels. */
export const isTick = (level: string): boolean => truthOf(level) === true || /^(?:x|on|checked|[✓✔])$/i.test(level);

/** Gives each cell that is no trained level the one level that it fits, if there is one. */
export function matchLevels(
  column: TextColumn,
  trained: ReadonlySet<string>,
  reader: LevelReader,
  warn: Warn,
): TextColumn {
  if (reader.version === 1 || column.levels.every((level) => trained.has(level))) return column;
  const { byBlanks, byCase, byTruth } = indexesOf(trained);
  const { overlooks } = reader;
  const [first] = trained;
  const isCheckbox = overlooks && trained.size === 1 && isTick(first);
  const faults = new LevelFaults();
  const matched = mapLevels(column, (level, code) => {
    if (trained.has(level)) return level;
    const truth = truthOf(level);
    // Training wrote an unticked box as a gap.
    if (isCheckbox && truth !== undefined) return truth ? first : null;
    const flag = reader.fold && !byTruth.has(undefined) && byTruth.get(truth);
    if (flag) return flag;
    const found = overlooks && (byBlanks.get(tidied(level)) ?? (overlooks === 'case' && byCase.get(caseless(level))));
    if (found) faults.add('RESPELLED_LEVEL', code);
    return found || level;
  });
  faults.report(column, reader, warn);
  return matched;
}
