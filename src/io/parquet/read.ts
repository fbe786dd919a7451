import { type AsyncBuffer, parquetMetadataAsync, parquetScan, parquetSchema } from 'hyparquet';
import { compressors as codecs, decompressLz4Raw } from 'hyparquet-compressors';
import { type Column, gapColumn } from '../../data/columns/column.ts';
import { Frame } from '../../data/columns/frame.ts';
import { invalidFile } from '../file-errors.ts';
import { inBatches } from '../frames.ts';
import { type Reading, rangesOf } from '../source.ts';
import { StoredColumns, unsupportedColumn } from '../stored-types.ts';
import { checkPages, checkRowGroups } from './checks.ts';
import { fieldType, notesOf } from './types.ts';

const compressors: typeof codecs = {
  ...codecs,
  // The library's own decoder fails on an empty page, which a column of gaps has.
  LZ4_RAW: (input, size) => (size === 0 ? new Uint8Array(0) : decompressLz4Raw(input, size)),
};

async function* rowGroupsOf(file: AsyncBuffer, reading: Reading, stored: StoredColumns): AsyncGenerator<Frame> {
  const metadata = await parquetMetadataAsync(file);
  checkRowGroups(metadata);
  const fields = parquetSchema(metadata).children;
  const names = fields.map(({ element }) => element.name);
  if (new Set(names).size < names.length) throw invalidFile('Two columns have the same name. Rename one.');
  const notes = await notesOf(metadata);
  const types = fields.map((field, position) => fieldType(field, notes[position]));
  const isUnread = names.map(reading.leaveUnread);
  const wanted = new Set(names.filter((_, position) => !isUnread[position]));
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const rowCount = Number(group.num_rows);
    const rowEnd = rowStart + rowCount;
    if (rowCount === 0) continue;
    for (const { meta_data: chunk } of group.columns) {
      if (!chunk || !wanted.has(chunk.path_in_schema[0])) continue;
      if (chunk.codec === 'LZO') throw unsupportedColumn(chunk.path_in_schema[0], 'data compressed with LZO');
      await checkPages(file, chunk);
    }
    const readColumn = async (column: string, position: number): Promise<Column> => {
      // A scan for each column, since one keeps whatever it has decoded.
      const scan = await parquetScan({ file, metadata, compressors, utf8: false, columns: [column], rowStart, rowEnd });
      const values = await scan.readColumn({ column, rowStart, rowEnd });
      if (values.length !== rowCount) throw new RangeError('a column is shorter than its row group');
      return stored.read(column, values, types[position]);
    };
    const columns: Column[] = [];
    for (const [at, name] of names.entries())
      columns.push(isUnread[at] ? gapColumn(rowCount) : await readColumn(name, at));
    reading.onProgress?.(rowEnd / Number(metadata.num_rows));
    yield new Frame(names, columns, rowCount);
    rowStart = rowEnd;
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
