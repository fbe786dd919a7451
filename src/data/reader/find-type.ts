// What a training column holds, judged by all of its cells.
import { show } from '../../base/errors.ts';
import { type Cell, type Column, hasInfinity, type LevelColumn } from '../columns/column.ts';
import { levelText } from '../columns/convert.ts';
import { distinctNumbers } from '../columns/distinct.ts';
import { cellParser } from './cell-parser.ts';
import { dateParser } from './date-format.ts';
import { digitCodeIn, isCode, whyNames } from './digit-names.ts';
import { findDateFormat } from './find-date-format.ts';
import { isSignUnit } from './find-number-format.ts';
import { areFlags } from './find-spellings.ts';
import { type Conventions, findAmounts, usualListLength } from './fit-reader.ts';
import { numberParser, saysNothing } from './number-format.ts';
import { readNumberList } from './number-list.ts';
import { countOf, shareOf, spread, type Tally, talliesOf, textsOf } from './tallies.ts';

export interface Finding {
  type: 'empty' | 'number' | 'date' | 'levels';
  /** Exact for levels. Numbers are only counted far enough to tell whether there are more than two. */
  distinct?: number;
  /** A digit string that is a name rather than an amount, if that is why the type is `levels`. */
  digitCode?: string;
  /** A sentence on why cells that look like numbers are levels. */
  whyNames?: string;
  /** Set where the levels are lists of this many numbers. */
  listLength?: number;
  /** Set for times, durations and percents, which files spell in many ways, so that even two are best kept as numbers. */
  isMeasured?: boolean;
}

const NEARLY_ALL = 0.95;
const FEW_LEVELS = 40;
const MOSTLY_DISTINCT = 0.75;

/** The share that must be readable. With few levels, a column loses less as levels than as values with many gaps. */
const shareNeeded = (sample: readonly Tally[]): number =>
  sample.length > Math.min(FEW_LEVELS, MOSTLY_DISTINCT * countOf(sample)) ? 0.5 : NEARLY_ALL;

/** Whether cells are amounts by the forms that may also be names: with a unit, a scale or a bound, or as a time. */
function areDressedAmounts(sample: readonly Tally[], parse: ReturnType<typeof cellParser>, isClock: boolean): boolean {
  const exact = new Set<number>();
  const share = shareOf(sample, (level) => {
    let hasRemark = false;
    const value =
      typeof level === 'boolean' || /^(?:true|false)$/i.test(String(level))
        ? Number.NaN
        : parse(level, () => (hasRemark = true));
    if (!hasRemark && !Number.isNaN(value)) exact.add(value);
    return !Number.isNaN(value);
  });
  return exact.size >= (isClock ? 2 : 3) && share > shareNeeded(sample);
}

function findNumbers(said: readonly Tally[], { decimalMark }: Conventions): Finding | undefined {
  const sample = spread(said);
  const { format, clock } = findAmounts(sample, decimalMark);
  const unit = format?.unit && isSignUnit(format.unit) ? format.unit : undefined;
  const parseBare = numberParser(format && { ...format, unit, hasScales: false });
  const isNumber = (level: Cell): boolean =>
    typeof level === 'string'
      ? !Number.isNaN(parseBare(level)) || isCode(level)
      : typeof level === 'number' || typeof level === 'bigint';
  const isMeasured = clock !== undefined || unit === '%';
  const numbers: Finding = {
    type: 'number',
    distinct: new Set(sample.map(({ level }) => levelText(level))).size,
    isMeasured,
  };
  if (clock || shareOf(sample, isNumber) < 0.5) {
    const parse = cellParser({ type: 'number', column: '', storage: 'text', gapValues: [], format, clock });
    if (areDressedAmounts(sample, parse, clock !== undefined)) return numbers;
    if (shareOf(sample, isNumber) < 0.5) return undefined;
  }
  const digitCode = digitCodeIn(said);
  if (digitCode)
    return { type: 'levels', digitCode, whyNames: `Digits such as ${show(digitCode)} are names, not amounts.` };
  const why = whyNames(sample, isNumber);
  return why ? { type: 'levels', whyNames: why } : numbers;
}

function findDates(said: readonly Tally[], { dayFirst }: Conventions): Finding | undefined {
  const sample = spread(said);
  const format = findDateFormat(textsOf(sample), dayFirst)?.format;
  const parse = format && dateParser(format, 'UTC');
  const isDate = (level: Cell): boolean =>
    level instanceof Date || (typeof level === 'string' && !!parse && !Number.isNaN(parse(level)));
  const isPeriod = /[QV]|^(?:YN|Ny)$/.test(format?.layout ?? '');
  return shareOf(sample, isDate) > (isPeriod ? shareNeeded(sample) : 0.5)
    ? { type: 'date', distinct: said.length }
    : undefined;
}

/** Without brackets, whole numbers in a row are codes or a telephone number, so only fractions count. */
function findLists(said: readonly Tally[]): Finding | undefined {
  const sample = spread(said);
  const looksLikeList = (level: Cell): boolean => typeof level === 'string' && /^\s*[[({]|^\s*-?\d+\.\d/.test(level);
  if (sample.length < 2 || shareOf(sample, looksLikeList) < NEARLY_ALL) return undefined;
  const listLength = usualListLength(sample);
  // Two pairs such as `[0, 5]` and `[6, 10]` are more likely two ranges.
  if (sample.length < 3 && listLength < 3) return undefined;
  const isList = (level: Cell): boolean => readNumberList(String(level))?.length === listLength;
  return shareOf(sample, isList) >= NEARLY_ALL ? { type: 'levels', listLength } : undefined;
}

function findInCells(column: LevelColumn, conventions: Conventions): Finding {
  const used = talliesOf(column).filter(({ level }) => levelText(level).trim() !== '');
  if (used.length === 0) return { type: 'empty', distinct: 0 };
  const said = used.filter(({ level }) => !saysNothing(level));
  if (areFlags(spread(said).map(({ level }) => levelText(level)))) return { type: 'levels' };
  return findNumbers(said, conventions) ?? findDates(said, conventions) ?? findLists(said) ?? { type: 'levels' };
}

/** `distinct` is left to the caller for levels, whose spellings may yet be merged. */
export function findType(column: Column, conventions: Conventions): Finding {
  if (column.kind === 'levels') return findInCells(column, conventions);
  const finite = hasInfinity(column) ? column.values.filter(Number.isFinite) : column.values;
  const distinct = distinctNumbers(finite, 2)?.values.length ?? 3;
  return {
    type: distinct === 0 ? 'empty' : column.kind,
    distinct,
    isMeasured: column.kind === 'number' && !!column.measure,
  };
}
