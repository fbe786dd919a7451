// hyparquet-writer boxes every value several times, so columns of numbers are laid out here from their typed arrays.

import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import { present, takeCensus } from '../../base/stats/describe.ts';
import { distinctNumbers } from '../../data/columns/distinct.ts';
import { bytesOf, type NumberArray } from '../../data/table/output-table.ts';
import { packFlags, packNumbers, writePackedRun, writeRepeatedRun } from './write-runs.ts';
import type { ColumnChunk, PageHeader, SchemaElement } from './writer-types.ts';

/** A column's values without its nulls. */
interface Layout {
  count: number;
  min: number;
  max: number;
  /** The values, or the distinct ones where there are indexes. */
  stored: ArrayLike<number>;
  indexes?: { width: number; packed: Uint8Array };
  /** A bit for each row that has a value. It is absent if all have one. */
  presence?: Uint8Array;
}

const LARGEST_DICTIONARY = 1024;

function flagLayout(array: NumberArray): Layout | undefined {
  const packed = (array instanceof Int8Array || array instanceof Uint8Array) && packFlags(array);
  if (!packed) return undefined;
  const [min, max] = [Number(!array.includes(0)), Number(array.includes(1))];
  return { count: array.length, min, max, stored: [0, 1], indexes: { width: 1, packed } };
}

function hasNegativeZero(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (Object.is(values[i], -0)) return true;
  return false;
}

/** Is used again and again, since fresh memory costs more than a copy. */
let doubles = new Float64Array(0);

function asDoubles(array: NumberArray): Float64Array {
  if (array instanceof Float64Array) return array;
  if (doubles.length < array.length) doubles = new Float64Array(array.length);
  doubles.set(array);
  return doubles.subarray(0, array.length);
}

function numberLayout(array: NumberArray): Layout {
  const all = asDoubles(array);
  const { count, min, max, gaps } = takeCensus(all);
  const values = gaps ? present(all) : all;
  const presence = gaps && packFlags(gaps)?.map((bits) => ~bits);
  const distinct = count > 0 ? distinctNumbers(values, Math.min(LARGEST_DICTIONARY, count >> 1)) : undefined;
  // A negative zero may mark a filled gap, and is not told from 0 among the distinct values.
  if (!distinct || hasNegativeZero(values)) return { count, min, max, stored: gaps ? values : array, presence };
  const width = Math.max(1, 32 - Math.clz32(distinct.values.length - 1));
  const indexes = { width, packed: packNumbers(distinct.codes, width) };
  return { count, min, max, stored: distinct.values, indexes, presence };
}

function plainBytes(values: ArrayLike<number>, { type }: SchemaElement): Uint8Array {
  const Stored = type === 'FLOAT' ? Float32Array : type === 'DOUBLE' ? Float64Array : Int32Array;
  return bytesOf(values instanceof Stored ? values : new Stored(values));
}

function indexBytes({ width, packed }: NonNullable<Layout['indexes']>, count: number): Uint8Array {
  const writer = new ByteWriter(packed.length + 8);
  writer.appendUint8(width);
  writePackedRun(writer, packed, count);
  return writer.getBytes();
}

function presenceBytes(presence: Uint8Array | undefined, rowCount: number): Uint8Array {
  const writer = new ByteWriter(8);
  if (presence) writePackedRun(writer, presence, rowCount);
  else writeRepeatedRun(writer, 1, rowCount);
  return writer.getBytes();
}

type PageKind = Omit<PageHeader, 'uncompressed_page_size' | 'compressed_page_size'>;

const SAMPLE_BYTES = 1024;
const LEAST_SAVING = 0.1;
/** Snappy's tag for bytes that stand as they are, whose count less one follows in four bytes. */
const LONG_LITERAL = 63 << 2;

/** The bytes in Snappy's format. Most floats do not compress, and a sample tells that at a fraction of the cost. */
function snappyParts(body: Uint8Array): Uint8Array[] {
  const middle = body.length >> 1;
  const sample = body.subarray(middle, middle + SAMPLE_BYTES);
  const isWorthwhile =
    sample.length < SAMPLE_BYTES || snappyCompress(sample).length < (1 - LEAST_SAVING) * SAMPLE_BYTES;
  if (isWorthwhile) return [snappyCompress(body)];
  const tag = new ByteWriter(16);
  tag.appendVarInt(body.length);
  tag.appendUint8(LONG_LITERAL);
  tag.appendUint32(body.length - 1);
  return [tag.getBytes(), body];
}

/** Writes a page, of which only `body` is compressed, and returns the bytes that this saved. */
function writePage(writer: ByteWriter, kind: PageKind, body: Uint8Array, head: Uint8Array = new Uint8Array(0)): number {
  const parts = [head, ...snappyParts(body)];
  const size = head.length + body.length;
  const stored = parts.reduce((sum, { length }) => sum + length, 0);
  writePageHeader(writer, { ...kind, uncompressed_page_size: size, compressed_page_size: stored });
  for (const part of parts) writer.appendBytes(part);
  return size - stored;
}

/** Writes the chunk of an optional column, with a null for each `NaN`. */
export function writeNumbers(writer: ByteWriter, array: NumberArray, element: SchemaElement): ColumnChunk {
  const { count, min, max, stored, indexes, presence } = flagLayout(array) ?? numberLayout(array);
  const start = writer.offset;
  const plain = plainBytes(stored, element);
  let saved = 0;
  if (indexes) {
    const dictionary_page_header = { num_values: stored.length, encoding: 'PLAIN' } as const;
    saved += writePage(writer, { type: 'DICTIONARY_PAGE', dictionary_page_header }, plain);
  }
  const dataStart = writer.offset;
  const encoding = indexes ? ('RLE_DICTIONARY' as const) : ('PLAIN' as const);
  const head = presenceBytes(presence, array.length);
  const data_page_header_v2 = {
    num_values: array.length,
    num_nulls: array.length - count,
    num_rows: array.length,
    encoding,
    definition_levels_byte_length: head.length,
    repetition_levels_byte_length: 0,
    is_compressed: true,
  };
  const body = indexes ? indexBytes(indexes, count) : plain;
  saved += writePage(writer, { type: 'DATA_PAGE_V2', data_page_header_v2 }, body, head);
  // The format asks that a bound of zero take in both signs.
  const bounds = count > 0 && { min_value: min === 0 ? -0 : min, max_value: max + 0 };
  return {
    file_offset: BigInt(start),
    meta_data: {
      type: element.type ?? 'INT32',
      encodings: indexes ? ['PLAIN', encoding] : [encoding],
      path_in_schema: [element.name],
      codec: 'SNAPPY',
      num_values: BigInt(array.length),
      total_compressed_size: BigInt(writer.offset - start),
      total_uncompressed_size: BigInt(writer.offset - start + saved),
      data_page_offset: BigInt(dataStart),
      dictionary_page_offset: indexes && BigInt(start),
      statistics: { ...bounds, null_count: BigInt(array.length - count) },
    },
  };
}
