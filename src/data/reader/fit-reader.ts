import { plural, show } from '../../base/errors.ts';
import { decimalPlaces } from '../../base/stats/describe.ts';
import { ignoreWarning, type Warn, type WarningCode } from '../../base/warnings.ts';
import { type Cell, type Column, cellAt } from '../columns/column.ts';
import { asNumbers, asText, levelText, plainNumber } from '../columns/convert.ts';
import { readSeconds } from './clock.ts';
import { USUAL_FIRST_YEAR } from './date-pattern.ts';
import { commonest } from './date-spelling.ts';
import { describeDigits } from './describe.ts';
import { areVersions } from './digit-names.ts';
import { findClockFormat } from './find-clock-format.ts';
import { findDateDigits } from './find-date-digits.ts';
import { type DateFinding, findDateFormat } from './find-date-format.ts';
import { findNumberFormat, type NumberFinding } from './find-number-format.ts';
import { findSpellings, saidTallies } from './find-spellings.ts';
import { cellType, plainSpelling } from './levels.ts';
import { type DecimalMark, numberParser, saysNothing } from './number-format.ts';
import { readNumberList } from './number-list.ts';
import { readColumn } from './reader.ts';
import type { CellType, DateReader, LevelReader, NumberReader, Reader } from './reader-format.ts';
import { countOf, shareOf, spread, type Tally, talliesOf, textsOf, usedLevels } from './tallies.ts';

/** What settles an ambiguous spelling. */
export interface Conventions {
  dayFirst?: boolean;
  decimalMark?: DecimalMark;
  /** The first of the hundred years that two digits stand for. */
  firstYear?: number;
  /** Whether levels that differ only in letter case are one. If false, those that differ in blanks are apart too. */
  mergeSpellings?: boolean | 'auto';
  timeZone: string;
}

export interface ReaderRequest {
  name: string;
  column: Column;
  gapValues: string[];
  conventions: Conventions;
}

/** A training column without its declared gaps, and what all of its readers share. */
interface Evidence {
  base: Pick<Reader, 'column' | 'storage' | 'gapValues'>;
  column: Column;
  /** The cells that say something, if the column holds levels. */
  said: readonly Tally[];
  conventions: Conventions;
  /** Warns, with the column's name and then the sentence. */
  doubt(code: WarningCode, sentence: string, count?: number): void;
}

function commonestType(used: readonly Tally[]): CellType {
  const totals = new Map<CellType, number>([['text', 0]]);
  for (const { level, count } of used) totals.set(cellType(level), (totals.get(cellType(level)) ?? 0) + count);
  return [...totals].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}

function foldOf(texts: readonly string[]): Pick<LevelReader, 'fold' | 'spellings'> {
  for (const fold of ['number', 'boolean'] as const) {
    const said = fold === 'number' ? texts.filter((text) => !saysNothing(text)) : texts;
    if (said.length === 0 || !said.every((text) => plainSpelling(text, fold) !== undefined)) continue;
    // Two trained spellings of one value must stay apart, or they could not both be given back.
    if (new Set(said.map((text) => plainSpelling(text, fold))).size < said.length || areVersions(said)) continue;
    return { fold, spellings: said.filter((text) => plainSpelling(text, fold) !== text) };
  }
  return { spellings: [] };
}

function fitSpellings(tallies: Tally<string>[], evidence: Evidence): Pick<LevelReader, 'merged' | 'overlooks'> {
  const { conventions, doubt } = evidence;
  if (conventions.mergeSpellings === false) return {};
  const { merged, keptApart } = findSpellings(tallies, conventions.mergeSpellings === true);
  if (keptApart) {
    const levels = keptApart.map(show).join(', ');
    doubt(
      'AMBIGUOUS_LEVEL',
      `the levels ${levels} differ only in letter case, and are kept apart. Set mergeSpellings to true to merge them, or to false to confirm it`,
    );
  }
  const overlooks = keptApart ? 'blanks' : 'case';
  if (merged.length === 0) return { overlooks };
  if (conventions.mergeSpellings !== true) {
    const spellings = new Set(merged.map(([spelling]) => spelling));
    const count = countOf(tallies.filter(({ level }) => spellings.has(level)));
    const [spelling, level] = merged[0].map(show);
    const sentence = `another spelling of a level is read as that level in ${plural(count, 'cell')}, such as ${spelling} for ${level}. Set mergeSpellings to false to keep them apart, or to true to confirm it`;
    doubt('RESPELLED_LEVEL', sentence, count);
  }
  return { merged, overlooks };
}

function fitLevels(evidence: Evidence): LevelReader {
  const { base, column, conventions } = evidence;
  if (column.kind !== 'levels') {
    const overlooks = conventions.mergeSpellings === false ? undefined : 'case';
    const fold = column.kind === 'number' ? 'number' : undefined;
    return { type: 'levels', ...base, fold, spellings: [], strays: [], overlooks };
  }
  const strays = usedLevels(column)
    .filter(({ level }) => cellType(level) !== base.storage)
    .map(({ level }): [string, CellType] => [levelText(level), cellType(level)]);
  const tallies = saidTallies(usedLevels(asText(column)), conventions.mergeSpellings);
  const spellings = fitSpellings(tallies, evidence);
  const gone = new Map(spellings.merged);
  const texts = tallies.map(({ level }) => level).filter((level) => !gone.has(level));
  return { type: 'levels', ...base, ...foldOf(texts), strays, ...spellings };
}

/** Two-digit years in this range are as likely to be births as dates to come. */
const [FIRST_OPEN_YEAR, LAST_OPEN_YEAR] = [30, 68];

function firstYearOf(shortYears: DateFinding['shortYears'], { conventions, doubt }: Evidence): number | undefined {
  if (conventions.firstYear !== undefined) return conventions.firstYear;
  const years = [...shortYears.keys()];
  const open = years.filter((year) => year >= FIRST_OPEN_YEAR && year <= LAST_OPEN_YEAR);
  if (open.length === 0) return undefined;
  // Years that run on from the twenties and stop short of the seventies lie ahead, as the maturities of bonds do.
  const liesAhead = years.some((year) => year < FIRST_OPEN_YEAR) && years.every((year) => year <= LAST_OPEN_YEAR);
  const firstYear = liesAhead ? USUAL_FIRST_YEAR : 1900 + runStart(years, Math.min(...open));
  const sentence = `years have two digits, and ${show(shortYears.get(open[0]))} is taken to be in ${(liesAhead ? 2000 : 1900) + open[0]}. They stand for ${firstYear} to ${firstYear + 99}. Set firstYear (--first-year) to choose`;
  doubt('AMBIGUOUS_CENTURY', sentence);
  return firstYear;
}

/** Where the years of the 1900s begin: after the widest gap that lies below the first that must be among them. */
function runStart(years: readonly number[], firstOpen: number): number {
  const below = [-1, ...years.filter((year) => year <= firstOpen).sort((a, b) => a - b)];
  const gaps = below.slice(1).map((year, at) => year - below[at]);
  return Math.min(FIRST_OPEN_YEAR, below[gaps.lastIndexOf(Math.max(...gaps)) + 1]);
}

const DAY_FIRST = 'Set dayFirst (--day-first)';

function fitDigits({ column, said, conventions, doubt }: Evidence): DateReader['digits'] {
  const isNumber = (level: Cell): boolean => !(level instanceof Date) && Number.isFinite(plainNumber(level));
  if (column.kind === 'date' || (column.kind === 'levels' && shareOf(said, isNumber) < 0.5)) return undefined;
  const { values } = asNumbers(column);
  const found = findDateDigits(values, conventions.dayFirst);
  if (found?.isAmbiguous) {
    const example = show(cellAt(column, values.findIndex(Number.isFinite)));
    const remedy =
      found.digits === 'MMDDYYYY' ? DAY_FIRST : 'If they count something else, convert them to dates first';
    doubt('AMBIGUOUS_DATE', `numbers such as ${example} are read as ${describeDigits(found.digits)}. ${remedy}`);
  }
  return found?.digits;
}

/** The years of dates that are written as YYMMDD, each with a cell that has it. */
const shortYearsOf = (column: Column): DateFinding['shortYears'] =>
  new Map(
    usedLevels(asText(column))
      .filter(({ level }) => /^\d{3,6}$/.test(level))
      .map(({ level }) => [Math.floor(Number(level) / 10_000), level]),
  );

function fitDates(evidence: Evidence): DateReader {
  const { base, said, conventions, doubt } = evidence;
  const { dayFirst, timeZone: zone } = conventions;
  const texts = textsOf(said);
  const found = findDateFormat(texts, dayFirst);
  if (found?.isAmbiguous) {
    doubt(
      'AMBIGUOUS_DATE',
      `no cell settles whether the day or the month comes first in ${show(texts[0])}. ${DAY_FIRST}`,
    );
  }
  const format = found && { ...found.format, firstYear: firstYearOf(found.shortYears, evidence) };
  const digits = fitDigits(evidence);
  const firstYear = digits === 'YYMMDD' ? firstYearOf(shortYearsOf(evidence.column), evidence) : undefined;
  // An order that was stated holds for new rows too, unless the training rows have shown one of their own.
  const stated = format?.layout === 'yMD' ? undefined : dayFirst;
  return { type: 'date', ...base, format: digits ? undefined : format, digits, firstYear, dayFirst: stated, zone };
}

/** The format that a sample shows stands if it reads every cell, and the sample has settled the decimal mark. */
function numberFormatOf(said: readonly Tally[], sample: readonly Tally[], decimalMark?: DecimalMark): NumberFinding {
  const [texts, some] = [textsOf(said), textsOf(sample)];
  const found = findNumberFormat(some, decimalMark);
  if (sample === said) return found;
  const parse = numberParser(found.format);
  const isSettled = found.format && !found.isAmbiguous && some.some((text) => /\d[.,]\d/.test(text));
  return isSettled && texts.every((text) => !Number.isNaN(parse(text))) ? found : findNumberFormat(texts, decimalMark);
}

/** The format of the amounts among these cells, or that of the times or durations if they are more. */
export function findAmounts(
  said: readonly Tally[],
  decimalMark?: DecimalMark,
): Pick<NumberReader, 'format' | 'clock'> & { isAmbiguous?: boolean } {
  const sample = spread(said);
  const found = numberFormatOf(said, sample, decimalMark);
  const parse = numberParser(found.format);
  const clockShare = shareOf(sample, (level) => typeof level === 'string' && !Number.isNaN(readSeconds(level)));
  const numberShare = shareOf(sample, (level) => typeof level !== 'string' || !Number.isNaN(parse(level)));
  const clock = clockShare >= Math.min(0.5, numberShare) ? findClockFormat(textsOf(sample)) : undefined;
  return clock ? { clock } : found;
}

function fitNumbers({ base, column, said, conventions, doubt }: Evidence): NumberReader {
  const { isAmbiguous, ...found } = findAmounts(said, conventions.decimalMark);
  if (isAmbiguous) {
    const example = show(textsOf(said).find((text) => /[.,]/.test(text)));
    doubt(
      'AMBIGUOUS_NUMBER',
      `no cell settles which mark is the decimal one in ${example}. Set decimalMark (--decimal-mark)`,
    );
  }
  const reader: NumberReader = { type: 'number', ...base, ...found };
  const measure = column.kind === 'number' ? column.measure?.type : undefined;
  if (measure === 'percent') reader.format = { decimal: '.', ...reader.format, unit: '%', isFraction: true };
  else if (measure) reader.clock = { type: measure };
  return { ...reader, decimals: decimalPlaces(asNumbers(readColumn(column, reader, ignoreWarning)).values) };
}

/** The length of most of the lists among these cells, or 0. */
export const usualListLength = (said: readonly Tally[]): number =>
  Number(commonest(textsOf(spread(said)).map((text) => readNumberList(text)?.length.toString())));

/** Finds the conventions by which a training column is read as the type. */
export function fitReader(type: Reader['type'], request: ReaderRequest, warn: Warn): Reader {
  const { name, gapValues, conventions } = request;
  const column = readColumn(request.column, { type: 'raw', column: name, storage: 'text', gapValues }, ignoreWarning);
  const used = column.kind === 'levels' ? talliesOf(column) : [];
  const base = { column: name, storage: column.kind === 'levels' ? commonestType(used) : column.kind, gapValues };
  if (type === 'raw') return { type, ...base };
  const said = used.filter(({ level }) => !saysNothing(level));
  if (type === 'list') return { type, ...base, length: usualListLength(said) || 1 };
  const doubt: Evidence['doubt'] = (code, sentence, count) =>
    warn({ code, column: name, message: `In column ${show(name)}, ${sentence}.`, ...(count && { count }) });
  const evidence = { base, column, said, conventions, doubt };
  return type === 'levels' ? fitLevels(evidence) : type === 'date' ? fitDates(evidence) : fitNumbers(evidence);
}
