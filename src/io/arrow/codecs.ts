import { CompressionType, getCompressionCodec, setCompressionCodec } from '@uwdata/flechette';
import { decompressZstd } from 'hyparquet-compressors';
import lz4 from 'lz4js';
import { checkLimit, LIMITS } from '../../base/limits.ts';
import { asBuffer } from './flatbuffer.ts';

const LZ4_MAGIC = 0x184d2204;
const LZ4_GREATEST_RATIO = 256;

/** The frame is walked here, since lz4js trusts the size of a block and misplaces its checksum, which Polars writes. */
function decompressLz4(bytes: Uint8Array, size: number): Uint8Array {
  const frame = asBuffer(bytes);
  if (frame.readUInt32LE(0) !== LZ4_MAGIC || size > LZ4_GREATEST_RATIO * frame.length) {
    throw new RangeError('a buffer is not an LZ4 frame of its size');
  }
  const [hasBlockSums, hasSize] = [frame[4] & 0x10, frame[4] & 0x08];
  const output = new Uint8Array(size);
  let filled = 0;
  for (let at = hasSize ? 15 : 7; frame.readInt32LE(at) !== 0; ) {
    const isStored = frame.readInt32LE(at) < 0;
    const block = frame.subarray(at + 4, at + 4 + (frame.readInt32LE(at) & 0x7fffffff));
    if (isStored) output.set(block, filled);
    filled = isStored ? filled + block.length : lz4.decompressBlock(block, output, 0, block.length, filled);
    at += 4 + block.length + (hasBlockSums ? 4 : 0);
  }
  return output.subarray(0, filled);
}

const DECODERS = [
  [CompressionType.LZ4_FRAME, decompressLz4],
  // A copy, since the result may begin at an offset that a typed array cannot.
  [CompressionType.ZSTD, (bytes: Uint8Array) => new Uint8Array(decompressZstd(bytes))],
] as const;

/** Gives flechette the codecs that it lacks. Feather files are compressed unless their writer was told otherwise. */
export function registerCodecs(): void {
  for (const [type, decompress] of DECODERS) {
    if (getCompressionCodec(type)) continue;
    setCompressionCodec(type, {
      decode(bytes, size = 0) {
        checkLimit('The decompressed size in bytes of a column', size, LIMITS.heldBytes, 'Write smaller batches.');
        const buffer = decompress(bytes, size);
        if (buffer.length !== size) throw new RangeError('a buffer has the wrong size');
        return buffer;
      },
      // flechette stores a buffer as it is where compression gains nothing.
      encode: (bytes) => bytes,
    });
  }
}
