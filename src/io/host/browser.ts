// A page has no files to open, so its sources are blobs, bytes and streams.
import { Buffer } from 'buffer/index.js';
import { MungeError } from '../../base/errors.ts';
import { type Chunks, chunksOfStream } from '../byte-window.ts';
import type { ZipEntry } from './contract.ts';
import type * as node from './node.ts';

type Host = typeof node;

export { Buffer };

function noFiles(): never {
  const message = 'A browser has no paths. Read from a File, a Blob or bytes, and write to a WritableStream.';
  throw new MungeError('INVALID_OPTION', message);
}

export {
  noFiles as entriesOfFolder,
  noFiles as fileURLToPath,
  noFiles as gzip,
  noFiles as openFeed,
  noFiles as openRanges,
  noFiles as standardInput,
  noFiles as standardOutput,
  noFiles as writeToPath,
};

export const isFolder: Host['isFolder'] = async () => false;

/** It loads itself from a `data:` address, which a page's policy is likely to forbid. */
export const quickZstandard: Host['quickZstandard'] = async () => undefined;

export const emitWarning: Host['emitWarning'] = ({ code, message }) => console.warn(`[${code}] ${message}`);

export const isAscii = (bytes: Uint8Array): boolean => bytes.every((byte) => byte < 0x80);

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[i]) & 255];
  return ~crc >>> 0;
}

export const gunzip: Host['gunzip'] = (chunks) => {
  const iterator = chunks[Symbol.asyncIterator]();
  const compressed = new ReadableStream({
    async pull(controller) {
      const { done, value } = await iterator.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  return chunksOfStream(compressed.pipeThrough(new DecompressionStream('gzip')));
};

const CHUNK_BYTES = 2 ** 20;

/** fflate decompresses an entry whole, into no more than the size that it declares, and checks no checksum. */
export const openZip: Host['openZip'] = async (file) => {
  if (typeof file === 'string') return noFiles();
  const { unzipSync } = await import('fflate');
  const entries: ZipEntry[] = [];
  async function* chunksOf(name: string): Chunks {
    const [bytes] = Object.values(unzipSync(file as Uint8Array, { filter: (entry) => entry.name === name }));
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
  }
  unzipSync(file, {
    filter({ name, size, originalSize }) {
      entries.push({ name, size: originalSize, compressedSize: size, chunks: () => chunksOf(name) });
      return false;
    },
  });
  return { entries, close() {} };
};
