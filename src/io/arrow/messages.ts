// flechette reads and writes whole tables. To go batch by batch, a stream or a file is cut into its messages here.
import { checkLimit, LIMITS } from '../../base/limits.ts';
import type { ByteWindow } from '../byte-window.ts';
import { invalidFile } from '../file-errors.ts';
import type { ByteRanges } from '../host/contract.ts';
import { Buffer } from '../host.ts';
import { checkHead, DICTIONARY, SCHEMA } from './checks.ts';
import { asBuffer, fieldAt, vectorAt } from './flatbuffer.ts';

export const FILE_MAGIC = 'ARROW1\0\0';
export const CONTINUATION = '\xff\xff\xff\xff';
export const PREFIX_BYTES = 8;
const FILE_END = 'ARROW1';
const BLOCK_BYTES = 24;

export interface Message {
  type: number;
  /** For a dictionary: which it is, and whether it adds to the one before. */
  dictionary?: { id: bigint; isDelta: boolean };
  bytes: Buffer;
}

const cutShort = () => invalidFile('The Arrow data is cut short. Copy or write it again.');

const int64At = (buffer: Buffer, offset: number): bigint => (offset ? buffer.readBigInt64LE(offset) : 0n);

/** Before Arrow 0.15, the size of a message's head had no marker in front of it. */
const headStart = (message: Buffer): number => (message.readInt32LE(0) === -1 ? PREFIX_BYTES : 4);

const headEnd = (message: Buffer): number => headStart(message) + message.readUInt32LE(headStart(message) - 4);

export const headOf = (message: Buffer): Buffer => message.subarray(headStart(message), headEnd(message));

function messageIn(bytes: Buffer): Message {
  const head = headOf(bytes);
  checkHead(head);
  const type = head[fieldAt(head, 0, 1)];
  if (type !== DICTIONARY) return { type, bytes };
  const [id, isDelta] = [0, 2].map((field) => fieldAt(head, fieldAt(head, 0, 2), field));
  return { type, bytes, dictionary: { id: int64At(head, id), isDelta: isDelta > 0 && head[isDelta] === 1 } };
}

async function need(window: ByteWindow, size: number): Promise<void> {
  checkLimit('The size in bytes of an Arrow batch', size, LIMITS.heldBytes, 'Write the file in smaller batches.');
  if (!(await window.fill(size))) throw cutShort();
}

/** Yields each message as soon as its last byte has come. */
export async function* streamMessages(window: ByteWindow): AsyncGenerator<Message> {
  while (await window.fill(1)) {
    await need(window, 4);
    await need(window, headStart(window.bytes));
    const headSize = headEnd(window.bytes);
    if (headSize === headStart(window.bytes)) return;
    // Without a marker, only this tells a message from other bytes: its head is padded, and of a modest size.
    if (!window.startsWith(CONTINUATION) && (headSize % 8 !== 0 || headSize > LIMITS.rowBytes)) {
      throw new RangeError('a message does not begin with its marker');
    }
    await need(window, headSize);
    const head = headOf(window.bytes);
    const size = headSize + Number(BigInt.asUintN(64, int64At(head, fieldAt(head, 0, 3))));
    await need(window, size);
    // A copy, since typed arrays over the body must be aligned.
    const message = messageIn(asBuffer(new Uint8Array(window.bytes.subarray(0, size))));
    window.skip(size);
    yield message;
  }
}

export function checkFileEnd(end: Buffer): void {
  if (end.toString('latin1', end.length - FILE_END.length) !== FILE_END) throw cutShort();
}

const END_BYTES = 4 + FILE_END.length;

/** The index in the last bytes of a file, and the place in it of each dictionary's and each batch's entry. */
export function footerOf(end: Buffer): { footer: Buffer; dictionaries: number[]; batches: number[] } {
  const sizeAt = end.length - END_BYTES;
  const footer = end.subarray(sizeAt - end.readUInt32LE(sizeAt));
  const [dictionaries, batches] = [2, 3].map((field) => vectorAt(footer, 0, field, BLOCK_BYTES));
  return { footer, dictionaries, batches };
}

/** Puts in front of an index the head of a message that points to the schema in it. */
function schemaMessage(footer: Buffer): Buffer {
  const [versionAt, schemaAt] = [0, 1].map((field) => fieldAt(footer, 0, field));
  const [layout, table, size] = [4, 16, 32];
  const head = Buffer.alloc(size);
  head.writeUInt32LE(table, 0);
  // The sizes of the layout and of the table, then where the version, the type and the content lie in the table.
  for (const [position, entry] of [10, 12, 8, 10, 4].entries()) head.writeUInt16LE(entry, layout + 2 * position);
  head.writeInt32LE(table - layout, table);
  head.writeUInt32LE(size + schemaAt + footer.readUInt32LE(schemaAt) - (table + 4), table + 4);
  head.writeInt16LE(versionAt && footer.readInt16LE(versionAt), table + 8);
  head[table + 10] = SCHEMA;
  const prefix = Buffer.alloc(PREFIX_BYTES, 0xff);
  prefix.writeUInt32LE(size + footer.length, 4);
  return Buffer.concat([prefix, head, footer]);
}

/** The messages that a file's index lists. The dictionaries come first, wherever the writer put them. */
export async function* fileMessages(file: ByteRanges, onProgress?: (share: number) => void): AsyncGenerator<Message> {
  const lastBytes = async (count: number) => Buffer.from(await file.slice(file.byteLength - count));
  const end = await lastBytes(END_BYTES);
  checkFileEnd(end);
  const { footer, dictionaries, batches } = footerOf(await lastBytes(END_BYTES + end.readUInt32LE(0)));
  yield messageIn(schemaMessage(footer));
  const entries = [...dictionaries, ...batches];
  for (const [position, entry] of entries.entries()) {
    const start = Number(footer.readBigUInt64LE(entry));
    const size = footer.readUInt32LE(entry + 8) + Number(footer.readBigUInt64LE(entry + 16));
    onProgress?.((position + 1) / entries.length);
    yield messageIn(Buffer.from(await file.slice(start, start + size)));
  }
}
