// `JSON.parse` rounds long integers, reorders keys such as "2019", takes one whole string and gives no line
// numbers, and streaming parsers make an object for every row. This one hands over each member in place.

import { type MungeError, show } from '../../base/errors.ts';
import { checkLimit, LIMITS } from '../../base/limits.ts';
import type { Cell } from '../../data/columns/column.ts';
import { exactDecimal } from '../../data/columns/exact-numbers.ts';
import { countOf } from '../byte-window.ts';
import { composed } from '../encoding.ts';
import { invalidFile } from '../file-errors.ts';
import { Buffer } from '../host.ts';

const LINE_FEED = 10;
const SPACE = 32;
const QUOTE = 34;
const BACKSLASH = 92;

/** Thrown where the bytes end inside a value and more are to come. */
export const NEEDS_MORE = Symbol('needs more');

/**
 * JSON has no word for infinity, and some parsers refuse a number that overflows. All read this as the greatest
 * double, whose own shortest spelling ends in 7, so here it can stand for infinity.
 */
export const INFINITY_TEXT = '1.7976931348623158e308';

const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;
// Python writes NaN and Infinity.
const WORDS = new Map<string, Cell | null>([
  ['null', null],
  ['true', true],
  ['false', false],
  ['NaN', null],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
  [INFINITY_TEXT, Infinity],
  [`-${INFINITY_TEXT}`, -Infinity],
]);
const IN_WORD = Uint8Array.from({ length: 256 }, (_, byte) => Number(/[\w.+-]/.test(String.fromCharCode(byte))));
const RECENT_TEXTS = 4096;
const LONGEST_RECENT = 64;

export class JsonScanner {
  bytes: Buffer = Buffer.alloc(0);
  offset = 0;
  #isLast = false;
  #firstLine = 1;
  #depth = 0;
  /** Short ASCII texts by the hash of their bytes. Keys and levels recur, and are then not decoded again. */
  readonly #recent = new Array<string>(RECENT_TEXTS).fill('');

  /** Starts on new bytes, which begin where the scanner stood. */
  load(bytes: Buffer, isLast: boolean): void {
    this.#firstLine = this.line;
    this.bytes = bytes;
    this.#isLast = isLast;
    this.offset = 0;
    this.#depth = 0;
  }

  /** A scanner at the same place, for looking ahead. */
  fork(): JsonScanner {
    const fork = new JsonScanner();
    fork.#firstLine = this.line;
    fork.load(this.bytes.subarray(this.offset), this.#isLast);
    return fork;
  }

  get line(): number {
    return this.#firstLine + countOf(LINE_FEED, this.bytes.subarray(0, this.offset));
  }

  /** The next character that is not white space, or `''` at the end of the file. */
  peek(): string {
    const { bytes } = this;
    while (this.offset < bytes.length && bytes[this.offset] <= SPACE) this.offset++;
    if (this.offset < bytes.length) return String.fromCharCode(bytes[this.offset]);
    if (this.#isLast) return '';
    throw NEEDS_MORE;
  }

  takes(character: string): boolean {
    const isNext = this.peek() === character;
    if (isNext) this.offset++;
    return isNext;
  }

  unexpected(expected: string): MungeError {
    const [found] = this.bytes.toString('utf8', this.offset, this.offset + 24).split(/[\r\n]/);
    const what = found ? `has ${show(found)}` : 'ends the text';
    return invalidFile(`Line ${this.line} ${what}, where ${expected} was expected. It is not valid JSON.`);
  }

  /** Calls `visit` at each value of the object that comes next. It must read or skip that value. */
  members(visit: (key: string) => void): void {
    this.#sequence('}', () => {
      if (this.peek() !== '"') throw this.unexpected('a key in double quotes');
      const key = this.#string();
      if (!this.takes(':')) throw this.unexpected('a colon');
      visit(key);
    });
  }

  /** Calls `visit` at each item of the array that comes next. */
  items(visit: (position: number) => void): void {
    this.#sequence(']', visit);
  }

  /** The next value. An array or an object is given as its JSON text. */
  cell(): Cell | null {
    const next = this.peek();
    if (next === '"') return this.#string();
    if (next !== '[' && next !== '{') return this.#word();
    const start = this.offset;
    this.skip();
    return this.bytes.toString('utf8', start, this.offset).replace(/("[^"\\]*(?:\\.[^"\\]*)*")|\s+/g, '$1');
  }

  skip(): void {
    const next = this.peek();
    if (next === '[') this.items(() => this.skip());
    else if (next === '{') this.members(() => this.skip());
    else this.cell();
  }

  #sequence(closing: string, visit: (position: number) => void): void {
    checkLimit('The depth of nesting', ++this.#depth, LIMITS.jsonDepth, 'Flatten the values into columns.');
    this.offset++;
    for (let position = 0; !this.takes(closing); position++) {
      if (position > 0 && !this.takes(',')) throw this.unexpected(`a comma or ${closing}`);
      visit(position);
    }
    this.#depth--;
  }

  #string(): string {
    const { bytes } = this;
    const start = this.offset + 1;
    let end = start;
    let hash = 0;
    let isPlain = true;
    for (; end < bytes.length && bytes[end] !== QUOTE; end++) {
      const byte = bytes[end];
      hash = Math.imul(hash, 31) + byte;
      if (byte < SPACE || byte >= 0x80 || byte === BACKSLASH) isPlain = false;
      if (byte === BACKSLASH) end++;
    }
    if (end >= bytes.length) throw this.#isLast ? this.unexpected('text with a closing quote') : NEEDS_MORE;
    const text = isPlain ? this.#ascii(start, end, hash) : this.#decode(start - 1, end + 1);
    this.offset = end + 1;
    return text;
  }

  #decode(start: number, end: number): string {
    try {
      return composed(JSON.parse(this.bytes.toString('utf8', start, end)));
    } catch {
      throw this.unexpected('text with valid escapes and a closing quote');
    }
  }

  #ascii(start: number, end: number, hash: number): string {
    const { bytes } = this;
    const slot = hash & (RECENT_TEXTS - 1);
    const known = this.#recent[slot];
    let isKnown = known.length === end - start;
    for (let i = 0; isKnown && i < known.length; i++) isKnown = known.charCodeAt(i) === bytes[start + i];
    if (isKnown) return known;
    const text = bytes.toString('latin1', start, end);
    if (text.length <= LONGEST_RECENT) this.#recent[slot] = text;
    return text;
  }

  #word(): Cell | null {
    const { bytes } = this;
    let end = this.offset;
    let hash = 0;
    for (; end < bytes.length && IN_WORD[bytes[end]]; end++) hash = Math.imul(hash, 31) + bytes[end];
    if (end === bytes.length && !this.#isLast) throw NEEDS_MORE;
    const word = this.#ascii(this.offset, end, hash);
    const cell = NUMBER.test(word) && !word.endsWith(INFINITY_TEXT) ? Number(word) : WORDS.get(word);
    if (cell === undefined) throw this.unexpected('a value');
    this.offset = end;
    return word.length > 15 && /^-?\d+$/.test(word) ? exactDecimal(word) : cell;
  }
}
