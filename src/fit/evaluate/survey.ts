import { type Cell, type Column, hasInfinity, rowCountOf } from '../../data/columns/column.ts';
import { levelText } from '../../data/columns/convert.ts';
import { distinctNumbers } from '../../data/columns/distinct.ts';
import { dateParser, findDateFormat } from '../../data/reader/date-format.ts';
import { type Conventions, usedLevels } from '../../data/reader/fit-reader.ts';
import { findNumberFormat, isDigitCode, numberParser } from '../../data/reader/number-format.ts';
import { saysNothing } from '../../data/reader/reader.ts';

/** What a column's cells are, as far as the choice of a category goes. */
export interface Survey {
  type: 'empty' | 'number' | 'date' | 'levels';
  rowCount: number;
  /** Exact for levels. Numbers are only counted far enough to tell whether there are more than two. */
  distinct: number;
  /** A digit string that is a name rather than an amount, if that is why the type is `levels`. */
  digitCode?: string;
}

interface Tally {
  level: Cell;
  count: number;
}

const MOST_LEVELS_READ = 2000;

/** Evenly spread, so that a sorted column is judged by all of its range. */
function spread(tallies: Tally[]): Tally[] {
  const stride = Math.ceil(tallies.length / MOST_LEVELS_READ);
  return stride <= 1 ? tallies : tallies.filter(({ count }, index) => index % stride === 0 || count > stride);
}

function shareOf(tallies: readonly Tally[], passes: (level: Cell) => boolean): number {
  let passed = 0;
  let all = 0;
  for (const { level, count } of tallies) {
    all += count;
    if (passes(level)) passed += count;
  }
  return all === 0 ? 0 : passed / all;
}

const isCode = (level: Cell): boolean =>
  (typeof level === 'string' || typeof level === 'bigint') && isDigitCode(levelText(level).trim());

export function survey(column: Column, { dayFirst, decimalMark }: Conventions): Survey {
  const rowCount = rowCountOf(column);
  if (column.kind !== 'levels') {
    const finite = hasInfinity(column) ? column.values.filter(Number.isFinite) : column.values;
    const distinct = distinctNumbers(finite, 2)?.values.length ?? 3;
    return { type: distinct === 0 ? 'empty' : column.kind, rowCount, distinct };
  }
  const used = usedLevels(column).filter(({ level }) => levelText(level).trim() !== '');
  if (used.length === 0) return { type: 'empty', rowCount, distinct: 0 };
  const said = used.filter(({ level }) => !saysNothing(level));
  const sample = spread(said);
  const texts = sample.flatMap(({ level }) => (typeof level === 'string' ? [level] : []));
  const levels: Survey = {
    type: 'levels',
    rowCount,
    distinct: new Set(used.map(({ level }) => levelText(level))).size,
  };

  const parseNumber = numberParser(findNumberFormat(texts, decimalMark).format);
  const isNumber = (level: Cell): boolean =>
    typeof level === 'string'
      ? !Number.isNaN(parseNumber(level)) || isCode(level)
      : typeof level === 'number' || typeof level === 'bigint';
  if (shareOf(sample, isNumber) >= 0.5) {
    const code = said.find(({ level }) => isCode(level));
    if (code) return { ...levels, digitCode: levelText(code.level) };
    return { type: 'number', rowCount, distinct: new Set(sample.map(({ level }) => levelText(level))).size };
  }
  const format = texts.length > 0 ? findDateFormat(texts, dayFirst)?.format : undefined;
  const parseDate = format && dateParser(format, 'UTC');
  const isDate = (level: Cell): boolean =>
    level instanceof Date || (typeof level === 'string' && !!parseDate && !Number.isNaN(parseDate(level)));
  return shareOf(sample, isDate) > 0.5 ? { type: 'date', rowCount, distinct: said.length } : levels;
}
