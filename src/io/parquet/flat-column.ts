// hyparquet puts every row of a column into a plain array. Here it only decodes each page's values, and the rows are
// indexes into those, so that nulls leave numbers in their typed array and a dictionary's text is read once.
import type { CompressionCodec, DataPageHeader, DecodedArray, Encoding, SchemaElement } from 'hyparquet';
import { convert, DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { readDataPage } from 'hyparquet/src/datapage.js';
import { takeRows } from '../../data/columns/column.ts';
import { numbersOfValues } from '../exact-cells.ts';
import type { IndexedValues } from '../stored-types.ts';
import type { Task } from '../threads/tasks.ts';
import type { Page } from './checks.ts';
import { compressorsFor, decompressed, type OpenPage } from './decompress.ts';
import { readPageRows } from './page-rows.ts';

/** The chunk of a column that is neither nested nor repeated. */
export interface FlatChunk {
  codec: CompressionCodec;
  pages: Page[];
  element: SchemaElement;
  rowCount: number;
  /** Whether its stored values are right as they stand. */
  isPlain: boolean;
}

type Decoder = Parameters<typeof readDataPage>[2];

const isUnsigned32 = ({ converted_type: old, logical_type: logical }: SchemaElement): boolean =>
  old === 'UINT_32' || (logical?.type === 'INTEGER' && logical.bitWidth === 32 && !logical.isSigned);

function decodeValues(bytes: Uint8Array, count: number, encoding: Encoding, element: SchemaElement): DecodedArray {
  // DuckDB starts such deltas from a number of 33 bits, of which the library's decoder for 32 loses one.
  const isWidened = encoding === 'DELTA_BINARY_PACKED' && isUnsigned32(element);
  const type = isWidened ? 'INT64' : element.type;
  // Without a path, the decoder looks for no levels.
  const decoder = { type, element, schemaPath: [], parsers: DEFAULT_PARSERS, utf8: false } as unknown as Decoder;
  // The library's views are bounded by a page's buffer alone.
  const own = bytes.byteOffset + bytes.length === bytes.buffer.byteLength ? bytes : bytes.slice();
  const { dataPage } = readDataPage(own, { num_values: count, encoding } as DataPageHeader, decoder);
  if (!isWidened) return convert(dataPage, decoder);
  return Uint32Array.from(dataPage as BigInt64Array, (value) => Number(BigInt.asUintN(32, value)));
}

function joined(parts: readonly DecodedArray[], count: number): ArrayLike<unknown> {
  if (parts.length === 1) return parts[0];
  const Type = parts[0]?.constructor as Float64ArrayConstructor;
  if (!ArrayBuffer.isView(parts[0]) || parts.some((part) => part.constructor !== Type)) {
    return ([] as unknown[]).concat(...parts.map((part) => (Array.isArray(part) ? part : Array.from<unknown>(part))));
  }
  const values = new Type(count);
  let at = 0;
  for (const part of parts) {
    values.set(part as Float64Array, at);
    at += part.length;
  }
  return values;
}

/** Parts a data page into the runs that tell values from nulls, if it has them, and the bytes of its values. */
function withLevelsApart({ levels, body }: OpenPage, element: SchemaElement): Omit<OpenPage, 'header'> {
  if (element.repetition_type === 'REQUIRED') return { body };
  if (levels) return { levels, body };
  const end = 4 + new DataView(body.buffer, body.byteOffset, body.length).getUint32(0, true);
  return { levels: body.subarray(4, end), body: body.subarray(end) };
}

function indexedValuesOf(pages: readonly OpenPage[], { element, rowCount }: FlatChunk): IndexedValues {
  const headers = pages.map(({ header }) => header.data_page_header ?? header.data_page_header_v2);
  if (headers.reduce((total, header) => total + (header?.num_values ?? 0), 0) !== rowCount) {
    throw new RangeError('a column is not as long as its row group');
  }
  const rows = new Int32Array(rowCount);
  const parts: DecodedArray[] = [];
  let [valueCount, dictionarySize, start] = [0, 0, 0];
  const addValues = (bytes: Uint8Array, count: number, encoding: Encoding): void => {
    if (count > 0) valueCount += parts[parts.push(decodeValues(bytes, count, encoding, element)) - 1].length;
  };
  for (const [position, page] of pages.entries()) {
    const header = headers[position];
    if (!header) {
      if (position > 0 || !page.header.dictionary_page_header) throw new RangeError('a page is of the wrong kind');
      addValues(page.body, page.header.dictionary_page_header.num_values, 'PLAIN');
      dictionarySize = valueCount;
      continue;
    }
    const ofPage = rows.subarray(start, start + header.num_values);
    start += ofPage.length;
    const isIndexed = header.encoding.endsWith('_DICTIONARY');
    const { levels, body } = withLevelsApart(page, element);
    const count = readPageRows({ levels, indexes: isIndexed ? body : undefined }, ofPage, valueCount, dictionarySize);
    if (!isIndexed) addValues(body, count, header.encoding);
  }
  return {
    values: joined(parts, valueCount),
    rows: dictionarySize === 0 && valueCount === rowCount ? undefined : rows,
  };
}

/** Numbers are given a row each here, since this may be a worker with time to spare. */
function spread({ values, rows }: IndexedValues): IndexedValues {
  const column = numbersOfValues(values);
  return column?.kind === 'number' ? { values: (rows ? takeRows(column, rows) : column).values } : { values, rows };
}

export async function flatChunkDecoder(codecs: CompressionCodec[]): Promise<Task<FlatChunk, IndexedValues>> {
  const compressors = await compressorsFor(codecs);
  return (chunk) => {
    const pages = chunk.pages.map((page) => decompressed(page, chunk.codec, compressors));
    const indexed = indexedValuesOf(pages, chunk);
    return [chunk.isPlain ? spread(indexed) : indexed];
  };
}
