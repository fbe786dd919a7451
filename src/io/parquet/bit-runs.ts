// Parquet's mixture of repeated and bit-packed runs, which holds dictionary indexes and tells values from nulls.
import { readVarInt } from 'hyparquet/src/thrift.js';
import type { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { GAP } from '../../data/columns/column.ts';

/** A number is read from four bytes, of which up to seven bits belong to the one before. */
const WIDEST = 25;

function unpack(view: DataView, from: number, width: number, numbers: Int32Array, start: number, end: number): void {
  const mask = (1 << width) - 1;
  for (let i = start, at = from, shift = 0; i < end; i++) {
    numbers[i] = (view.getInt32(at, true) >>> shift) & mask;
    at += (shift + width) >> 3;
    shift = (shift + width) & 7;
  }
}

interface RunReader {
  /** The numbers from `start` to before `end` are packed at this offset. */
  packed(view: DataView, offset: number, start: number, end: number): void;
  repeated(number: number, start: number, end: number): void;
}

function readEachRun(bytes: Uint8Array, width: number, count: number, runs: RunReader): void {
  const padded = new Uint8Array(bytes.length + 4);
  padded.set(bytes);
  const reader = { view: new DataView(padded.buffer), offset: 0 };
  for (let start = 0; start < count; ) {
    const header = readVarInt(reader);
    const isPacked = header & 1;
    const end = Math.min(count, start + (header >>> 1) * (isPacked ? 8 : 1));
    const size = Math.ceil(((isPacked ? end - start : 1) * width) / 8);
    if (reader.offset + size > bytes.length) throw new RangeError('a page ends before its values do');
    if (isPacked) runs.packed(reader.view, reader.offset, start, end);
    else runs.repeated(reader.view.getInt32(reader.offset, true) & (-1 >>> (32 - width)), start, end);
    reader.offset += size;
    start = end;
  }
}

/** Reads `count` numbers of `width` bits. */
export function readRuns(bytes: Uint8Array, width: number, count: number): Int32Array {
  if (width > WIDEST) throw new RangeError(`a dictionary has indexes of ${width} bits`);
  const numbers = new Int32Array(count);
  if (width === 0) return numbers;
  readEachRun(bytes, width, count, {
    packed: (view, offset, start, end) => unpack(view, offset, width, numbers, start, end),
    repeated: (number, start, end) => numbers.fill(number, start, end),
  });
  return numbers;
}

function numberPacked(
  view: DataView,
  from: number,
  rows: Int32Array,
  start: number,
  end: number,
  first: number,
): number {
  let next = first;
  for (let i = 0; i < end - start; i++) {
    const bit = (view.getUint8(from + (i >> 3)) >> (i & 7)) & 1;
    rows[start + i] = next | (bit - 1);
    next += bit;
  }
  return next;
}

export function numberAll(rows: Int32Array, start: number, end: number, first: number): number {
  for (let i = start; i < end; i++) rows[i] = first + i - start;
  return first + end - start;
}

/** Numbers the rows whose bit is set, from `first` on, and gives the others `GAP`. It returns the next number. */
export function numberPresentRows(bytes: Uint8Array, rows: Int32Array, first: number): number {
  let next = first;
  readEachRun(bytes, 1, rows.length, {
    packed(view, offset, start, end) {
      next = numberPacked(view, offset, rows, start, end, next);
    },
    repeated(bit, start, end) {
      if (bit) next = numberAll(rows, start, end, next);
      else rows.fill(GAP, start, end);
    },
  });
  return next;
}

/** Numbers of at most 16 bits, packed into whole groups of eight. */
export function packNumbers(numbers: Int32Array, width: number): Uint8Array {
  const packed = new Uint8Array(Math.ceil(numbers.length / 8) * width);
  let held = 0;
  let heldBits = 0;
  let at = 0;
  for (let i = 0; i < numbers.length; i++) {
    held |= numbers[i] << heldBits;
    for (heldBits += width; heldBits >= 8; heldBits -= 8, held >>>= 8) packed[at++] = held;
  }
  if (heldBits > 0) packed[at] = held;
  return packed;
}

const LOW_BITS = 0x01010101;
/** Multiplying by this brings the low bits of four bytes together. */
const GATHERS_BITS = 0x01020408;

/** As `packNumbers` with a width of 1, eight at a time, or nothing if some byte is neither 0 nor 1. */
export function packFlags(flags: Int8Array | Uint8Array): Uint8Array | undefined {
  const view = new DataView(flags.buffer, flags.byteOffset, flags.length);
  const packed = new Uint8Array(Math.ceil(flags.length / 8));
  const groups = flags.length >> 3;
  let met = 0;
  for (let group = 0; group < groups; group++) {
    const low = view.getInt32(8 * group, true);
    const high = view.getInt32(8 * group + 4, true);
    met |= low | high;
    packed[group] = Math.imul(low | (high << 4), GATHERS_BITS) >>> 24;
  }
  for (let i = 8 * groups; i < flags.length; i++) {
    met |= flags[i];
    packed[groups] |= flags[i] << (i & 7);
  }
  return met & ~LOW_BITS ? undefined : packed;
}

export function writePackedRun(writer: ByteWriter, packed: Uint8Array, count: number): void {
  writer.appendVarInt((Math.ceil(count / 8) << 1) | 1);
  writer.appendBytes(packed);
}

/** A run of a number below 256. */
export function writeRepeatedRun(writer: ByteWriter, number: number, count: number): void {
  writer.appendVarInt(count << 1);
  writer.appendUint8(number);
}
