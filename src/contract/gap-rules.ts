import { type Column, type DateColumn, dateColumn, hasInfinity, numberColumn } from '../data/columns/column.ts';
import { asNumbers, levelText } from '../data/columns/convert.ts';
import { levelsToNumbers, mapLevels } from '../data/columns/map.ts';
import { dateParser } from '../data/reader/date-format.ts';
import type { GapRule } from './category.ts';

const NUMBER_RULES: Partial<Record<GapRule, (value: number) => boolean>> = {
  numeric: Number.isFinite,
  integer: Number.isInteger,
  positivenumeric: (value) => value > 0 && value < Infinity,
  nonnegativenumeric: (value) => value >= 0 && value < Infinity,
  nonzeronumeric: (value) => value !== 0 && Number.isFinite(value),
};

export const wantsNumbers = (rule: GapRule): boolean => rule in NUMBER_RULES;

export const ignoresGaps = (rule: GapRule): boolean => rule === 'exclude' || rule === 'totalexclude';

const parseIsoDate = dateParser(undefined, 'UTC');

export function asDates(column: Column): DateColumn {
  if (column.kind !== 'levels') return column.kind === 'date' ? column : dateColumn(column.values);
  return dateColumn(levelsToNumbers(column, (level) => parseIsoDate(levelText(level))).values);
}

/** Converts a column to the type that a rule implies, with a gap for each value that fails the rule. */
export function applyGapRule(column: Column, rule: GapRule): Column {
  if (rule === 'datetime') return asDates(column);
  if (rule === 'parsenumeric' && column.kind === 'levels') {
    return mapLevels(column, (level) => (/\d/.test(levelText(level)) ? level : null));
  }
  const passes = NUMBER_RULES[rule];
  if (!passes) return column;
  const numbers = asNumbers(column);
  const { values } = numbers;
  if (rule === 'numeric' && !hasInfinity(numbers)) return numbers;
  return numberColumn(values.map((value) => (passes(value) ? value : Number.NaN)));
}
