import { checkLimit } from '../base/limits.ts';
import { Buffer } from './host.ts';

export type Chunks = AsyncIterable<Uint8Array>;

/** A window that slides over a stream of bytes, so that a parser always sees one contiguous buffer. */
export class ByteWindow {
  bytes: Buffer = Buffer.alloc(0);
  /** True once `bytes` holds all that is left. */
  isLast = false;
  readonly #chunks: AsyncIterator<Uint8Array>;

  constructor(chunks: Chunks) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** Reads until `size` bytes are in view, and says whether there were that many. */
  async fill(size: number): Promise<boolean> {
    const parts: Uint8Array[] = this.bytes.length > 0 ? [this.bytes] : [];
    let length = this.bytes.length;
    while (length < size && !this.isLast) {
      const next = await this.#chunks.next();
      if (next.done) this.isLast = true;
      else length += parts[parts.push(next.value) - 1].length;
    }
    if (parts.length > 1) this.bytes = Buffer.concat(parts, length);
    else if (length > this.bytes.length) this.bytes = Buffer.from(parts[0].buffer, parts[0].byteOffset, length);
    return length >= size;
  }

  /** All that is left, for what cannot be parsed piece by piece. */
  async whole(limit: number, remedy: string): Promise<Buffer> {
    await this.fill(limit + 1);
    checkLimit('The number of bytes to hold at once', this.bytes.length, limit, remedy);
    return this.bytes;
  }

  skip(size: number): void {
    this.bytes = this.bytes.subarray(size);
  }

  startsWith(latin1: string): boolean {
    return this.bytes.toString('latin1', 0, latin1.length) === latin1;
  }

  /** Hands over the rest of the stream, beginning with what is in view. */
  async *rest(): AsyncGenerator<Uint8Array> {
    const { bytes } = this;
    this.skip(bytes.length);
    yield bytes;
    while (!this.isLast) {
      const next = await this.#chunks.next();
      if (next.done) this.isLast = true;
      else yield next.value;
    }
  }
}

export function countOf(byte: number, bytes: Uint8Array): number {
  let count = 0;
  for (let at = bytes.indexOf(byte); at >= 0; at = bytes.indexOf(byte, at + 1)) count++;
  return count;
}

/** Not every browser can iterate a stream. */
export async function* chunksOfStream(stream: ReadableStream<Uint8Array>): Chunks {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => {});
  }
}
