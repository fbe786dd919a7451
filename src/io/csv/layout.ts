import { MungeError } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { headerPosition, TOP_ROWS, type TopRow } from '../header.ts';
import { CsvScanner } from './scanner.ts';

/** The first bytes of a file. */
export interface Top {
  bytes: Buffer;
  isLast: boolean;
}

const DELIMITERS = [',', ';', '\t', '|'];
const DECIMAL_COMMA = /^[+-]?\d[\d. ]*,\d+$/;

/** The first rows that are not blank, from `firstLine` on and as far as any fault. */
export function topRows({ bytes, isLast }: Top, delimiter: string, firstLine: number): TopRow[] {
  const scanner = new CsvScanner(delimiter);
  scanner.load(bytes, isLast);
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

/** How well a delimiter makes a table: the rows as wide as the header, and then that width. */
function fitness(top: Top, delimiter: string, firstLine: number): number {
  let rows: TopRow[] = [];
  try {
    rows = topRows(top, delimiter, firstLine);
  } catch (error) {
    if (!(error instanceof MungeError)) throw error;
  }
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

/** The delimiter that a first line such as `sep=;` gives for Excel. */
export const declaredDelimiter = ({ bytes }: Top): string | undefined =>
  /^"?sep=([\t -~])"?[\r\n]/i.exec(bytes.toString('latin1', 0, 8))?.[1];
