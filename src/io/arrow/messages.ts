// flechette reads and writes whole tables. To go batch by batch, the stream is cut into its messages here.
import { checkLimit, LIMITS } from '../../base/limits.ts';
import type { ByteWindow } from '../byte-window.ts';
import { invalidFile } from '../file-errors.ts';
import { checkHead, checkSchema, DICTIONARY } from './checks.ts';
import { fieldAt, vectorAt } from './flatbuffer.ts';

export const FILE_MAGIC = 'ARROW1\0\0';
export const CONTINUATION = '\xff\xff\xff\xff';
export const PREFIX_BYTES = 8;

export interface Message {
  type: number;
  /** For a dictionary: which it is, and whether it adds to the one before. */
  dictionary?: { id: bigint; isDelta: boolean };
  bytes: Uint8Array;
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
    checkHead(head);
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

const BLOCK_BYTES = 24;

/** The index at the end of a file, and the place in it of each dictionary's and each batch's entry. */
export function footerOf(file: Buffer): { footer: Buffer; dictionaries: number[]; batches: number[] } {
  const sizeAt = file.length - 'ARROW1'.length - 4;
  const footer = file.subarray(sizeAt - file.readUInt32LE(sizeAt));
  const [dictionaries, batches] = [2, 3].map((field) => vectorAt(footer, 0, field, BLOCK_BYTES));
  return { footer, dictionaries, batches };
}

/** Makes the checks of `messagesOf` on a file that is to be read by its index. */
export function checkFile(file: Buffer): void {
  const { footer, dictionaries, batches } = footerOf(file);
  checkSchema(footer, fieldAt(footer, 0, 1));
  vectorAt(footer, 0, 4, 4);
  for (const entry of [...dictionaries, ...batches]) {
    const start = Number(footer.readBigUInt64LE(entry));
    const hasMarker = file.readInt32LE(start) === -1;
    checkHead(file.subarray(start + (hasMarker ? PREFIX_BYTES : 4)));
  }
}
