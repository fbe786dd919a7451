import { type Column, GAP, levelColumn, type TextColumn } from '../../data/columns/column.ts';
import type { NumberSpellings } from '../../data/columns/deferred-text.ts';
import { mapLevels } from '../../data/columns/map.ts';
import { POWERS_OF_TEN } from '../number-text.ts';
import { columnOfSpellings, LONGEST_NUMBER, spellNumber } from '../spellings.ts';
import type { CsvScanner } from './scanner.ts';

const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const EXACT_DIGITS = 15;
/** A column is given up as text once its other cells outnumber its numbers by this many. */
const PATIENCE = 64;

/** `spellNumber` of a cell, without making a string in the usual case. */
function spellCell(bytes: Buffer, start: number, end: number, zeros: Uint8Array, row: number): number {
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
  if (at === first) return Number.NaN;
  if (at === end && end - first <= EXACT_DIGITS && point < end - 1) {
    const wholeDigits = (point < 0 ? end : point) - first;
    const size = point < 0 ? digits : digits / POWERS_OF_TEN[end - point - 1];
    if (
      (wholeDigits === 1 || (wholeDigits > 1 && bytes[first] !== ZERO)) &&
      (size >= 1e-6 || (size === 0 && first === start))
    ) {
      while (point >= 0 && bytes[at - 1] === ZERO) at--;
      zeros[row] = end - at;
      return first > start ? -size : size;
    }
  }
  return spellNumber(bytes.toString('latin1', start, end), zeros, row);
}

function spellingsOf(scanner: CsvScanner, position: number, width: number): NumberSpellings | undefined {
  const { bytes, bounds, kept } = scanner;
  const values = new Float64Array(kept / (2 * width));
  const zeros = new Uint8Array(values.length);
  let numbers = 0;
  let others = 0;
  for (let row = 0, slot = 2 * position; slot < kept; row++, slot += 2 * width) {
    const isEmpty = bounds[slot] === bounds[slot + 1];
    const value = isEmpty ? Number.NaN : spellCell(bytes, bounds[slot], bounds[slot + 1], zeros, row);
    values[row] = value;
    if (!Number.isNaN(value)) numbers++;
    else if (!isEmpty && ++others > numbers + PATIENCE) return undefined;
  }
  if (others > numbers || values.length === 0) return undefined;
  return { values, zeros, others: others > 0 ? textOf(scanner, position, width, values) : undefined };
}

/** With `numbers`, the rows that have one are left as gaps. */
function textOf(scanner: CsvScanner, position: number, width: number, numbers?: Float64Array): TextColumn {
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
    if (length === 0 || (numbers && !Number.isNaN(numbers[row]))) {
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
export function scannedColumn(scanner: CsvScanner, position: number, width: number, keepText: boolean): Column {
  const spellings = keepText ? undefined : spellingsOf(scanner, position, width);
  return spellings ? columnOfSpellings(spellings) : textOf(scanner, position, width);
}
