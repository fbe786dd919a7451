// The rows in one block of a file's bytes. This may run on a worker, so it changes nothing, and tells what it passed.
import { type MungeError, plural, show } from '../../base/errors.ts';
import { checkLimit, LIMITS } from '../../base/limits.ts';
import { invalidFile } from '../file-errors.ts';
import { Buffer } from '../host.ts';
import { optionName } from '../options.ts';
import type { Task } from '../threads/tasks.ts';
import { type ScannedColumn, scannedColumn } from './columns.ts';
import type { Escape } from './dialect.ts';
import { headerAgainTest } from './header-again.ts';
import { CsvScanner } from './scanner.ts';

export interface RowSettings {
  delimiter: string;
  /** How each column is read. */
  uses: ('any' | 'text' | 'unread')[];
  /** The header as it is written. */
  written?: readonly string[];
  keepBlankRows?: boolean;
  batchRows: number;
  maxRows: number;
}

/** How far a file has been read. */
export interface Place {
  /** The bytes read, after the header. */
  byteCount: number;
  line: number;
  rowCount: number;
  /** In a lone column an empty line is a gap, if more data follows it. These are waiting to learn that. */
  emptyLines: number;
}

export interface Block {
  /** They begin with a row. */
  bytes: Uint8Array;
  /** Whether they end with one. */
  isWhole: boolean;
  escape?: Escape;
  /** Where it begins. A block that is read ahead of its turn finds an earlier place, which only errors would show. */
  place: Place;
}

export interface ScannedRows {
  /** An unread column is absent. */
  columns: (ScannedColumn | undefined)[];
  rowCount: number;
  /** What was passed to find these rows. */
  byteCount: number;
  lineCount: number;
  blankRows: number;
  emptyLines: number;
  /** For each repeat of the header, how many of those lines come before it. */
  repeats: number[];
}

export function checkRowSize(size: number, line: number): void {
  const what = `The size in bytes of the row on line ${line}`;
  checkLimit(what, size, LIMITS.rowBytes, 'Look there for a quote that is never closed.');
}

export function rowReader(settings: RowSettings): Task<Block, ScannedRows> {
  const { delimiter, uses, written, keepBlankRows, batchRows, maxRows } = settings;
  const width = uses.length;
  const scanner = new CsvScanner(delimiter);
  const repeatsHeader = written && headerAgainTest(written);

  const raggedRow = (line: number, count: number, rowsBefore: number): MungeError =>
    invalidFile(
      `Line ${line} has ${plural(count, 'cell')}, where ${width} ${width === 1 ? 'was' : 'were'} expected; it begins ${show(scanner.text(scanner.kept))}. Mend the row, quoting any cell that holds ${show(delimiter)}. If the table is laid out otherwise, set ${optionName('delimiter')} or ${optionName('headerRow')}; if it ends here, set ${optionName('maxRows')} to ${rowsBefore}.`,
    );

  /** Keeps up to `most` of the rows that the scanner has loaded. */
  function scanRows(place: Place, most: number): Omit<ScannedRows, 'columns'> {
    const repeats: number[] = [];
    let { emptyLines } = place;
    let rowCount = 0;
    let blankRows = 0;
    scanner.line = place.line;
    while (rowCount < most) {
      const { line, offset } = scanner;
      let count = scanner.scanRow();
      if (count === 0) break;
      if (scanner.extent === 0 && !keepBlankRows) {
        if (width === 1) emptyLines++;
        else if (count > 1) blankRows++;
        continue;
      }
      if (repeatsHeader?.(scanner, line)) {
        repeats.push(line - place.line);
        continue;
      }
      if (emptyLines > 0) {
        emptyLines--;
        count = 0;
        scanner.line = line;
        scanner.offset = offset;
      } else if (scanner.extent > width || (count < width && scanner.extent > 0)) {
        throw raggedRow(line, count, place.rowCount + rowCount);
      }
      scanner.keepRow(count, width);
      rowCount++;
    }
    const lineCount = scanner.line - place.line;
    return { rowCount, byteCount: scanner.offset, lineCount, blankRows, emptyLines, repeats };
  }

  return function* ({ bytes: { buffer, byteOffset, length }, isWhole, escape: quoteEscape, place: start }) {
    let place = { ...start };
    for (let bytes = Buffer.from(buffer, byteOffset, length); ; ) {
      scanner.escape = quoteEscape;
      scanner.load(bytes, isWhole);
      const rows = scanRows(place, Math.min(batchRows, maxRows - place.rowCount));
      if (rows.byteCount === 0 && !isWhole && maxRows > place.rowCount && rows.rowCount === 0) {
        checkRowSize(bytes.length, place.line);
      }
      const columns = uses.map((use, position) =>
        use === 'unread' ? undefined : scannedColumn(scanner, position, width, use === 'text'),
      );
      yield { ...rows, columns };
      bytes = bytes.subarray(rows.byteCount);
      place = placeAfter(place, rows);
      if (rows.rowCount < batchRows) return;
    }
  };
}

export const placeAfter = ({ byteCount, line, rowCount }: Place, rows: Omit<ScannedRows, 'columns'>): Place => ({
  byteCount: byteCount + rows.byteCount,
  line: line + rows.lineCount,
  rowCount: rowCount + rows.rowCount,
  emptyLines: rows.emptyLines,
});
