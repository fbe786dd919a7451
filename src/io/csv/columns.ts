import { type Column, GAP, levelColumn, numberColumn, type TextColumn } from '../../data/columns/column.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import { mapLevels } from '../../data/columns/map.ts';
import { POWERS_OF_TEN } from '../number-text.ts';
import type { CsvScanner } from './scanner.ts';

const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const EXACT_DIGITS = 15;
const LONGEST_NUMBER = 25;

/** The number that prints as this very text, or `NaN`. Integers too long for a double stay text. */
function losslessNumber(text: string): number {
  const value = Number(text);
  const isExact = Number.isFinite(value) && (Math.abs(value) <= Number.MAX_SAFE_INTEGER || text.includes('e'));
  return isExact && String(value) === text ? value : Number.NaN;
}

/** `losslessNumber` of a cell, without making a string in the usual case. */
function numberAt(bytes: Buffer, start: number, end: number): number {
  if (start < 0 || end - start > LONGEST_NUMBER) return Number.NaN;
  const first = bytes[start] === MINUS ? start + 1 : start;
  let digits = 0;
  let point = -1;
  let at = first;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (bytes[at] === POINT && point < 0) point = at;
    else break;
  }
  if (at === end && at > first && end - first <= EXACT_DIGITS) {
    const wholeDigits = (point < 0 ? end : point) - first;
    const hasPlainStart = wholeDigits === 1 || (wholeDigits > 1 && bytes[first] !== ZERO);
    const hasPlainEnd = point < 0 || bytes[end - 1] > ZERO;
    const size = point < 0 ? digits : digits / POWERS_OF_TEN[end - point - 1];
    if (hasPlainStart && hasPlainEnd && (size >= 1e-6 || end - start === 1)) return first > start ? -size : size;
  }
  return losslessNumber(bytes.toString('latin1', start, end));
}

/** True if every fraction is like 1.204, which is a thousand and more where the decimal mark is a comma. */
function mayHoldThousands(values: Float64Array): boolean {
  let found = false;
  for (let i = 0; i < values.length; i++) {
    if (Number.isInteger(values[i]) || Number.isNaN(values[i])) continue;
    if (!/^-?[1-9]\d{0,2}\.\d{3}$/.test(String(values[i]))) return false;
    found = true;
  }
  return found;
}

function numbersOf({ bytes, bounds, kept }: CsvScanner, position: number, width: number): Column | undefined {
  let values: Float64Array | undefined;
  for (let row = 0, slot = 2 * position; slot < kept; row++, slot += 2 * width) {
    const isEmpty = bounds[slot] === bounds[slot + 1];
    const value = isEmpty ? Number.NaN : numberAt(bytes, bounds[slot], bounds[slot + 1]);
    if (Number.isNaN(value) && !isEmpty) return undefined;
    values ??= new Float64Array(kept / (2 * width));
    values[row] = value;
  }
  return values && !mayHoldThousands(values) ? numberColumn(values) : undefined;
}

function textOf(scanner: CsvScanner, position: number, width: number): TextColumn {
  const { bytes, bounds, kept } = scanner;
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const codes = new Int32Array(kept / (2 * width));
  // Open addressing on the cells' bytes. An entry is one more than a level's code.
  const shift = Math.clz32(codes.length + 1) - 1;
  const table = new Int32Array(2 ** (32 - shift));
  const mask = table.length - 1;
  const firstSlots: number[] = [];
  for (let row = 0, slot = 2 * position; slot < kept; row++, slot += 2 * width) {
    const start = bounds[slot] < 0 ? ~bounds[slot] : bounds[slot];
    const length = bounds[slot + 1] - start;
    if (length === 0) {
      codes[row] = GAP;
      continue;
    }
    let entry = hashOf(words, start, length) >>> shift;
    for (; table[entry] !== 0; entry = (entry + 1) & mask) {
      const known = firstSlots[table[entry] - 1];
      if (bounds[known] < 0 !== bounds[slot] < 0) continue;
      const knownStart = bounds[known] < 0 ? ~bounds[known] : bounds[known];
      if (bounds[known + 1] - knownStart === length && isSame(words, knownStart, start, length)) break;
    }
    if (table[entry] === 0) table[entry] = firstSlots.push(slot);
    codes[row] = table[entry] - 1;
  }
  let mayRepeat = false;
  const levels = firstSlots.map((slot) => {
    const text = scanner.text(slot);
    mayRepeat ||= text.length !== bounds[slot + 1] - bounds[slot];
    return text;
  });
  // Different bytes give one text only where decoding did more than copy them.
  return mayRepeat ? mapLevels(levelColumn(codes, firstSlots), (_, code) => levels[code]) : levelColumn(codes, levels);
}

function hashOf(words: DataView, start: number, length: number): number {
  const end = start + length;
  let hash = length;
  let at = start;
  for (; at + 4 <= end; at += 4) hash = Math.imul(hash ^ (hash >>> 15) ^ words.getInt32(at, true), 0x85ebca6b);
  for (; at < end; at++) hash = Math.imul(hash ^ words.getUint8(at), 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x9e3779b1);
}

function isSame(words: DataView, first: number, second: number, length: number): boolean {
  let i = 0;
  for (; i + 4 <= length; i += 4)
    if (words.getInt32(first + i, true) !== words.getInt32(second + i, true)) return false;
  for (; i < length; i++) if (words.getUint8(first + i) !== words.getUint8(second + i)) return false;
  return true;
}

/** One column of the rows that the scanner has kept: numbers where that loses nothing, and otherwise text. */
export const scannedColumn = (scanner: CsvScanner, position: number, width: number, keepText: boolean): Column =>
  (keepText ? undefined : numbersOf(scanner, position, width)) ?? textOf(scanner, position, width);

/** Stores text as `scannedColumn` would have, had its rows come in one batch. */
export function settledColumn(column: TextColumn): Column {
  if (column.codes.length === 0 || column.levels.some((text) => Number.isNaN(losslessNumber(text)))) return column;
  const numbers = asNumbers(column);
  return mayHoldThousands(numbers.values) ? column : numbers;
}
