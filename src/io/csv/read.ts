import { type MungeError, plural, show } from '../../base/errors.ts';
import { checkLimit, LIMITS } from '../../base/limits.ts';
import { Frame } from '../../data/columns/frame.ts';
import type { ByteWindow } from '../byte-window.ts';
import { asUtf8 } from '../encoding.ts';
import { invalidFile } from '../file-errors.ts';
import { findHeader, type Header, warnOfBlankRows } from '../header.ts';
import { optionName } from '../options.ts';
import type { Reading } from '../source.ts';
import { scannedColumn } from './columns.ts';
import { declaredDelimiter, findDelimiter, topRows } from './layout.ts';
import { CsvScanner } from './scanner.ts';

const TOP_BYTES = 2 ** 18;
const BATCH_BYTES = 2 ** 21;

function checkRowSize(window: ByteWindow, line: number): void {
  const what = `The size in bytes of the row on line ${line}`;
  checkLimit(what, window.bytes.length, LIMITS.rowBytes, 'Look there for a quote that is never closed.');
}

async function readLayout(window: ByteWindow, reading: Reading): Promise<Header & { delimiter: string }> {
  for (let size = TOP_BYTES; ; size *= 4) {
    const isLast = !(await window.fill(size));
    const top = { bytes: window.bytes.subarray(0, size), isLast };
    if (top.bytes.subarray(0, 512).filter((byte) => byte < 9).length > 16) {
      throw invalidFile(`It holds binary data, not text. Check ${optionName('format')} and ${optionName('encoding')}.`);
    }
    const declared = declaredDelimiter(top);
    const firstLine = reading.headerRow || (declared ? 2 : 1);
    const delimiter =
      reading.delimiter ?? declared ?? findDelimiter(top, reading.format === 'tsv' ? '\t' : ',', firstLine);
    const rows = topRows(top, delimiter, firstLine);
    if (isLast || rows.length >= 10 || (rows.length > 0 && size >= LIMITS.rowBytes)) {
      const { names, line } = findHeader(rows, reading.headerRow, reading.warn);
      return { names, line: line || rows[0].line - 1, delimiter };
    }
    if (size > LIMITS.rowBytes) checkRowSize(window, firstLine);
  }
}

export const textKeeper = ({ keepText = false }: Pick<Reading, 'keepText'>): ((column: string) => boolean) =>
  typeof keepText === 'function' ? keepText : () => keepText;

export async function* readCsv(reading: Reading): AsyncGenerator<Frame> {
  const window = asUtf8(reading.source.window, reading.encoding, reading.warn);
  const { names, line: headerLine, delimiter } = await readLayout(window, reading);
  const width = names.length;
  const staysText = names.map(textKeeper(reading));
  const scanner = new CsvScanner(delimiter);
  let rowCount = 0;
  let skipped = 0;
  // In a lone column an empty line is a gap, if more data follows it.
  let emptyLines = 0;

  const raggedRow = (line: number, count: number): MungeError =>
    invalidFile(
      `Line ${line} has ${plural(count, 'cell')}, where ${width} ${width === 1 ? 'was' : 'were'} expected; it begins ${show(scanner.text(scanner.kept))}. Mend the row, quoting any cell that holds ${show(delimiter)}. If the table is laid out otherwise, set ${optionName('delimiter')} or ${optionName('headerRow')}; if it ends here, set ${optionName('maxRows')} to ${rowCount}.`,
    );

  /** Keeps rows until there are `last` in all, or returns false if the bytes run out first. */
  const scanUntil = (last: number): boolean => {
    while (rowCount < last) {
      const { line, offset } = scanner;
      let count = scanner.scanRow();
      if (count === 0) return false;
      if (line <= headerLine) continue;
      if (scanner.extent === 0 && !reading.keepBlankRows) {
        if (width === 1) emptyLines++;
        else if (count > 1) skipped++;
        continue;
      }
      if (emptyLines > 0) {
        emptyLines--;
        count = 0;
        scanner.line = line;
        scanner.offset = offset;
      } else if (scanner.extent > width || (count < width && scanner.extent > 0)) throw raggedRow(line, count);
      scanner.keepRow(count, width);
      rowCount++;
    }
    return true;
  };

  for (let size = BATCH_BYTES, isDone = false; !isDone; ) {
    await window.fill(size);
    scanner.load(window.bytes, window.isLast);
    const before = rowCount;
    const isFull = scanUntil(Math.min(rowCount + reading.batchRows, reading.maxRows));
    isDone = rowCount === reading.maxRows || (!isFull && window.isLast);
    if (scanner.offset === 0 && !isFull && !isDone) checkRowSize(window, scanner.line);
    // Reading on is put off while the window holds whole rows, since it copies what is left.
    size = isFull ? 0 : Math.max(BATCH_BYTES, 2 * (window.bytes.length - scanner.offset));
    window.skip(scanner.offset);
    if (rowCount === before && (rowCount > 0 || !isDone)) continue;
    const columns = names.map((_, position) => scannedColumn(scanner, position, width, staysText[position]));
    yield new Frame(names, columns, rowCount - before);
  }
  warnOfBlankRows(skipped, reading.warn);
}
