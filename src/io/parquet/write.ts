import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { type ColumnType, conform, typesOf } from '../column-types.ts';
import type { Writing } from '../formats.ts';

type SchemaElement = ParquetWriter['schema'][number];

const ROW_GROUP_ROWS = 100_000;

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

export async function* writeParquet({ first, parts, types: given }: Writing): AsyncGenerator<Uint8Array> {
  const { names } = first;
  const types = typesOf(first, given);
  const fields = names.map(
    (name, at): SchemaElement => ({ name, repetition_type: 'OPTIONAL', ...ELEMENTS[types[at]] }),
  );
  const schema = [{ name: 'root', num_children: names.length }, ...fields];
  const bytes = new ByteWriter();
  const file = new ParquetWriter({ writer: bytes, schema, kvMetadata: await metadataFor(names, types) });
  const takeBytes = (): Uint8Array => {
    const chunk = new Uint8Array(bytes.getBuffer());
    bytes.index = 0;
    return chunk;
  };
  for await (const { arrays, rowCount } of parts) {
    if (rowCount === 0) continue;
    const columnData = names.map((name, at) => ({
      name,
      data: Array.from<unknown>(conform(arrays[at], types[at], name)),
      offsetIndex: false,
    }));
    await file.write({ columnData, rowGroupSize: ROW_GROUP_ROWS });
    yield takeBytes();
  }
  await file.finish();
  yield takeBytes();
}
