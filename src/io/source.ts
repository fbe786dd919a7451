import { MungeError, show } from '../base/errors.ts';
import { checkLimit, LIMITS } from '../base/limits.ts';
import type { Warn } from '../base/warnings.ts';
import { ByteWindow, type Chunks, chunksOfStream } from './byte-window.ts';
import { invalidFile, isSystemError } from './file-errors.ts';
import type { ByteRanges, Feed } from './host/contract.ts';
import { Buffer, fileURLToPath, gunzip, openFeed, openRanges, standardInput } from './host.ts';
import type { ReadOptions } from './options.ts';

/** A path, `-` for standard input, a `Blob` or `File`, a file's bytes, or a stream of them. */
export type Source =
  string | URL | Blob | ArrayBuffer | Uint8Array | AsyncIterable<Uint8Array> | ReadableStream<Uint8Array>;

export interface OpenSource {
  /** The content, after any gzip is undone. */
  window: ByteWindow;
  /** The name whose extension tells the format, or `''`. */
  fileName: string;
  /** One of these is set where the content can be read at any offset. */
  path?: string;
  blob?: Blob;
  /** How many bytes those have. */
  size?: number;
  close(): void;
}

/** What the reader of a format is given. It yields at least one batch, so that the columns are known. */
export interface Reading extends ReadOptions {
  source: OpenSource;
  batchRows: number;
  maxRows: number;
  /** A reader may give gaps for the columns that this picks, and must not fail on their cells. */
  leaveUnread(column: string, position: number): boolean;
  /** Set for a part of a folder. A program wrote it, so it has no stray separators. */
  isPart?: boolean;
  warn: Warn;
}

const SIGNATURE_BYTES = 8;

export const pathOf = (place: unknown): string | undefined => {
  if (place instanceof URL && place.protocol === 'file:') return fileURLToPath(place);
  return typeof place === 'string' && place !== '-' ? place : undefined;
};

const fileNameOf = (source: Source): string | undefined =>
  source instanceof Blob ? (source as Partial<File>).name : pathOf(source);

export const sourceName = (source: Source): string =>
  fileNameOf(source) ?? (source === '-' ? 'Standard input' : 'The input');

export function checkExpansion(size: number, compressedSize: number): void {
  const limit = Math.max(LIMITS.freeExpansionBytes, LIMITS.expansionRatio * compressedSize);
  checkLimit('The decompressed size in bytes', size, limit, 'If the file is sound, decompress it or save it as CSV.');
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

async function* inflated(compressed: Chunks): AsyncGenerator<Uint8Array> {
  let compressedSize = 0;
  const input = counted(compressed, (total) => {
    compressedSize = total;
  });
  try {
    yield* counted(gunzip(input), (size) => checkExpansion(size, compressedSize));
  } catch (error) {
    if (error instanceof MungeError || isSystemError(error)) throw error;
    throw invalidFile('The gzip data is damaged or cut short. Copy or compress the file again.');
  }
}

async function* oneChunk(bytes: Uint8Array): Chunks {
  yield bytes;
}

function feedOf(source: Source): Feed {
  if (source === '-') return feedOf(standardInput());
  if (source instanceof Blob) return { ...feedOf(source.stream()), size: source.size };
  if (source instanceof ArrayBuffer) return feedOf(new Uint8Array(source));
  if (source instanceof Uint8Array) return feedOf(oneChunk(source));
  if (source instanceof ReadableStream) return feedOf(chunksOfStream(source));
  if (!(Symbol.asyncIterator in Object(source))) {
    const message = `The source is ${show(source)}. Pass a path, a Blob, bytes or a stream of bytes.`;
    throw new MungeError('INVALID_OPTION', message);
  }
  const stream = source as Chunks & { destroy?(): void };
  const iterator = stream[Symbol.asyncIterator]();
  const close = (): void => (stream.destroy ? stream.destroy() : void iterator.return?.().catch(() => {}));
  return { chunks: { [Symbol.asyncIterator]: () => iterator }, close };
}

export async function openSource(source: Source, onProgress?: (share: number) => void): Promise<OpenSource> {
  const path = pathOf(source);
  const { chunks, size, close } = path === undefined ? feedOf(source) : await openFeed(path);
  const fileName = fileNameOf(source) ?? '';
  try {
    const raw = new ByteWindow(counted(chunks, (total) => size && onProgress?.(total / size)));
    await raw.fill(SIGNATURE_BYTES);
    if (!raw.startsWith('\x1f\x8b')) {
      const blob = source instanceof Blob ? source : undefined;
      return { window: raw, fileName, path: size ? path : undefined, blob, size, close };
    }
    const window = new ByteWindow(inflated(raw.rest()));
    await window.fill(SIGNATURE_BYTES);
    return { window, fileName, close };
  } catch (error) {
    close();
    throw error;
  }
}

/** The whole content, for a format whose index is at its end and a source that cannot seek. */
export const wholeSource = ({ window }: OpenSource): Promise<Buffer> =>
  window.whole(LIMITS.heldBytes, 'Pass this format as a plain file, which is read piece by piece.');

async function uncheckedRanges(source: OpenSource): Promise<ByteRanges> {
  const { path, blob } = source;
  if (path !== undefined) return openRanges(path);
  if (blob) return { byteLength: blob.size, slice: (start, end) => blob.slice(start, end).arrayBuffer() };
  const bytes = await wholeSource(source);
  return { byteLength: bytes.length, slice: async (start, end) => new Uint8Array(bytes.subarray(start, end)).buffer };
}

/** The content at any offset. A source that cannot seek is held whole. */
export async function rangesOf(source: OpenSource): Promise<ByteRanges> {
  const ranges = await uncheckedRanges(source);
  const slice = async (start: number, end = ranges.byteLength): Promise<ArrayBuffer> => {
    if (!(start >= 0 && start <= end && end <= ranges.byteLength))
      throw new RangeError('an offset lies outside the file');
    checkLimit('The number of bytes to hold at once', end - start, LIMITS.heldBytes, 'Write smaller batches.');
    return ranges.slice(start, end);
  };
  return { ...ranges, slice };
}
