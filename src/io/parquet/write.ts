import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { type OutputTable, sliceOutput, stackOutputs } from '../../data/table/output-table.ts';
import { type ColumnType, conformTyped, typesOf } from '../column-types.ts';
import type { Writing } from '../formats.ts';
import { Buffer } from '../host.ts';
import { encodeParts } from '../threads/encode-parts.ts';
import type { EncodedGroup } from './row-group.ts';
import type { ColumnChunk, FileMetaData, RowGroup, SchemaElement } from './writer-types.ts';

const MAGIC = Buffer.from('PAR1');
const ROW_GROUP_ROWS = 2 ** 17;
/** In cells and characters. */
const JOINED_SIZE = 2 ** 22;

const ELEMENTS: Record<ColumnType, Partial<SchemaElement>> = {
  int8: { type: 'INT32', converted_type: 'INT_8' },
  uint8: { type: 'INT32', converted_type: 'UINT_8' },
  uint16: { type: 'INT32', converted_type: 'UINT_16' },
  int32: { type: 'INT32' },
  uint32: { type: 'INT32', converted_type: 'UINT_32' },
  int64: { type: 'INT64' },
  float32: { type: 'FLOAT' },
  float64: { type: 'DOUBLE' },
  boolean: { type: 'BOOLEAN' },
  date: {
    type: 'INT64',
    converted_type: 'TIMESTAMP_MILLIS',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MILLIS' },
  },
  time: { type: 'INT64', logical_type: { type: 'TIME', isAdjustedToUTC: false, unit: 'MICROS' } },
  duration: { type: 'INT64' },
  text: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
};

/** Parquet has no type for a duration. pandas and Polars find it in an Arrow schema among the metadata. */
async function metadataFor(names: readonly string[], types: readonly ColumnType[]) {
  if (!types.includes('duration')) return undefined;
  const { schemaMessageOf } = await import('../arrow/write.ts');
  return [{ key: 'ARROW:schema', value: schemaMessageOf(names, types).toString('base64') }];
}

const textLengthOf = (cells: readonly unknown[]): number =>
  cells.reduce<number>((sum, cell) => sum + (typeof cell === 'string' ? cell.length : 0), 0);

/** The parts in the schema's types. Short ones are joined, since every row group adds to the work and to the footer. */
async function* conformed(parts: Writing['parts'], types: readonly ColumnType[]): AsyncGenerator<OutputTable> {
  const held: OutputTable[] = [];
  let [rowCount, textLength] = [0, 0];
  for await (const part of parts) {
    const arrays = part.arrays.map((array, at) => conformTyped(array, types[at], part.names[at]));
    const typed = { ...part, arrays };
    rowCount += part.rowCount;
    for (const array of arrays) if (Array.isArray(array)) textLength += textLengthOf(array);
    if (rowCount < ROW_GROUP_ROWS / 4 && rowCount * types.length + textLength < JOINED_SIZE) {
      // A copy, since the caller may fill its arrays again.
      held.push(sliceOutput(typed, 0, part.rowCount));
      continue;
    }
    yield held.length === 0 ? typed : stackOutputs([...held.splice(0), typed]);
    [rowCount, textLength] = [0, 0];
  }
  if (held.length > 0) yield stackOutputs(held);
}

function movedBy({ file_offset, meta_data: chunk }: ColumnChunk, offset: bigint): ColumnChunk {
  const dictionary = chunk?.dictionary_page_offset;
  return {
    file_offset: file_offset + offset,
    meta_data: chunk && {
      ...chunk,
      data_page_offset: chunk.data_page_offset + offset,
      dictionary_page_offset: dictionary === undefined ? undefined : dictionary + offset,
    },
  };
}

const groupAt = (offset: number, { bytes, columns, rowCount }: EncodedGroup): RowGroup => ({
  columns: columns.map((column) => movedBy(column, BigInt(offset))),
  total_byte_size: columns.reduce((sum, { meta_data: chunk }) => sum + (chunk?.total_uncompressed_size ?? 0n), 0n),
  num_rows: BigInt(rowCount),
  total_compressed_size: BigInt(bytes.length),
});

export async function* writeParquet({ first, parts, types: given, threads }: Writing): AsyncGenerator<Uint8Array> {
  const { names } = first;
  const types = typesOf(first, given);
  const fields = names.map(
    (name, at): SchemaElement => ({ name, repetition_type: 'OPTIONAL', ...ELEMENTS[types[at]] }),
  );
  const schema = [{ name: 'root', num_children: names.length }, ...fields];
  const groups: RowGroup[] = [];
  let offset = MAGIC.length;
  yield MAGIC;
  const request = { name: 'parquet', settings: schema } as const;
  // Numbers take about as long to send to a worker as to lay out.
  const hasCells = types.some((type) => ELEMENTS[type].type === 'INT64' || type === 'text' || type === 'boolean');
  for await (const group of encodeParts(request, conformed(parts, types), hasCells ? threads : 1, ROW_GROUP_ROWS)) {
    groups.push(groupAt(offset, group));
    offset += group.bytes.length;
    yield group.bytes;
  }
  const footer = new ByteWriter();
  writeMetadata(footer, {
    version: 2,
    created_by: 'hyparquet',
    schema,
    num_rows: groups.reduce((sum, group) => sum + group.num_rows, 0n),
    row_groups: groups,
    key_value_metadata: await metadataFor(names, types),
  } as FileMetaData);
  footer.appendBytes(MAGIC);
  yield footer.getBytes();
}
