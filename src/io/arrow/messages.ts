// flechette reads and writes whole tables. To go batch by batch, the stream is cut into its messages here.
import { checkLimit, LIMITS } from '../../limits.ts';
import type { ByteWindow } from '../byte-window.ts';
import { invalidFile } from '../file-errors.ts';

export const FILE_MAGIC = 'ARROW1\0\0';
export const CONTINUATION = '\xff\xff\xff\xff';
export const PREFIX_BYTES = 8;

export const SCHEMA = 1;
export const DICTIONARY = 2;

export interface Message {
  type: number;
  /** For a dictionary: which it is, and whether it adds to the one before. */
  dictionary?: { id: bigint; isDelta: boolean };
  bytes: Uint8Array;
}

/** The offset of a field of the flatbuffer table that `reference` points to, or 0 if it is absent. */
export function fieldAt(buffer: Buffer, reference: number, field: number): number {
  const table = reference + buffer.readInt32LE(reference);
  const layout = table - buffer.readInt32LE(table);
  const entry = 4 + 2 * field;
  const offset = entry < buffer.readUInt16LE(layout) ? buffer.readUInt16LE(layout + entry) : 0;
  return offset && table + offset;
}

const int64At = (buffer: Buffer, offset: number): bigint => (offset ? buffer.readBigInt64LE(offset) : 0n);

async function need(window: ByteWindow, size: number): Promise<void> {
  checkLimit('The size in bytes of an Arrow batch', size, LIMITS.heldBytes, 'Write the file in smaller batches.');
  if (!(await window.fill(size))) throw invalidFile('The Arrow data is cut short. Copy or write it again.');
}

/** Yields each message as soon as its last byte has come. */
export async function* messagesOf(window: ByteWindow): AsyncGenerator<Message> {
  while (await window.fill(1)) {
    await need(window, PREFIX_BYTES);
    if (!window.startsWith(CONTINUATION)) throw new RangeError('a message does not begin with its marker');
    const headSize = PREFIX_BYTES + window.bytes.readUInt32LE(4);
    if (headSize === PREFIX_BYTES) return;
    await need(window, headSize);
    const head = window.bytes.subarray(PREFIX_BYTES, headSize);
    const type = head[fieldAt(head, 0, 1)];
    const size = headSize + Number(BigInt.asUintN(64, int64At(head, fieldAt(head, 0, 3))));
    await need(window, size);
    // A copy, since typed arrays over the body must be aligned.
    const message: Message = { type, bytes: new Uint8Array(window.bytes.subarray(0, size)) };
    if (type === DICTIONARY) {
      const [id, isDelta] = [0, 2].map((field) => fieldAt(head, fieldAt(head, 0, 2), field));
      message.dictionary = { id: int64At(head, id), isDelta: isDelta > 0 && head[isDelta] === 1 };
    }
    window.skip(size);
    yield message;
  }
}
