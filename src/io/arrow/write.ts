import * as arrow from '@uwdata/flechette';
import { type ColumnType, conform, typesOf } from '../column-types.ts';
import type { Writing } from '../formats.ts';
import { Buffer } from '../host.ts';
import { asBuffer } from './flatbuffer.ts';
import { CONTINUATION, FILE_MAGIC, footerOf, PREFIX_BYTES } from './messages.ts';

const END_OF_STREAM = Buffer.from(`${CONTINUATION}\0\0\0\0`, 'latin1');

const TYPES: Record<ColumnType, () => arrow.DataType> = {
  int8: arrow.int8,
  uint8: arrow.uint8,
  uint16: arrow.uint16,
  int32: arrow.int32,
  uint32: arrow.uint32,
  int64: arrow.int64,
  float32: arrow.float32,
  float64: arrow.float64,
  boolean: arrow.bool,
  date: () => arrow.timestamp(arrow.TimeUnit.MILLISECOND, 'UTC'),
  time: arrow.timeMicrosecond,
  duration: () => arrow.duration(arrow.TimeUnit.MICROSECOND),
  text: arrow.utf8,
};

/** Where a record batch lies in a file. */
interface Block {
  offset: number;
  headSize: number;
  size: number;
}

function encode(names: readonly string[], columns: arrow.Column<unknown>[], format: 'stream' | 'file'): Buffer {
  const table = arrow.tableFromColumns(names.map((name, at): [string, arrow.Column<unknown>] => [name, columns[at]]));
  return asBuffer(arrow.tableToIPC(table, { format }) as Uint8Array);
}

const headSizeOf = (message: Buffer): number => PREFIX_BYTES + message.readInt32LE(4);

/** The index of a file: flechette's for as many one-row batches, with the true positions written over its own. */
function indexOf(names: readonly string[], types: readonly ColumnType[], blocks: readonly Block[]): Buffer {
  const columns = types.map((type) => {
    const { data, type: arrowType } = arrow.columnFromArray([null], TYPES[type]());
    return new arrow.Column<unknown>(
      blocks.map(() => data[0]),
      arrowType,
    );
  });
  const { footer, batches } = footerOf(encode(names, columns, 'file'));
  for (const [position, { offset, headSize, size }] of blocks.entries()) {
    const at = batches[position];
    footer.writeBigInt64LE(BigInt(offset), at);
    footer.writeInt32LE(headSize, at + 8);
    footer.writeBigInt64LE(BigInt(size - headSize), at + 16);
  }
  return footer;
}

export function schemaMessageOf(names: readonly string[], types: readonly ColumnType[]): Buffer {
  const columns = types.map((type) => new arrow.Column([], TYPES[type]()));
  const empty = encode(names, columns, 'stream');
  return empty.subarray(0, headSizeOf(empty));
}

export async function* writeArrow({ first, parts, format, types: given }: Writing): AsyncGenerator<Uint8Array> {
  const { names } = first;
  const types = typesOf(first, given);
  const schema = schemaMessageOf(names, types);
  const start = format === 'arrow' ? Buffer.concat([Buffer.from(FILE_MAGIC), schema]) : schema;
  const blocks: Block[] = [];
  let offset = start.length;
  yield start;
  for await (const { arrays, rowCount } of parts) {
    if (rowCount === 0) continue;
    const columns = types.map((type, at) => {
      const cells = conform(arrays[at], type, names[at]);
      return arrow.columnFromArray<unknown>(cells, Array.isArray(cells) ? TYPES[type]() : undefined);
    });
    const stream = encode(names, columns, 'stream');
    const batch = stream.subarray(headSizeOf(stream), -END_OF_STREAM.length);
    blocks.push({ offset, headSize: headSizeOf(batch), size: batch.length });
    offset += batch.length;
    yield batch;
  }
  yield END_OF_STREAM;
  if (format === 'arrow') yield indexOf(names, types, blocks);
}
