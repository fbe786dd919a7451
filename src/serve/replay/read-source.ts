import { plural, show } from '../../base/errors.ts';
import type { Warn } from '../../base/warnings.ts';
import type { SourcePlan } from '../../contract/dict-format.ts';
import { applyGapRule, ignoresGaps } from '../../contract/gap-rules.ts';
import type { FeatureColumn } from '../../data/columns/column.ts';
import { type Column, countMarked, gapMask, levelCounts } from '../../data/columns/column.ts';
import { asText } from '../../data/columns/convert.ts';
import { mapLevels } from '../../data/columns/map.ts';
import { matchLevels } from '../../data/reader/match-levels.ts';
import { readColumn } from '../../data/reader/reader.ts';

/** A source's cells, read as values. */
export interface SourceValues {
  columns: Column[];
  /** The first column with a gap wherever the root category's rule fails. */
  valid: FeatureColumn;
  gaps: Uint8Array;
}

type ReadPlan = Pick<SourcePlan, 'name' | 'readers' | 'gaps'>;

function warnUnseen(column: Column, known: ReadonlySet<string>, { name, gaps }: ReadPlan, warn: Warn): void {
  const text = asText(column);
  if (text.levels.every((level) => known.has(level))) return;
  const counts = levelCounts(text);
  const unseen = text.levels.flatMap((level, code) => (counts[code] > 0 && !known.has(level) ? [code] : []));
  if (unseen.length === 0) return;
  const count = unseen.reduce((sum, code) => sum + counts[code], 0);
  const fault = gaps === 'binary' ? 'outside its two trained levels' : 'with a level that training lacked';
  const message = `Column ${show(name)} has ${plural(count, 'cell')} ${fault}, such as ${show(text.levels[unseen[0]])}.`;
  warn({ code: 'UNSEEN_LEVEL', message, column: name, count });
}

function warnRefused(column: Column, gaps: Uint8Array, { name, gaps: rule }: ReadPlan, warn: Warn): void {
  const count = countMarked(gaps) - countMarked(gapMask(column));
  if (count === 0) return;
  const message = `Column ${show(name)} has ${plural(count, 'cell')} that its category cannot take (its NArowtype is ${rule}). Each is treated as a gap.`;
  warn({ code: 'REFUSED_CELL', message, column: name, count });
}

export function readSource(
  plan: ReadPlan,
  levels: ReadonlySet<string> | undefined,
  arrived: readonly Column[],
  warn: Warn,
): SourceValues {
  const columns = plan.readers.map((reader, position) => readColumn(arrived[position], reader, warn));
  const [reader] = plan.readers;
  if (levels && reader.type === 'levels') columns[0] = matchLevels(asText(columns[0]), levels, reader, warn);
  if (levels) warnUnseen(columns[0], levels, plan, warn);
  const isBinary = plan.gaps === 'binary' && levels;
  const valid = isBinary
    ? mapLevels(asText(columns[0]), (level) => (levels.has(level) ? level : null))
    : applyGapRule(columns[0], plan.gaps);
  let gaps = gapMask(valid);
  if (valid !== columns[0] && !isBinary) warnRefused(columns[0], gaps, plan, warn);
  for (let position = 1; position < columns.length; position++) {
    const others = gapMask(applyGapRule(columns[position], plan.gaps));
    gaps = gaps.map((isGap, row) => isGap | others[row]);
  }
  if (ignoresGaps(plan.gaps)) gaps = new Uint8Array(gaps.length);
  return { columns, valid: valid as FeatureColumn, gaps };
}
