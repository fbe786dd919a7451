import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { createGunzip } from 'node:zlib';
import { MungeError, show } from '../base/errors.ts';
import { checkLimit, LIMITS } from '../base/limits.ts';
import type { Warn } from '../base/warnings.ts';
import { ByteWindow, type Chunks } from './byte-window.ts';
import { invalidFile, systemCode } from './file-errors.ts';
import type { ReadOptions } from './options.ts';

/** A path, `-` for standard input, a file's bytes, or a stream of them. */
export type Source = string | URL | Uint8Array | AsyncIterable<Uint8Array>;

export interface OpenSource {
  /** The content, after any gzip is undone. */
  window: ByteWindow;
  /** Set where the content can be read at any offset. */
  path?: string;
  close(): void;
}

/** What the reader of a format is given. It yields at least one batch, so that the columns are known. */
export interface Reading extends ReadOptions {
  source: OpenSource;
  batchRows: number;
  maxRows: number;
  warn: Warn;
}

const CHUNK_BYTES = 2 ** 20;
const SIGNATURE_BYTES = 8;

export const pathOf = (place: unknown): string | undefined => {
  if (place instanceof URL && place.protocol === 'file:') return fileURLToPath(place);
  return typeof place === 'string' && place !== '-' ? place : undefined;
};

export const sourceName = (source: Source): string =>
  pathOf(source) ?? (source === '-' ? 'Standard input' : 'The input');

export function checkExpansion(size: number, compressedSize: number): void {
  const limit = Math.max(LIMITS.freeExpansionBytes, LIMITS.expansionRatio * compressedSize);
  checkLimit('The decompressed size in bytes', size, limit, 'If the file is sound, decompress it or save it as CSV.');
}

async function* gunzip(compressed: Chunks): AsyncGenerator<Uint8Array> {
  const inflater = createGunzip({ chunkSize: CHUNK_BYTES / 4 });
  let size = 0;
  try {
    // A failure on either side destroys the inflater, and so surfaces in this loop.
    for await (const chunk of pipeline(compressed, inflater, () => {})) {
      size += chunk.length;
      checkExpansion(size, inflater.bytesWritten);
      yield chunk;
    }
  } catch (error) {
    if (!systemCode(error)?.startsWith('Z_')) throw error;
    throw invalidFile('The gzip data is damaged or cut short. Copy or compress the file again.');
  }
}

async function* counted(chunks: Chunks, onBytes: (total: number) => void): AsyncGenerator<Uint8Array> {
  let total = 0;
  for await (const chunk of chunks) {
    const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
    total += bytes.length;
    onBytes(total);
    yield bytes;
  }
}

function streamOf(source: Source): Readable {
  const path = pathOf(source);
  if (path !== undefined) return createReadStream(path, { highWaterMark: CHUNK_BYTES });
  if (source === '-') return process.stdin;
  if (source instanceof Readable) return source;
  if (source instanceof Uint8Array) return Readable.from([source]);
  if (Symbol.asyncIterator in Object(source)) return Readable.from(source as Chunks, { highWaterMark: 1 });
  throw new MungeError('INVALID_OPTION', `The source is ${show(source)}. Pass a path, bytes or a stream of bytes.`);
}

export async function openSource(source: Source, onProgress?: (share: number) => void): Promise<OpenSource> {
  const path = pathOf(source);
  const stats = path === undefined ? undefined : await stat(path);
  const size = stats?.isFile() ? stats.size : 0;
  const stream = streamOf(source);
  const close = () => void stream.destroy();
  try {
    const raw = new ByteWindow(counted(stream, (total) => size > 0 && onProgress?.(total / size)));
    await raw.fill(SIGNATURE_BYTES);
    if (!raw.startsWith('\x1f\x8b')) return { window: raw, path: size > 0 ? path : undefined, close };
    const window = new ByteWindow(gunzip(raw.rest()));
    await window.fill(SIGNATURE_BYTES);
    return { window, close };
  } catch (error) {
    close();
    throw error;
  }
}

/** The whole content, for a format whose index is at its end and a source that cannot seek. */
export const wholeSource = ({ window }: OpenSource): Promise<Buffer> =>
  window.whole(LIMITS.heldBytes, 'Pass this format as a plain file, which is read piece by piece.');
