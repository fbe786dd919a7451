import { checkLimit, LIMITS } from '../../base/limits.ts';
import type { Frame } from '../../data/columns/frame.ts';
import type { ByteWindow } from '../byte-window.ts';
import { asUtf8 } from '../encoding.ts';
import { invalidFile } from '../file-errors.ts';
import { inBatches } from '../frames.ts';
import type { Reading } from '../source.ts';
import { readDocument, refuseOrient } from './document.ts';
import { headerAhead, Rows } from './rows.ts';
import { JsonScanner, NEEDS_MORE } from './scanner.ts';

const BATCH_BYTES = 2 ** 22;

/** Reads the items of one array, or else values that follow one another as in JSON Lines. */
async function* readRows(window: ByteWindow, isArray: boolean, reading: Reading): AsyncGenerator<Frame> {
  refuseOrient(reading);
  const scanner = new JsonScanner();
  const rows = new Rows(scanner);
  let total = 0;
  let isFirst = true;
  const readRow = (): boolean => {
    if (isArray && isFirst) scanner.takes('[');
    if (isArray ? scanner.takes(']') : scanner.peek() === '') {
      if (scanner.peek() !== '') throw scanner.unexpected('the end of the file');
      return false;
    }
    if (isArray && !isFirst && !scanner.takes(',')) throw scanner.unexpected('a comma or ]');
    const header = isFirst && headerAhead(scanner, reading);
    if (header) {
      rows.nameItems(header);
      scanner.skip();
    } else {
      rows.read();
      total++;
    }
    isFirst = false;
    return true;
  };
  for (let size = BATCH_BYTES, isDone = false; !isDone; ) {
    await window.fill(size);
    scanner.load(window.bytes, window.isLast);
    let rowStart = 0;
    size = 0;
    try {
      while (rows.count < reading.batchRows && !isDone) {
        isDone = total === reading.maxRows || !readRow();
        rowStart = scanner.offset;
      }
    } catch (error) {
      if (error !== NEEDS_MORE) throw error;
      scanner.offset = rowStart;
      rows.dropUnfinished();
      const left = window.bytes.length - rowStart;
      checkLimit(`The size in bytes of the row on line ${scanner.line}`, left, LIMITS.rowBytes, 'Check its brackets.');
      size = Math.max(BATCH_BYTES, 2 * left);
    }
    window.skip(rowStart);
    if (rows.count > 0 || (isDone && total === 0)) yield rows.take();
  }
}

/** The result of looking at the bytes in view, or false if they end first. */
function looksSo({ bytes, isLast }: ByteWindow, look: (scanner: JsonScanner) => boolean): boolean {
  const scanner = new JsonScanner();
  scanner.load(bytes, isLast);
  try {
    return look(scanner);
  } catch (error) {
    if (error !== NEEDS_MORE) throw error;
    return false;
  }
}

function hasSeveralValues(scanner: JsonScanner): boolean {
  scanner.skip();
  return /[[{]/.test(scanner.peek());
}

/** Some services answer with an array of an object about the table, and then the rows. */
function isWrapperArray(scanner: JsonScanner): boolean {
  if (!scanner.takes('[') || scanner.peek() !== '{') return false;
  scanner.skip();
  return scanner.takes(',') && scanner.peek() === '[';
}

export async function* readJson(reading: Reading): AsyncGenerator<Frame> {
  const window = asUtf8(reading.source.window, reading.encoding, reading.warn);
  await window.fill(BATCH_BYTES / 16);
  const top = window.bytes.toString('latin1', 0, BATCH_BYTES / 16).trimStart();
  if (top === '' && window.isLast) throw invalidFile('There is no data: it is empty.');
  // Either extension is often given to the other format.
  const isOneValue = reading.format === 'json' || /^\[\s*\{/.test(top);
  const isLines = reading.rowsAt === undefined && (!isOneValue || looksSo(window, hasSeveralValues));
  const isDocument = reading.rowsAt !== undefined || (!isLines && (top[0] === '{' || looksSo(window, isWrapperArray)));
  if (!isDocument) return yield* readRows(window, !isLines && top[0] === '[', reading);
  const scanner = new JsonScanner();
  scanner.load(await window.whole(LIMITS.documentBytes, 'Save it as an array of rows or as JSON Lines.'), true);
  const table = readDocument(scanner, reading);
  yield* table ? inBatches([table], reading) : readRows(window, false, reading);
}
