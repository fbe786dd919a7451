// udsv and papaparse make a string for every cell, and cannot say on which line a row began. This scanner
// only notes where cells lie in the bytes, so that each distinct text is decoded once.

import type { MungeError } from '../../base/errors.ts';
import { composed } from '../encoding.ts';
import { invalidFile } from '../file-errors.ts';
import { Buffer } from '../host.ts';
import { EXTENT, FREE, LINE, LOOSE_QUOTES, OFFSET, ROLES, SLACK } from '../portable/addresses.ts';
import {
  ENDS_CELL,
  HAS_BACKSLASHES,
  IS_LAST,
  JOINS_BLANKS,
  NO_ROOM,
  PADS_CELL,
  UNCLOSED_QUOTE,
} from '../portable/scan-row.ts';
import { aligned, sharedWorkspace, type Workspace } from '../workspace.ts';
import { type Escape, SPACES } from './dialect.ts';
import { unguarded } from './formula-guard.ts';

const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;

const workspaceForReading = sharedWorkspace();

const unclosedQuote = (line: number): MungeError =>
  invalidFile(
    `The quote that opens a cell on line ${line} is never closed. Close it, and double each quote inside a quoted cell.`,
  );

/** Scanners share their memory, so use what one has loaded before another loads anything. */
export class CsvScanner {
  bytes: Buffer = Buffer.alloc(0);
  /** The start and end of each cell kept. The start is complemented where the cell may hold escapes. */
  bounds: Int32Array = new Int32Array(0);
  /** Holds `bounds`, and a copy of `bytes` at the address `base`. */
  space!: Workspace;
  base = FREE;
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
  #firstSlot = 0;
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
    const held = this.bytes;
    const isRestOfHeld =
      this.space?.owner === this.#roles &&
      bytes.buffer === held.buffer &&
      bytes.length <= held.length &&
      bytes.byteOffset + bytes.length === held.byteOffset + held.length;
    const space = isRestOfHeld ? this.space : workspaceForReading();
    this.base = isRestOfHeld ? this.base + held.length - bytes.length : FREE;
    this.bytes = bytes;
    this.space = space;
    this.#isLast = isLast;
    this.offset = 0;
    this.kept = 0;
    this.reserve(0);
    if (isRestOfHeld) return;
    space.owner = this.#roles;
    space.bytes.set(this.#roles, ROLES);
    space.bytes.set(bytes, FREE);
    space.bytes[FREE + bytes.length] = LINE_FEED;
  }

  /** Makes room for this many bytes after the bounds that are kept, and returns their address. */
  reserve(size: number): number {
    const first = aligned(this.base + this.bytes.length + SLACK);
    this.space.reserve(first + 4 * this.kept + size);
    this.bounds = this.space.words.subarray(first / 4);
    this.#firstSlot = first;
    return first + 4 * this.kept;
  }

  /** Scans a row and returns how many cells it has, or 0 if the bytes hold no whole row. */
  scanRow(): number {
    const { space, base } = this;
    const { words } = space;
    const dialect =
      (this.#isLast ? IS_LAST : 0) |
      (this.escape === '\\' ? HAS_BACKSLASHES : 0) |
      (this.#joinsBlanks ? JOINS_BLANKS : 0);
    words[OFFSET / 4] = this.offset;
    const slots = this.#firstSlot + 4 * this.kept;
    const count = space.routines.scanRow(
      base,
      base + this.bytes.length,
      slots,
      4 * words.length,
      this.#delimiter,
      dialect,
    );
    if (count === UNCLOSED_QUOTE) throw unclosedQuote(this.line + words[LINE / 4]);
    if (count === NO_ROOM) {
      this.reserve(4 * (this.bounds.length - this.kept) + 1);
      return this.scanRow();
    }
    if (count === 0) return 0;
    this.offset = words[OFFSET / 4];
    this.line += words[LINE / 4];
    this.extent = words[EXTENT / 4];
    this.looseQuotes += words[LOOSE_QUOTES / 4];
    return count;
  }

  /** Keeps the row just scanned as `width` cells, of which it has the first `count`. */
  keepRow(count: number, width: number): void {
    if (count < width) {
      this.reserve(8 * width);
      this.bounds.fill(0, this.kept + 2 * count, this.kept + 2 * width);
    }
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
}
