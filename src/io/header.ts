import { MungeError, plural, show } from '../base/errors.ts';
import { checkLimit, LIMITS } from '../base/limits.ts';
import type { Warn } from '../base/warnings.ts';
import type { Cell } from '../data/columns/column.ts';
import { plainNumber } from '../data/columns/convert.ts';
import { uniqueNames } from '../data/columns/frame.ts';
import { isNullWord } from '../data/reader/number-format.ts';
import { looseName } from '../data/table/headers.ts';
import { invalidFile } from './file-errors.ts';
import { optionName } from './options.ts';

/** One of the first rows of a CSV file or a worksheet, with `''` for an empty cell. */
export interface TopRow {
  line: number;
  cells: string[];
}

export interface Header {
  names: string[];
  /** The header's own cells, where a row that repeats them can be told from data. */
  written?: string[];
  /** The data begins after this line. */
  line: number;
}

/** How many rows, from the header on, are looked at. */
export const TOP_ROWS = 100;
const LONGEST_PREAMBLE = 30;
const HEADER_ROW = optionName('headerRow');

const filledCount = ({ cells }: TopRow): number => cells.filter(Boolean).length;
const extentOf = ({ cells }: TopRow): number => cells.findLastIndex(Boolean) + 1;
const isNumber = (text: string): boolean => !Number.isNaN(plainNumber(text));
const isYear = (text: string): boolean => /^(18|19|20)\d\d$/.test(text);

/** The rows that are not a copy of the given one. */
const unlike = ({ cells }: TopRow, rows: readonly TopRow[]): TopRow[] =>
  rows.filter((row) => row.cells.some((cell, position) => cell !== cells[position]));

/** Names are not amounts, and do not come again in the cells below them. */
function looksLikeNames({ cells }: TopRow, below: readonly TopRow[]): boolean {
  const isName = (cell: string, position: number): boolean =>
    (isYear(cell) || !isNumber(cell)) && !below.some((row) => row.cells[position] === cell);
  return cells.every((cell, position) => cell === '' || isName(cell, position));
}

/** The position of the header among rows that are not blank: the first, unless a title or notes stand above it. */
export function headerPosition(rows: readonly TopRow[]): number {
  const counts = rows.map(filledCount);
  const fullest = Math.max(...counts);
  // A header whose first cell alone is empty stands over an index column.
  if (counts[0] >= fullest - 1 && rows[0].cells[0] === '' && rows[0].cells[1]) return 0;
  const isSparse = (count: number): boolean => count <= fullest / 2;
  const found = rows.slice(0, Math.min(LONGEST_PREAMBLE, rows.length - 1)).findIndex((row, position) => {
    if (isSparse(counts[position])) return false;
    const above = counts.slice(0, position);
    if (position === 0) return counts[0] === fullest;
    const isSetApart = row.line > rows[position - 1].line + 1 && above.every((count) => count < counts[position]);
    return (isSetApart || above.every(isSparse)) && looksLikeNames(row, unlike(row, rows.slice(position + 1)));
  });
  return Math.max(0, found);
}

const TIME_OR_DATE = /^(\d{1,4}([-/.])\d\d?\2\d{1,4}|\d+:\d\d)/;

function kindOf(cell: string): 'gap' | 'number' | 'time' | 'text' {
  if (cell === '' || isNullWord(cell)) return 'gap';
  if (isNumber(cell.replace(/^\p{Sc}|%$/u, '').replace(/^([+-]?\d+),(?=\d+$)/, '$1.'))) return 'number';
  return TIME_OR_DATE.test(cell) ? 'time' : 'text';
}

/** The kind that most of a column's cells have. */
function kindBelow(rows: readonly TopRow[], position: number): ReturnType<typeof kindOf> {
  const kinds = rows.map(({ cells }) => kindOf(cells[position] ?? '')).filter((kind) => kind !== 'gap');
  const isMost = (kind: string): boolean => kinds.filter((each) => each === kind).length > kinds.length / 2;
  return kinds.length === 0 ? 'gap' : ((['number', 'time'] as const).find(isMost) ?? 'text');
}

/** Numbers name columns where they are years, or count them. */
function areNumberedNames(numbers: readonly string[]): boolean {
  const isCount = (from: number): boolean =>
    (numbers.length > 1 || from === 0) && numbers.every((cell, position) => cell === String(from + position));
  return numbers.every(isYear) || isCount(0) || isCount(1);
}

/** Numbers that rise by one step name columns too, as the wavelengths of a spectrum do. */
function isScale(numbers: readonly string[]): boolean {
  const steps = numbers.slice(1).map((cell, position) => Number(cell) - Number(numbers[position]));
  return steps.length > 1 && steps.every((step) => step > 0 && Math.abs(step - steps[0]) < step / 100);
}

/** Whether the first row is like those below it, with no name over any column of numbers or times. */
function looksLikeData({ cells }: TopRow, below: readonly TopRow[]): boolean {
  const filled = cells.filter(Boolean);
  if (filled.every(isNumber)) return !areNumberedNames(filled);
  const kinds = cells.map(kindOf);
  const kindsBelow = cells.map((_, position) => kindBelow(below, position));
  const isTyped = (position: number): boolean => kindsBelow[position] === 'number' || kindsBelow[position] === 'time';
  if (kinds.some((kind, at) => isTyped(at) && kind !== 'gap' && kind !== kindsBelow[at])) return false;
  const typed = cells.filter((_, at) => isTyped(at) && kinds[at] !== 'gap');
  const recurring = cells.filter((cell, at) => kinds[at] === 'text' && below.some((row) => row.cells[at] === cell));
  if (typed.length > 0) return recurring.length > 0 || !(areNumberedNames(typed) || isScale(typed));
  // Where the columns share their values, as in a ranking of candidates, those values may well name them too.
  const isShared = (cell: string, at: number): boolean =>
    below.some((row) => row.cells.some((other, position) => position !== at && other === cell));
  const mayBeNames = new Set(cells).size === cells.length && cells.every(isShared);
  return !mayBeNames && recurring.length > Math.max(2, filled.length / 2);
}

export const positionalName = (position: number): string => `column_${position + 1}`;

/** Whether these are the names that a table without a header gets. */
export const isPositional = (names: readonly string[]): boolean =>
  names.every((name, position) => name === positionalName(position));

function namesFrom(cells: readonly string[], below: readonly TopRow[], warn: Warn): string[] {
  // A trailing separator makes a last column with neither a name nor data.
  const used = Math.max(cells.findLastIndex(Boolean) + 1, ...below.map(extentOf));
  const given = cells.slice(0, used).map((cell, position) => cell || positionalName(position));
  checkLimit('The number of columns', given.length, LIMITS.sourceColumns, `Check ${optionName('delimiter')}.`);
  const names = uniqueNames(given);
  const repeat = names.findIndex((name, position) => name !== given[position]);
  if (repeat >= 0) {
    const message = `The header has ${show(given[repeat])} more than once. Repeats are numbered, as in ${show(names[repeat])}.`;
    warn({ code: 'REPEATED_HEADER', message });
  }
  const unnamed = names.filter((_, position) => cells[position] === '');
  if (unnamed.length > 0 && cells.some(Boolean)) {
    const message = `The header has ${plural(unnamed.length, 'empty cell')}, named by position, as in ${show(unnamed[0])}. If the names are on another line, set ${HEADER_ROW}.`;
    warn({ code: 'UNNAMED_COLUMN', message, count: unnamed.length });
  }
  return names;
}

/** Finds the column names among the first rows that are not blank, and reports what it passes over. */
export function findHeader(rows: readonly TopRow[], headerRow: number | undefined, warn: Warn): Header {
  if (rows.length === 0 && !headerRow) throw invalidFile('There is no header and no data: it is empty.');
  const position = headerRow ? rows.findIndex(({ line }) => line === headerRow) : headerPosition(rows);
  if (position < 0) throw invalidFile(`${HEADER_ROW} is ${headerRow}, but no row with names begins on that line.`);
  const { cells, line } = rows[position];
  const isData = headerRow === undefined && position === 0 && looksLikeData(rows[0], unlike(rows[0], rows));
  if (isData) {
    const message = `Line ${line} looks like the rows below it, so it is read as data and the columns are named by position. If it is the header, set ${HEADER_ROW} to ${line}.`;
    warn({ code: 'NO_HEADER', message });
  }
  if (isData || headerRow === 0)
    return {
      names: namesFrom(
        rows[0].cells.map(() => ''),
        rows,
        warn,
      ),
      line: 0,
    };
  if (position > 0 && headerRow === undefined) {
    const message = `Line ${line} is taken as the header, passing over ${plural(position, 'line')} from ${show(rows[0].cells.find(Boolean))} on. If that is wrong, set ${HEADER_ROW}.`;
    warn({ code: 'SKIPPED_TITLE', message, count: position });
  }
  const below = rows.slice(position + 1);
  const names = namesFrom(cells, below, warn);
  const others = unlike(rows[position], below);
  // Names that are numbers, or levels of their own columns, may be a row of data. So may a lone name over text.
  const mayBeCell = (cell: string, at: number): boolean =>
    cell === '' || isNumber(cell) || others.some((row) => row.cells[at] === cell);
  const isTelling = !cells.every(mayBeCell) && (names.length > 1 || kindBelow(others, 0) !== 'text');
  return { names, line, written: isTelling ? cells.slice(0, names.length) : undefined };
}

/** The names in the first of some rows of typed cells, such as JSON's, unless that row is data. */
export function findListHeader(
  top: readonly (Cell | null)[][],
  headerRow: number | undefined,
  warn: Warn,
): string[] | undefined {
  if (headerRow !== undefined && (headerRow > 1 || top.length === 0)) {
    throw new MungeError('INVALID_OPTION', `In JSON, ${HEADER_ROW} is 1 or 0, and is only for rows that are arrays.`);
  }
  if (top.length === 0 || headerRow === 0) return undefined;
  const [first, ...below] = top.map((cells, at) => ({ line: at + 1, cells: cells.map((cell) => String(cell ?? '')) }));
  if (headerRow === undefined) {
    const isNames = top[0].every((cell, at) =>
      typeof cell === 'string' ? !/^[[{]/.test(cell) : at === 0 && cell === null,
    );
    if (!isNames || !first.cells.some(Boolean) || looksLikeData(first, below)) return undefined;
    if (first.cells.every((_, position) => kindBelow(below, position) === 'text')) {
      const message = `The first row, ${show(first.cells)}, is taken as the header. If it is data, set ${HEADER_ROW} to 0.`;
      warn({ code: 'GUESSED_HEADER', message });
    }
  }
  return namesFrom(first.cells, below, warn);
}

/** Whether a row is the header of a second export, which was joined to the end of the first. */
export function isHeaderAgain(cells: readonly string[], header: readonly string[], line: number): boolean {
  const [row, names] = [cells, header].map((each) => header.map((_, position) => looseName(each[position] ?? '')));
  if (row.every((cell, position) => cell === names[position])) return true;
  const sorted = names.toSorted();
  // Two names may be the levels of both columns, as in `home,away`.
  if (names.length < 3 || row.toSorted().some((cell, position) => cell !== sorted[position])) return false;
  throw invalidFile(`Line ${line} is the header again, with the columns in another order. Read the two tables apart.`);
}

export function warnOfHeadersAgain(lines: readonly number[], warn: Warn): void {
  if (lines.length === 0) return;
  const message = `Skipped ${plural(lines.length, 'repeat')} of the header, from line ${lines[0]} on.`;
  warn({ code: 'HEADER_AGAIN', message, count: lines.length });
}

export function warnOfBlankRows(count: number, warn: Warn): void {
  if (count === 0) return;
  const message = `Skipped ${plural(count, 'row')} in which every cell is empty. To read them as rows of gaps, set ${optionName('keepBlankRows')}.`;
  warn({ code: 'BLANK_ROW', message, count });
}
