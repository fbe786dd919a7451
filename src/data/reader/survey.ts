import { present } from '../../base/stats/describe.ts';
import { ignoreWarning, type Warn } from '../../base/warnings.ts';
import { type Cell, type Column, hasGaps, hasInfinity, rowCountOf } from '../columns/column.ts';
import { asNumbers, asText, levelText } from '../columns/convert.ts';
import { distinctNumbers } from '../columns/distinct.ts';
import { dateParser, findDateFormat } from './date-format.ts';
import { type Conventions, fitReader, usedLevels } from './fit-reader.ts';
import { findNumberFormat, isDigitCode, numberParser } from './number-format.ts';
import { readColumn, saysNothing } from './reader.ts';
import type { Reader } from './reader-format.ts';

interface Finding {
  type: 'empty' | 'number' | 'date' | 'levels';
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

function findType(column: Column, { dayFirst, decimalMark }: Conventions): Finding {
  if (column.kind !== 'levels') {
    const finite = hasInfinity(column) ? column.values.filter(Number.isFinite) : column.values;
    const distinct = distinctNumbers(finite, 2)?.values.length ?? 3;
    return { type: distinct === 0 ? 'empty' : column.kind, distinct };
  }
  const used = usedLevels(column).filter(({ level }) => levelText(level).trim() !== '');
  if (used.length === 0) return { type: 'empty', distinct: 0 };
  const said = used.filter(({ level }) => !saysNothing(level));
  const sample = spread(said);
  const texts = sample.flatMap(({ level }) => (typeof level === 'string' ? [level] : []));
  const levels: Finding = {
    type: 'levels',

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
    return { type: 'number', distinct: new Set(sample.map(({ level }) => levelText(level))).size };
  }
  const format = texts.length > 0 ? findDateFormat(texts, dayFirst)?.format : undefined;
  const parseDate = format && dateParser(format, 'UTC');
  const isDate = (level: Cell): boolean =>
    level instanceof Date || (typeof level === 'string' && !!parseDate && !Number.isNaN(parseDate(level)));
  return shareOf(sample, isDate) > 0.5 ? { type: 'date', distinct: said.length } : levels;
}

/** What is known of a training column. Every chooser of an encoding reads this, and none reads the cells again. */
export class Survey implements Finding {
  readonly name: string;
  readonly column: Column;
  readonly rowCount: number;
  readonly type: Finding['type'];
  readonly distinct: number;
  readonly digitCode?: string;
  readonly #conventions: Conventions;
  #levelCounts?: ReadonlyMap<string, number>;
  #numbers?: Float64Array;

  constructor(name: string, column: Column, conventions: Conventions) {
    this.name = name;
    this.column = column;
    this.rowCount = rowCountOf(column);
    this.#conventions = conventions;
    ({ type: this.type, distinct: this.distinct, digitCode: this.digitCode } = findType(column, conventions));
  }

  get hasGaps(): boolean {
    return hasGaps(this.column);
  }

  /** How many rows hold each value, taken as text. */
  get levelCounts(): ReadonlyMap<string, number> {
    this.#levelCounts ??= new Map(usedLevels(asText(this.column)).map(({ level, count }) => [level, count]));
    return this.#levelCounts;
  }

  /** The cells that can be read as numbers. */
  get numbers(): Float64Array {
    this.#numbers ??= present(asNumbers(this.read('number')).values);
    return this.#numbers;
  }

  /** The column's values, read as a type by the conventions that its cells show. */
  read(type: Reader['type'], warn: Warn = ignoreWarning): Column {
    const { name, column } = this;
    const reader = fitReader(type, { name, column, gapValues: [], conventions: this.#conventions }, warn);
    return readColumn(column, reader, warn);
  }
}
