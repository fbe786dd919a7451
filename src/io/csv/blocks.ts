// A file's rows, cut into blocks of bytes.
import { MungeError } from '../../base/errors.ts';
import type { ByteWindow } from '../byte-window.ts';
import type { Escape } from './dialect.ts';
import { findEscape } from './layout.ts';
import type { Block, Place } from './rows.ts';
import { CsvScanner } from './scanner.ts';

const BLOCK_BYTES = 2 ** 21;
const LINE_FEED = 10;
const QUOTE = 34;

export interface Cutting {
  delimiter: string;
  escape?: Escape;
  headerLine: number;
  /** The reader's own, which it keeps up to date. */
  place: Place;
  /** Whether a block may be asked for before the last has been read. Each must then be made to end with a row. */
  readsAhead: boolean;
}

/** How many bytes are whole rows, or 0 if there is a fault, which is reported when the block is read. */
function wholeRows({ bytes, isLast }: ByteWindow, scanner: CsvScanner): number {
  if (isLast) return bytes.length;
  const lastLineEnd = bytes.includes(QUOTE) ? 0 : bytes.lastIndexOf(LINE_FEED) + 1;
  if (lastLineEnd > 0) return lastLineEnd;
  scanner.load(bytes, false);
  try {
    while (scanner.scanRow() > 0);
  } catch (error) {
    if (!(error instanceof MungeError)) throw error;
    return 0;
  }
  return scanner.offset;
}

/** The window must hold the header. */
export async function* blocksOf(window: ByteWindow, cutting: Cutting): AsyncGenerator<Block> {
  const { delimiter, headerLine, place, readsAhead } = cutting;
  const scanner = new CsvScanner(delimiter, cutting.escape);
  for (let isFirst = true; isFirst || !window.isLast; isFirst = false) {
    await window.fill(isFirst ? BLOCK_BYTES : Math.max(BLOCK_BYTES, 2 * window.bytes.length));
    scanner.escape ??= findEscape(window, delimiter);
    if (isFirst) {
      scanner.load(window.bytes, window.isLast);
      while (scanner.line <= headerLine && scanner.scanRow() > 0);
      place.line = scanner.line;
      window.skip(scanner.offset);
    }
    const size = readsAhead ? wholeRows(window, scanner) : 0;
    const { byteCount } = place;
    const bytes = size > 0 ? window.bytes.subarray(0, size) : window.bytes;
    yield { bytes, isWhole: size > 0 || window.isLast, escape: scanner.escape, place };
    window.skip(readsAhead ? size : place.byteCount - byteCount);
  }
}
