// Numbers are read from a file's bytes with no string between. A cell is taken only if it is how its value prints, but
// for zeros at the end. Whatever is in doubt is left to `spellNumber`.
import { NUMBER_COUNT, POWER_COUNT, SPARE } from './addresses.ts';
import { powerOfTen } from './powers.ts';
import type { f64, i32 } from './primitives.ts';
import {
  byteAt,
  digitCount,
  digitValue,
  doubleAt,
  lesser,
  oneIf,
  setByte,
  setDouble,
  setWord,
  wordAt,
} from './primitives.ts';

const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** A double holds any digits below this exactly, and prints them again. */
const EXACT_DIGITS = 1e15;
/** A smaller number prints with an exponent. */
const SMALLEST_PLAIN = 1e-6;
const NOT_READ = -1.0;
/** The most that `digitValue` takes. */
const SHORT_BYTES = 16;

/** 2 ** 27 + 1, which parts a double into two halves whose products are exact. */
const SPLITTER = 134217729.0;
/** 2 ** -53 */
const HALF_EPSILON = 1.1102230246251565e-16;
/** How far a long number must stay from every tie, in units of its last digit. */
const MARGIN = 1e-6;

/** What rounding takes from `a * b` (Dekker's product). */
function productError(a: f64, b: f64): f64 {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** The double that prints as a fraction of 16 or 17 digits, whose last two are `tail` and whose others are `head`. */
function longNumber(head: f64, tail: f64, lastDigit: f64, scale: f64): f64 {
  const high = 100 * head;
  const low = productError(100, head) + tail;
  const near = high / scale;
  const value = near + (high - near * scale - productError(near, scale) + low) / scale;
  const excess = high - value * scale - productError(value, scale) + low;
  setDouble(SPARE, value);
  // Below a power of two the doubles are spaced differently.
  if (wordAt(SPARE) === 0) return NOT_READ;
  setWord(SPARE, 0);
  setWord(SPARE + 4, wordAt(SPARE + 4) & 0x7ff00000);
  const halfSpacing = doubleAt(SPARE) * HALF_EPSILON * scale;
  const isNearest = Math.abs(excess) < Math.min(0.5, halfSpacing) - MARGIN;
  const isShortest = Math.min(lastDigit - excess, 10 - lastDigit + excess) > halfSpacing + MARGIN;
  return isNearest && isShortest ? value : NOT_READ;
}

/** As `digitValue`, of any number of bytes. */
function longValue(start: i32, end: i32, point: i32): f64 {
  let value = 0.0;
  for (let at = start; at < end; at += SHORT_BYTES) {
    const stop = lesser(at + SHORT_BYTES, end);
    value = value * powerOfTen(stop - at - oneIf(point >= at && point < stop)) + digitValue(at, stop, point);
  }
  return value;
}

function longCell(first: i32, point: i32, end: i32, decimals: i32): f64 {
  if (decimals < 2) return NOT_READ;
  const head = longValue(first, end - 2, point);
  const tail = digitValue(end - 2, end, point);
  if (100 * head + tail < EXACT_DIGITS) return (100 * head + tail) / powerOfTen(decimals);
  if (!(head < EXACT_DIGITS && tail >= 0)) return NOT_READ;
  return longNumber(head, tail, byteAt(end - 1) - ZERO, powerOfTen(decimals));
}

/** Stores a cell's value and its count of zeros, and tells whether it did. */
// @inline
function readCell(start: i32, end: i32, valueAt: i32, zerosAt: i32): boolean {
  const signSize = oneIf(byteAt(start) === MINUS);
  const first = start + signSize;
  const point = lesser(first + digitCount(first), end);
  const decimals = point === end ? 0 : end - point - 1;
  if (point === first || (byteAt(first) === ZERO && point > first + 1)) return false;
  if (point < end && (byteAt(point) !== POINT || decimals === 0 || decimals >= POWER_COUNT)) return false;
  const digits = end - first <= SHORT_BYTES ? digitValue(first, end, point) : EXACT_DIGITS;
  const size = digits < EXACT_DIGITS ? digits / powerOfTen(decimals) : longCell(first, point, end, decimals);
  if (size < SMALLEST_PLAIN && (size !== 0 || signSize === 1)) return false;
  let last = end;
  while (decimals > 0 && byteAt(last - 1) === ZERO) last--;
  setByte(zerosAt, end - last);
  setDouble(valueAt, size * ((1 - 2 * signSize) as f64));
  return true;
}

/**
 * Reads a column from `firstRow` on, with `NaN` for an empty cell, and adds the numbers met to the word `NUMBER_COUNT`.
 * It returns the first row that it cannot read, or `rowCount`.
 */
export function readNumbers(
  base: i32,
  slots: i32,
  stride: i32,
  firstRow: i32,
  rowCount: i32,
  values: i32,
  zeros: i32,
): i32 {
  let row = firstRow;
  let count = wordAt(NUMBER_COUNT);
  for (let slot = slots + row * stride; row < rowCount; slot += stride) {
    const start = wordAt(slot);
    const end = wordAt(slot + 4);
    if (start === end) setDouble(values + 8 * row, NaN);
    else if (start >= 0 && readCell(base + start, base + end, values + 8 * row, zeros + row)) count++;
    else break;
    row++;
  }
  setWord(NUMBER_COUNT, count);
  return row;
}
