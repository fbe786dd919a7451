// Just enough of the FlatBuffers layout to find a few fields. A table is known by a reference to it, and the
// reference to the root is at offset 0. Any read outside the buffer throws a RangeError.
import { Buffer } from '../host.ts';

/** The offset of a table's field, or 0 if it is absent. */
export function fieldAt(buffer: Buffer, reference: number, field: number): number {
  const table = reference + buffer.readUInt32LE(reference);
  const layout = table - buffer.readInt32LE(table);
  const entry = 4 + 2 * field;
  const offset = entry < buffer.readUInt16LE(layout) ? buffer.readUInt16LE(layout + entry) : 0;
  return offset && table + offset;
}

/** The offset of each item of a field that is a list. */
export function vectorAt(buffer: Buffer, reference: number, field: number, itemBytes: number): number[] {
  const at = fieldAt(buffer, reference, field);
  if (at === 0) return [];
  const start = at + buffer.readUInt32LE(at) + 4;
  const length = buffer.readUInt32LE(start - 4);
  if (start + length * itemBytes > buffer.length) throw new RangeError('a list runs past the end of its message');
  return Array.from({ length }, (_, position) => start + position * itemBytes);
}

/** A field that is text. */
export function textAt(buffer: Buffer, reference: number, field: number): string {
  const bytes = vectorAt(buffer, reference, field, 1);
  return bytes.length === 0 ? '' : buffer.toString('utf8', bytes[0], bytes[0] + bytes.length);
}

/** A view of the same memory, with the methods that read numbers. */
export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
