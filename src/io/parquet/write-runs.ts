// Repeated and bit-packed runs, as portable/bit-runs.ts reads them.
import type { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';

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
