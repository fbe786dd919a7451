import { type MungeError, plural, show } from '../../base/errors.ts';
import { checkLimit, LIMITS } from '../../base/limits.ts';
import { gapColumn } from '../../data/columns/column.ts';
import { Frame } from '../../data/columns/frame.ts';
import type { ByteWindow } from '../byte-window.ts';
import { asUtf8 } from '../encoding.ts';
import { invalidFile } from '../file-errors.ts';
import { findHeader, type Header, positionalName, warnOfBlankRows, warnOfHeadersAgain } from '../header.ts';
import { optionName } from '../options.ts';
import type { Reading } from '../source.ts';
import { scannedColumn } from './columns.ts';
import { headerAgainTest } from './header-again.ts';
import { declaredDelimiter, findDelimiter, findEscape, findSpacing, topRows, withRowNames } from './layout.ts';
import { CsvScanner } from './scanner.ts';

const TOP_BYTES = 2 ** 18;
const BATCH_BYTES = 2 ** 21;
/** Many sites export a web page under the name of a workbook. */
const MARKUP = /^\s*(<(\?xml|!doctype|!--|(html|head|meta|table|style)[\s>]|[a-z].*<t[dhr][\s>])|MIME-Version:)/is;

function checkRowSize(window: ByteWindow, line: number): void {
  const what = `The size in bytes of the row on line ${line}`;
  checkLimit(what, window.bytes.length, LIMITS.rowBytes, 'Look there for a quote that is never closed.');
}

async function readLayout(window: ByteWindow, reading: Reading): Promise<Header & { delimiter: string }> {
  for (let size = TOP_BYTES; ; size *= 4) {
    const isLast = !(await window.fill(size));
    const top = { bytes: window.bytes.subarray(0, size), isLast, escape: reading.escape };
    if (top.bytes.subarray(0, 512).filter((byte) => byte < 9).length > 16) {
      throw invalidFile(`It holds binary data, not text. Check ${optionName('format')} and ${optionName('encoding')}.`);
    }
    if (MARKUP.test(top.bytes.toString('latin1', 0, 4096))) {
      throw invalidFile('It is HTML or XML, whatever its name. Open it in a spreadsheet, and save it as XLSX or CSV.');
    }
    const declared = declaredDelimiter(top);
    const firstLine = reading.headerRow || (declared ? 2 : 1);
    // A file that is named for its delimiter and has none is more likely one column than two.
    const leastSpaced = /\.[ct]sv(\.gz)?$/i.test(reading.source.fileName) ? 3 : 2;
    const given = reading.delimiter ?? declared;
    const spacing = given ? undefined : findSpacing(top, firstLine, leastSpaced);
    const delimiter = given ?? spacing ?? findDelimiter(top, reading.format === 'tsv' ? '\t' : ',', firstLine);
    const found = topRows(top, delimiter, firstLine);
    const rows = reading.headerRow === 0 ? found : withRowNames(top, delimiter, found);
    if (isLast || rows.length >= 10 || (rows.length > 0 && size >= LIMITS.rowBytes)) {
      const header = findHeader(rows, reading.headerRow, reading.warn);
      if (spacing && header.names.length === 2) {
        const message = `It is read as two columns that are parted by spaces. If it is one column, set ${optionName('delimiter')} to a comma.`;
        reading.warn({ code: 'GUESSED_DELIMITER', message });
      }
      // Without a header, a last column that is empty so far was taken for a trailing separator.
      if (reading.isPart && header.line === 0) header.names = rows[0].cells.map((_, at) => positionalName(at));
      return { ...header, line: header.line || rows[0].line - 1, delimiter };
    }
    if (size > LIMITS.rowBytes) checkRowSize(window, firstLine);
  }
}

export const textKeeper = ({ keepText = false }: Pick<Reading, 'keepText'>): ((column: string) => boolean) =>
  typeof keepText === 'function' ? keepText : () => keepText;

export async function* readCsv(reading: Reading): AsyncGenerator<Frame> {
  const window = asUtf8(reading.source.window, reading.encoding, reading.warn);
  const { names, written, line: headerLine, delimiter } = await readLayout(window, reading);
  const width = names.length;
  const staysText = names.map(textKeeper(reading));
  const scanner = new CsvScanner(delimiter, reading.escape);
  const isUnread = names.map(reading.leaveUnread);
  const repeatsHeader = written && headerAgainTest(written);
  const repeats: number[] = [];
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
      if (repeatsHeader?.(scanner, line)) {
        repeats.push(line);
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
    if (size > 0) scanner.escape ??= findEscape(window, delimiter);
    scanner.load(window.bytes, window.isLast);
    const before = rowCount;
    const isFull = scanUntil(Math.min(rowCount + reading.batchRows, reading.maxRows));
    isDone = rowCount === reading.maxRows || (!isFull && window.isLast);
    if (scanner.offset === 0 && !isFull && !isDone) checkRowSize(window, scanner.line);
    // Reading on is put off while the window holds whole rows, since it copies what is left.
    size = isFull ? 0 : Math.max(BATCH_BYTES, 2 * (window.bytes.length - scanner.offset));
    window.skip(scanner.offset);
    if (rowCount === before && (rowCount > 0 || !isDone)) continue;
    const columns = names.map((_, position) =>
      isUnread[position] ? gapColumn(rowCount - before) : scannedColumn(scanner, position, width, staysText[position]),
    );
    yield new Frame(names, columns, rowCount - before);
  }
  warnOfBlankRows(skipped, reading.warn);
  warnOfHeadersAgain(repeats, reading.warn);
}
