import { MungeError } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { plainNumber } from '../../data/columns/convert.ts';
import { isNullWord } from '../../data/reader/number-format.ts';
import { headerPosition, TOP_ROWS, type TopRow } from '../header.ts';
import { type Escape, SPACES } from './dialect.ts';
import { CsvScanner } from './scanner.ts';

/** Bytes that begin with a row: the first of a file, unless a function says otherwise. */
export interface Top {
  bytes: Buffer;
  isLast: boolean;
  /** Set if the user gave it. */
  escape?: Escape;
}

const DELIMITERS = [',', ';', '\t', '|'];
const DECIMAL_COMMA = /^[+-]?\d[\d. ]*,\d+$/;

/** How many rows, as far as any fault, have the commonest width and no quote out of place. */
function soundRows({ bytes, isLast }: Top, delimiter: string, quoteEscape: Escape): number {
  const scanner = new CsvScanner(delimiter, quoteEscape);
  scanner.load(bytes, isLast);
  const rowsByWidth = new Map<number, number>();
  try {
    for (let count = scanner.scanRow(); count > 0; count = scanner.scanRow()) {
      if (scanner.looseQuotes === 0) rowsByWidth.set(count, (rowsByWidth.get(count) ?? 0) + 1);
      scanner.looseQuotes = 0;
    }
  } catch (error) {
    if (!(error instanceof MungeError)) throw error;
  }
  return Math.max(0, ...rowsByWidth.values());
}

/** Spark and R put a backslash before a quote, where others double it. The bytes may be from anywhere in a file. */
export function findEscape(top: Top, delimiter: string): Escape | undefined {
  if (top.escape || !(top.bytes.includes('\\') && top.bytes.includes('\\"'))) return top.escape;
  return soundRows(top, delimiter, '\\') > soundRows(top, delimiter, '"') ? '\\' : '"';
}

/** The first rows that are not blank, from `firstLine` on and as far as any fault. */
export function topRows(top: Top, delimiter: string, firstLine: number): TopRow[] {
  const scanner = new CsvScanner(delimiter, findEscape(top, delimiter));
  scanner.load(top.bytes, top.isLast);
  const rows: TopRow[] = [];
  while (rows.length < TOP_ROWS) {
    const { line } = scanner;
    let count: number;
    try {
      count = scanner.scanRow();
    } catch (error) {
      if (rows.length === 0) throw error;
      break;
    }
    if (count === 0) break;
    if (scanner.extent === 0 || line < firstLine) continue;
    const length = Math.min(count, LIMITS.sourceColumns + 1);
    rows.push({ line, cells: Array.from({ length }, (_, position) => scanner.text(2 * position).trim()) });
  }
  return rows;
}

function rowsIfAny(top: Top, delimiter: string, firstLine: number): TopRow[] {
  try {
    return topRows(top, delimiter, firstLine);
  } catch (error) {
    if (!(error instanceof MungeError)) throw error;
    return [];
  }
}

const linesFrom = ({ bytes }: Top, line: number): string[] =>
  bytes
    .toString('latin1', 0, 2 ** 16)
    .split(/\r\n?|\n/)
    .slice(line - 1);

/**
 * R leaves the column of row names out of the header. Commas in every row's text would look the same, so with
 * commas the row names must be quoted.
 */
export function withRowNames(top: Top, delimiter: string, rows: readonly TopRow[]): readonly TopRow[] {
  const [header, ...below] = rows;
  const hasRowNames =
    below.every(({ cells }) => cells.length === header.cells.length + 1 && cells[0] !== '') &&
    below.some(({ cells }) => cells.at(-1) !== '') &&
    new Set(below.map(({ cells }) => cells[0])).size === below.length;
  if (!hasRowNames) return rows;
  const isQuoted = linesFrom(top, header.line)
    .slice(0, 2)
    .every((line) => line.startsWith('"'));
  const isPlausible = isQuoted || (delimiter !== ',' && header.cells.length > 1 && below.length > 1);
  return isPlausible ? [{ line: header.line, cells: ['', ...header.cells] }, ...below] : rows;
}

/** How well a delimiter makes a table: the rows as wide as the header, and then that width. */
function fitness(top: Top, delimiter: string, firstLine: number): number {
  const rows = withRowNames(top, delimiter, rowsIfAny(top, delimiter, firstLine));
  if (rows.length === 0) return 0;
  const table = rows.slice(headerPosition(rows));
  const width = table[0].cells.length;
  if (width === 1) return 0;
  const fitting = table.filter(({ cells }) => cells.length >= width && !cells.slice(width).some(Boolean));
  return fitting.length + 1 - 1 / width;
}

export function findDelimiter(top: Top, usual: string, firstLine: number): string {
  const candidates = [usual, ...DELIMITERS.filter((delimiter) => delimiter !== usual)];
  const scores = candidates.map((delimiter) => fitness(top, delimiter, firstLine));
  const best = Math.max(...scores);
  const chosen = candidates[scores.indexOf(best)];
  if (chosen !== ',') return chosen;
  // With decimal commas, the comma can make as even a table as the true delimiter, or split a lone column.
  const rival = candidates.find((delimiter, position) => delimiter !== ',' && scores[position] >= Math.floor(best));
  if (rival === undefined) return chosen;
  const hasDecimalCommas = topRows(top, rival, firstLine).some(({ cells }) =>
    cells.some((cell) => DECIMAL_COMMA.test(cell)),
  );
  return hasDecimalCommas ? rival : chosen;
}

/**
 * The delimiter of columns that are parted by spaces. A lone column of phrases can split as evenly, so there must
 * also be quoted names, or a column of numbers among at least `leastWidth`.
 */
export function findSpacing(top: Top, firstLine: number, leastWidth: number): string | undefined {
  const first = linesFrom(top, firstLine).find((line) => line.trim() !== '') ?? '';
  if (/[,;|\t]/.test(first.replace(/"[^"]*"/g, ''))) return undefined;
  return [SPACES, ' '].find((delimiter) => {
    const [header, ...below] = withRowNames(top, delimiter, rowsIfAny(top, delimiter, firstLine));
    const width = header?.cells.length ?? 0;
    if (width < 2 || below.length === 0 || below.some(({ cells }) => cells.length !== width)) return false;
    const holdsNumbers = (position: number): boolean => {
      const filled = below.map(({ cells }) => cells[position]).filter((cell) => cell !== '' && !isNullWord(cell));
      return filled.length > 0 && filled.every((cell) => !Number.isNaN(plainNumber(cell)));
    };
    return /" +"/.test(first) || (width >= leastWidth && header.cells.some((_, position) => holdsNumbers(position)));
  });
}

/** The delimiter that a first line such as `sep=;` gives for Excel. */
export const declaredDelimiter = ({ bytes }: Top): string | undefined =>
  /^"?sep=([\t -~])"?[\r\n]/i.exec(bytes.toString('latin1', 0, 8))?.[1];
