// udsv and papaparse make a string for every cell, and cannot say on which line a row began. This scanner
// only notes where cells lie in the bytes, so that each distinct text is decoded once.

import type { MungeError } from '../../base/errors.ts';
import { composed } from '../encoding.ts';
import { invalidFile } from '../file-errors.ts';
import { Buffer } from '../host.ts';
import { type Escape, SPACES } from './dialect.ts';
import { unguarded } from './formula-guard.ts';

const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const QUOTE = 34;
const BACKSLASH = 92;

const ENDS_CELL = 1;
const PADS_CELL = 2;

const unclosedQuote = (line: number): MungeError =>
  invalidFile(
    `The quote that opens a cell on line ${line} is never closed. Close it, and double each quote inside a quoted cell.`,
  );

/** Whether an odd number of backslashes comes before the byte. */
function isEscaped(bytes: Buffer, at: number): boolean {
  let start = at;
  while (bytes[start - 1] === BACKSLASH) start--;
  return (at - start) % 2 === 1;
}

function afterBlanks(bytes: Buffer, from: number): number {
  let at = from;
  while (at < bytes.length && (bytes[at] === SPACE || bytes[at] === TAB)) at++;
  return at;
}

export class CsvScanner {
  bytes: Buffer = Buffer.alloc(0);
  /** The start and end of each cell kept. The start is complemented where the cell may hold escapes. */
  bounds = new Int32Array(2 ** 12);
  /** How many entries of `bounds` are kept. The next row is noted after them. */
  kept = 0;
  /** Where the next row begins, and on which line. */
  offset = 0;
  line = 1;
  /** The position after the last cell of the row just scanned that has text or quotes. */
  extent = 0;
  /** Counts the cells that begin with a quote but do not end with it. */
  looseQuotes = 0;
  /** Absent until the file has shown which it uses. Quotes are then taken to be doubled. */
  escape?: Escape;
  #isLast = false;
  readonly #joinsBlanks: boolean;
  readonly #delimiter: number;
  readonly #roles = new Uint8Array(256);

  constructor(delimiter: string, quoteEscape?: Escape) {
    this.escape = quoteEscape;
    this.#joinsBlanks = delimiter === SPACES;
    this.#delimiter = this.#joinsBlanks ? SPACE : delimiter.charCodeAt(0);
    for (const byte of [SPACE, TAB]) this.#roles[byte] = this.#joinsBlanks ? ENDS_CELL : PADS_CELL;
    for (const byte of [LINE_FEED, RETURN, this.#delimiter]) this.#roles[byte] = ENDS_CELL;
  }

  /** Starts on new bytes, which begin with a row. */
  load(bytes: Buffer, isLast: boolean): void {
    this.bytes = bytes;
    this.#isLast = isLast;
    this.offset = 0;
    this.kept = 0;
  }

  /** Scans a row and returns how many cells it has, or 0 if the bytes hold no whole row. */
  scanRow(): number {
    const { bytes } = this;
    const roles = this.#roles;
    const size = bytes.length;
    const hasBackslashes = this.escape === '\\';
    const joinsBlanks = this.#joinsBlanks;
    let at = this.offset;
    let line = this.line;
    let slot = this.kept;
    let extent = 0;
    if (at >= size) return 0;
    if (joinsBlanks) at = afterBlanks(bytes, at);
    for (; ; at++) {
      while (at < size && roles[bytes[at]] === PADS_CELL) at++;
      let start = at;
      let end = -1;
      if (at < size && bytes[at] === QUOTE) {
        const firstLine = line;
        let hasQuotes = hasBackslashes;
        for (at++; at < size; at++) {
          const byte = bytes[at];
          if (byte > QUOTE) continue;
          const next = at + 1 < size ? bytes[at + 1] : 0;
          if (byte === QUOTE) {
            if (hasBackslashes && isEscaped(bytes, at)) continue;
            if (next !== QUOTE) break;
            hasQuotes = true;
            at++;
          } else if (byte === LINE_FEED || (byte === RETURN && next !== LINE_FEED)) line++;
        }
        if (at >= size) {
          if (this.#isLast) throw unclosedQuote(firstLine);
          return 0;
        }
        const closing = at++;
        while (at < size && roles[bytes[at]] === PADS_CELL) at++;
        if (at >= size || roles[bytes[at]] === ENDS_CELL) {
          start = hasQuotes ? ~(start + 1) : start + 1;
          end = closing;
          extent = (slot - this.kept) / 2 + 1;
        } else if (line > firstLine || bytes.subarray(start, closing).includes(this.#delimiter)) {
          throw unclosedQuote(firstLine);
        } else {
          // The cell merely begins with a quoted word, and is read as it stands.
          this.looseQuotes++;
        }
      }
      if (end < 0) {
        while (at < size && roles[bytes[at]] !== ENDS_CELL) at++;
        end = at;
        while (end > start && roles[bytes[end - 1]] === PADS_CELL) end--;
        if (end > start) extent = ((slot - this.kept) >> 1) + 1;
      }
      if (slot === this.bounds.length) this.#grow();
      this.bounds[slot++] = start;
      this.bounds[slot++] = end;
      if (joinsBlanks) {
        at = afterBlanks(bytes, at);
        if (at >= size || roles[bytes[at]] === ENDS_CELL) break;
        at--;
      } else if (at >= size || bytes[at] !== this.#delimiter) break;
    }
    const mayGoOn = at >= size || (at + 1 === size && bytes[at] === RETURN);
    if (mayGoOn && !this.#isLast) return 0;
    if (at + 1 < size && bytes[at] === RETURN && bytes[at + 1] === LINE_FEED) at++;
    this.offset = Math.min(at + 1, size);
    this.line = line + 1;
    this.extent = extent;
    return (slot - this.kept) / 2;
  }

  /** Keeps the row just scanned as `width` cells, of which it has the first `count`. */
  keepRow(count: number, width: number): void {
    while (this.kept + 2 * width > this.bounds.length) this.#grow();
    if (count < width) this.bounds.fill(0, this.kept + 2 * count, this.kept + 2 * width);
    this.kept += 2 * width;
  }

  /** The text of the cell whose bounds are at `slot`. */
  text(slot: number): string {
    const start = this.bounds[slot];
    const raw = this.bytes.toString('utf8', start < 0 ? ~start : start, this.bounds[slot + 1]);
    if (start >= 0) return unguarded(composed(raw));
    return unguarded(
      composed(this.escape === '\\' ? raw.replace(/\\([\\"])|"(")/g, '$1$2') : raw.replaceAll('""', '"')),
    );
  }

  #grow(): void {
    const bounds = new Int32Array(2 * this.bounds.length);
    bounds.set(this.bounds);
    this.bounds = bounds;
  }
}
