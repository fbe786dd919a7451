import type { AsyncBuffer, ColumnMetaData, FileMetaData, RowGroup, SchemaTree } from 'hyparquet';
import { parquetMetadataAsync, parquetSchema } from 'hyparquet/src/metadata.js';
import { type Column, gapColumn } from '../../data/columns/column.ts';
import { Frame } from '../../data/columns/frame.ts';
import { invalidFile } from '../file-errors.ts';
import { inBatches } from '../frames.ts';
import { type Reading, rangesOf } from '../source.ts';
import { StoredColumns, type StoredType, unsupportedColumn } from '../stored-types.ts';
import { shareTask } from '../threads/share.ts';
import { checkedPages, checkRowGroups } from './checks.ts';
import { compressorsFor } from './decompress.ts';
import type { FlatChunk } from './flat-column.ts';
import { fieldType, notesOf } from './types.ts';

const isFlat = ({ children, element }: SchemaTree): boolean =>
  children.length === 0 && element.repetition_type !== 'REPEATED';

function chunksOf({ columns }: RowGroup): Map<string, ColumnMetaData[]> {
  const chunks = new Map<string, ColumnMetaData[]>();
  for (const { meta_data: chunk } of columns) {
    if (chunk) chunks.set(chunk.path_in_schema[0], [...(chunks.get(chunk.path_in_schema[0]) ?? []), chunk]);
  }
  return chunks;
}

interface Field {
  tree: SchemaTree;
  type: StoredType;
}

/** The checked pages of each flat field in each row group. A nested one's are checked, and left to hyparquet. */
async function* flatChunks(file: AsyncBuffer, groups: RowGroup[], fields: Field[]): AsyncGenerator<FlatChunk> {
  for (const group of groups) {
    const chunks = chunksOf(group);
    for (const { tree, type } of fields) {
      const { element } = tree;
      const own = chunks.get(element.name) ?? [];
      if (own.some(({ codec }) => codec === 'LZO')) throw unsupportedColumn(element.name, 'data compressed with LZO');
      if (isFlat(tree) && own.length !== 1) throw new RangeError('a row group lacks a column');
      const [pages] = await Promise.all(own.map((chunk) => checkedPages(file, chunk)));
      yield {
        codec: own[0]?.codec,
        pages: isFlat(tree) ? pages : [],
        element,
        rowCount: isFlat(tree) ? Number(group.num_rows) : 0,
        isPlain: !type.decode,
      };
    }
  }
}

/** The pages' bytes, or those of their rows if that is more. */
const sizeOf = ({ pages, rowCount }: FlatChunk): number =>
  Math.max(
    4 * rowCount,
    pages.reduce((sum, { header }) => sum + header.uncompressed_page_size, 0),
  );

async function* rowGroupsOf(file: AsyncBuffer, reading: Reading, stored: StoredColumns): AsyncGenerator<Frame> {
  const metadata: FileMetaData = await parquetMetadataAsync(file);
  checkRowGroups(metadata);
  const fields = parquetSchema(metadata).children;
  const names = fields.map(({ element }) => element.name);
  if (new Set(names).size < names.length) throw invalidFile('Two columns have the same name. Rename one.');
  const notes = await notesOf(metadata);
  const types = fields.map((field, position) => fieldType(field, notes[position]));
  const isUnread = names.map(reading.leaveUnread);
  const wanted = fields.flatMap((tree, position) => (isUnread[position] ? [] : { tree, type: types[position] }));
  const groups = metadata.row_groups.filter((group) => Number(group.num_rows) !== 0);
  const codecs = [...new Set(groups.flatMap(({ columns }) => columns.flatMap((each) => each.meta_data?.codec ?? [])))];
  const chunks = shareTask({ name: 'flatChunk', settings: codecs }, flatChunks(file, groups, wanted), {
    sizeOf,
    threads: reading.threads,
    totalSize: file.byteLength,
  });

  async function readColumn(position: number, rowStart: number, rowEnd: number): Promise<Column> {
    const [column, type, rowCount] = [names[position], types[position], rowEnd - rowStart];
    const { value: indexed } = await chunks.next();
    if (isFlat(fields[position])) return stored.readIndexed(column, indexed, type);
    const [{ parquetScan }, compressors] = await Promise.all([import('hyparquet'), compressorsFor(codecs)]);
    // A scan for each column, since one keeps whatever it has decoded.
    const scan = await parquetScan({ file, metadata, compressors, utf8: false, columns: [column], rowStart, rowEnd });
    const values = await scan.readColumn({ column, rowStart, rowEnd });
    if (values.length !== rowCount) throw new RangeError('a column is shorter than its row group');
    return stored.read(column, values, type);
  }

  let rowStart = 0;
  try {
    for (const group of groups) {
      const rowCount = Number(group.num_rows);
      const columns: Column[] = [];
      for (const position of names.keys()) {
        columns.push(
          isUnread[position] ? gapColumn(rowCount) : await readColumn(position, rowStart, rowStart + rowCount),
        );
      }
      rowStart += rowCount;
      reading.onProgress?.(rowStart / Number(metadata.num_rows));
      yield new Frame(names, columns, rowCount);
    }
  } finally {
    await chunks.return(undefined);
  }
  if (rowStart > 0) return;
  const noRows = names.map(() => gapColumn(0));
  yield new Frame(names, noRows, 0);
}

export async function* readParquet(reading: Reading): AsyncGenerator<Frame> {
  const file = await rangesOf(reading.source);
  const stored = new StoredColumns(reading);
  try {
    yield* inBatches(rowGroupsOf(file, reading, stored), reading);
    stored.finish();
  } finally {
    await file.close?.();
  }
}
