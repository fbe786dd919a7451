// What Node and a browser each provide, in the same form.
import type { Chunks } from '../byte-window.ts';

/** Bytes that are read once, in order. */
export interface Feed {
  chunks: Chunks;
  /** Set where the bytes can also be read at any offset. */
  size?: number;
  close(): void;
}

/** Bytes that are read at any offset. Each slice is a copy, so typed arrays over it are aligned. */
export interface ByteRanges {
  byteLength: number;
  slice(start: number, end?: number): Promise<ArrayBuffer>;
  close?(): Promise<void>;
}

export interface FolderEntry {
  name: string;
  path: string;
  isFolder: boolean;
  size: number;
}

export interface ZipEntry {
  name: string;
  size: number;
  compressedSize: number;
  isEncrypted?: boolean;
  /** Never gives more than `size` bytes. */
  chunks(): Chunks;
}

export interface Zip {
  entries: ZipEntry[];
  close(): void;
}
