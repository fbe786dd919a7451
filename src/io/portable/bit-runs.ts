// Parquet's mixture of repeated and bit-packed runs, which holds dictionary indexes and tells values from nulls.
import type { i32 } from './primitives.ts';
import { byteAt, lesser, marksWithin, setWord, wordAt } from './primitives.ts';

const GAP = -1;

/** A number is read from four bytes, of which up to seven bits belong to the one before. */
export const WIDEST = 25;

function unpack(from: i32, width: i32, into: i32, count: i32): void {
  const mask = (1 << width) - 1;
  let at = from;
  let shift = 0;
  for (let slot = into; slot < into + 4 * count; slot += 4) {
    setWord(slot, (wordAt(at) >>> shift) & mask);
    at += (shift + width) >> 3;
    shift = (shift + width) & 7;
  }
}

/** Reads `count` numbers of `width` bits into words, and tells whether the bytes before `limit` held them all. */
export function readRuns(from: i32, limit: i32, width: i32, into: i32, count: i32): boolean {
  let at = from;
  for (let done = 0; done < count; ) {
    let header = 0;
    for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
      if (at >= limit || shift > 28) return false;
      byte = byteAt(at++);
      header |= (byte & 127) << shift;
    }
    const isPacked = (header & 1) === 1;
    const length = lesser(isPacked ? 8 * lesser(header >>> 1, (count >> 3) + 1) : header >>> 1, count - done);
    const size = isPacked ? (length >> 3) * width + (((length & 7) * width + 7) >> 3) : (width + 7) >> 3;
    if (size > limit - at) return false;
    const first = into + 4 * done;
    const repeated = wordAt(at) & ((1 << width) - 1);
    if (isPacked) unpack(at, width, first, length);
    else for (let slot = first; slot < first + 4 * length; slot += 4) setWord(slot, repeated);
    at += size;
    done += length;
  }
  return true;
}

/** Numbers the rows whose word is 1, from `first` on, and gives the others `GAP`. It returns the next number. */
export function numberRows(rows: i32, count: i32, first: i32): i32 {
  let next = first;
  for (let slot = rows; slot < rows + 4 * count; slot += 4) {
    const bit = wordAt(slot);
    setWord(slot, next | (bit - 1));
    next += bit;
  }
  return next;
}

/** Gives each row the index that its number picks, and tells whether all lie within the dictionary. */
export function lookUpRows(rows: i32, count: i32, indexes: i32, dictionarySize: i32): boolean {
  for (let slot = rows; slot < rows + 4 * count; slot += 4) {
    const number = wordAt(slot);
    const index = number === GAP ? GAP : wordAt(indexes + 4 * number);
    if (index >= dictionarySize) return false;
    setWord(slot, index);
  }
  return true;
}

/** Packs bytes into bits where they lie, and tells whether all were 0 or 1. Zeros must follow them. */
export function packFlags(flags: i32, count: i32): boolean {
  let others = 0;
  for (let done = 0; done < count; done += 32) {
    others |= marksWithin(flags + done, 2, 255);
    setWord(flags + (done >> 3), marksWithin(flags + done, 1, 1));
  }
  return others === 0;
}
