import type { CompressionCodec, Compressors, PageHeader } from 'hyparquet';
import { decompressPage } from 'hyparquet/src/datapage.js';
import { quickZstandard } from '../host.ts';
import type { Page } from './checks.ts';

/** A page, decompressed. The second version of a data page keeps its `levels` apart. */
export interface OpenPage {
  header: PageHeader;
  levels?: Uint8Array;
  body: Uint8Array;
}

export async function compressorsFor(codecs: readonly CompressionCodec[]): Promise<Compressors> {
  const ZSTD = codecs.includes('ZSTD') && (await quickZstandard());
  const quick: Compressors = ZSTD ? { ZSTD } : {};
  if (codecs.every((codec) => codec === 'UNCOMPRESSED' || quick[codec])) return quick;
  const { compressors, decompressLz4Raw } = await import('hyparquet-compressors');
  // The library's own decoder fails on an empty page, which a column of gaps has.
  const LZ4_RAW: Compressors['LZ4_RAW'] = (input, size) =>
    size === 0 ? new Uint8Array(0) : decompressLz4Raw(input, size);
  return { ...compressors, LZ4_RAW, ...quick };
}

export function decompressed({ header, bytes }: Page, codec: CompressionCodec, compressors: Compressors): OpenPage {
  const v2 = header.data_page_header_v2;
  const levelsEnd = v2 ? v2.repetition_levels_byte_length + v2.definition_levels_byte_length : 0;
  const size = header.uncompressed_page_size - levelsEnd;
  const stored = bytes.subarray(levelsEnd);
  const isCompressed = size > 0 && v2?.is_compressed !== false;
  return {
    header,
    levels: v2 && bytes.subarray(v2.repetition_levels_byte_length, levelsEnd),
    body: isCompressed ? decompressPage(stored, size, codec, compressors) : stored.subarray(0, size),
  };
}
