import { LIMITS } from '../../base/limits.ts';
import { gapColumn } from '../../data/columns/column.ts';
import { Frame } from '../../data/columns/frame.ts';
import type { ByteWindow } from '../byte-window.ts';
import { asUtf8 } from '../encoding.ts';
import { invalidFile } from '../file-errors.ts';
import { findHeader, type Header, positionalName, warnOfBlankRows, warnOfHeadersAgain } from '../header.ts';
import { optionName } from '../options.ts';
import type { Reading } from '../source.ts';
import { LARGE_BYTES, shareTask } from '../threads/share.ts';
import { blocksOf } from './blocks.ts';
import { columnOfScanned } from './columns.ts';
import { declaredDelimiter, findDelimiter, findSpacing, topRows, withRowNames } from './layout.ts';
import { type Block, checkRowSize, type Place, placeAfter, type RowSettings, type ScannedRows } from './rows.ts';

const TOP_BYTES = 2 ** 18;
/** A block that is read ahead is held as its bytes, as a worker's copy and as its columns. */
const sizeOfBlock = ({ bytes }: Block): number => 4 * bytes.length;

/** Shorter batches take far more memory than their bytes, so they are not made ahead of their turn. */
const SHORTEST_SHARED_BATCH = 256;
/** Many sites export a web page under the name of a workbook. */
const MARKUP = /^\s*(<(\?xml|!doctype|!--|(html|head|meta|table|style)[\s>]|[a-z].*<t[dhr][\s>])|MIME-Version:)/is;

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
    if (size > LIMITS.rowBytes) checkRowSize(window.bytes.length, firstLine);
  }
}

export const textKeeper = ({ keepText = false }: Pick<Reading, 'keepText'>): ((column: string) => boolean) =>
  typeof keepText === 'function' ? keepText : () => keepText;

/** A stream may be live. With a lone column or a last row, a block's rows depend on those before it. */
function mayReadAhead({ source, threads, batchRows, maxRows }: Reading, width: number): boolean {
  const isLargeFile = source.path !== undefined && (source.size ?? 0) >= LARGE_BYTES;
  return isLargeFile && threads !== 1 && width > 1 && maxRows === Infinity && batchRows >= SHORTEST_SHARED_BATCH;
}

export async function* readCsv(reading: Reading): AsyncGenerator<Frame> {
  const { source, keepBlankRows, batchRows, maxRows, warn } = reading;
  const window = asUtf8(source.window, reading.encoding, warn);
  const { names, written, line: headerLine, delimiter } = await readLayout(window, reading);
  const staysText = textKeeper(reading);
  const uses: RowSettings['uses'] = names.map((name, position) =>
    reading.leaveUnread(name, position) ? 'unread' : staysText(name) ? 'text' : 'any',
  );
  const frameOf = ({ columns, rowCount }: ScannedRows): Frame =>
    new Frame(
      names,
      columns.map((column) => (column ? columnOfScanned(column) : gapColumn(rowCount))),
      rowCount,
    );

  const readsAhead = mayReadAhead(reading, names.length);
  const place: Place = { byteCount: 0, line: 1, rowCount: 0, emptyLines: 0 };
  const batches = shareTask(
    { name: 'csvRows', settings: { delimiter, uses, written, keepBlankRows, batchRows, maxRows } },
    blocksOf(window, { delimiter, escape: reading.escape, headerLine, place, readsAhead }),
    { sizeOf: sizeOfBlock, threads: readsAhead ? reading.threads : 1, totalSize: source.size },
  );
  const repeats: number[] = [];
  let blankRows = 0;
  let last: ScannedRows | undefined;
  for await (const rows of batches) {
    for (const lines of rows.repeats) repeats.push(place.line + lines);
    blankRows += rows.blankRows;
    Object.assign(place, placeAfter(place, rows));
    last = rows;
    if (rows.rowCount > 0) yield frameOf(rows);
    if (place.rowCount === maxRows) break;
  }
  if (last && place.rowCount === 0) yield frameOf(last);
  warnOfBlankRows(blankRows, warn);
  warnOfHeadersAgain(repeats, warn);
}
