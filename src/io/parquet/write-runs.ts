// Repeated and bit-packed runs, as portable/bit-runs.ts reads them.
import type { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { bytesOf } from '../../data/table/output-table.ts';
import { FREE, SLACK } from '../portable/addresses.ts';
import { sharedWorkspace } from '../workspace.ts';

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

const workspaceForFlags = sharedWorkspace();

/** As `packNumbers` with a width of 1, or nothing if some byte is neither 0 nor 1. */
export function packFlags(flags: Int8Array | Uint8Array): Uint8Array | undefined {
  const space = workspaceForFlags();
  const end = FREE + flags.length;
  space.reserve(end + SLACK);
  space.bytes.set(bytesOf(flags), FREE);
  space.bytes.fill(0, end, end + SLACK);
  if (!space.routines.packFlags(FREE, flags.length)) return undefined;
  return new Uint8Array(space.bytes.subarray(FREE, FREE + Math.ceil(flags.length / 8)));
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
