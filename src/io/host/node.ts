import { createReadStream } from 'node:fs';
import { open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline, type Writable } from 'node:stream';
import { crc32, createGunzip, createGzip } from 'node:zlib';
import type { Warn } from '../../base/warnings.ts';
import type { Chunks } from '../byte-window.ts';
import type { ByteRanges, Feed, FolderEntry, Zip, ZipEntry } from './contract.ts';

export { Buffer, isAscii, isUtf8 } from 'node:buffer';
export { fileURLToPath } from 'node:url';
export { writeToPath } from './node-write.ts';
export { crc32 };

const CHUNK_BYTES = 2 ** 20;

export const emitWarning: Warn = ({ code, message }) => process.emitWarning(message, { type: 'MungeWarning', code });

export const standardInput = (): Chunks => process.stdin;
export const standardOutput = (): Writable => process.stdout;

// A failure on either side destroys the zlib stream, and so surfaces where that is read.
export const gunzip = (chunks: Chunks): Chunks => pipeline(chunks, createGunzip({ chunkSize: 2 ** 18 }), () => {});
export const gzip = (chunks: Chunks): Chunks => pipeline(chunks, createGzip({ chunkSize: 2 ** 18 }), () => {});

export async function openFeed(path: string): Promise<Feed> {
  const stats = await stat(path);
  const chunks = createReadStream(path, { highWaterMark: CHUNK_BYTES });
  return { chunks, size: stats.isFile() ? stats.size : undefined, close: () => void chunks.destroy() };
}

export async function openRanges(path: string): Promise<ByteRanges> {
  const file = await open(path);
  const { size } = await file.stat();
  const slice = async (start: number, end = size): Promise<ArrayBuffer> =>
    (await file.read(new Uint8Array(end - start), 0, end - start, start)).buffer.buffer;
  return { byteLength: size, slice, close: () => file.close() };
}

export const isFolder = async (path: string): Promise<boolean> =>
  (await stat(path).catch(() => undefined))?.isDirectory() ?? false;

export async function entriesOfFolder(folder: string): Promise<FolderEntry[]> {
  const entryOf = async (name: string): Promise<FolderEntry> => {
    const path = join(folder, name);
    const stats = await stat(path);
    return { name, path, isFolder: stats.isDirectory(), size: stats.size };
  };
  return Promise.all((await readdir(folder)).map(entryOf));
}

export async function openZip(file: string | Buffer): Promise<Zip> {
  const { default: yauzl } = await import('yauzl');
  const options = { autoClose: false };
  const zip = await (typeof file === 'string'
    ? yauzl.openPromise(file, options)
    : yauzl.fromBufferPromise(file, options));
  const entries: ZipEntry[] = [];
  try {
    for await (const entry of zip.eachEntry()) {
      const { fileName: name, uncompressedSize: size, compressedSize } = entry;
      const chunks = async function* (): Chunks {
        let checksum = 0;
        for await (const chunk of await zip.openReadStreamPromise(entry)) {
          checksum = crc32(chunk, checksum);
          yield chunk;
        }
        if (checksum !== entry.crc32) throw new RangeError(`the checksum of ${name} is wrong`);
      };
      entries.push({ name, size, compressedSize, chunks, isEncrypted: entry.isEncrypted() });
    }
  } catch (error) {
    zip.close();
    throw error;
  }
  return { entries, close: () => zip.close() };
}

/** The reference decoder, as WebAssembly, which takes less than half the time of the one that comes with hyparquet. */
export async function quickZstandard(): Promise<((input: Uint8Array, size: number) => Uint8Array) | undefined> {
  const decoder = new (await import('zstddec')).ZSTDDecoder();
  // It loads itself through `fetch`, which an application may have replaced.
  return decoder.init().then(
    () => (input, size) => decoder.decode(input, size),
    () => undefined,
  );
}
