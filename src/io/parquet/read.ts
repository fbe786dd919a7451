import { open } from 'node:fs/promises';
import { type AsyncBuffer, parquetMetadataAsync, parquetScan, parquetSchema, type SchemaElement } from 'hyparquet';
import { compressors as codecs, decompressLz4Raw } from 'hyparquet-compressors';
import type { Column } from '../../data/columns/column.ts';
import { gapColumn } from '../../data/columns/column.ts';
import { Frame } from '../../data/columns/frame.ts';
import { columnFromValues, decimalCell, inZone } from '../exact-cells.ts';
import { invalidFile } from '../file-errors.ts';
import { inBatches } from '../frames.ts';
import { type OpenSource, type Reading, wholeSource } from '../source.ts';
import { checkPages, checkRowGroups } from './checks.ts';

const compressors: typeof codecs = {
  ...codecs,
  // The library's own decoder fails on an empty page, which a column of gaps has.
  LZ4_RAW: (input, size) => (size === 0 ? new Uint8Array(0) : decompressLz4Raw(input, size)),
};

async function openBuffer(source: OpenSource): Promise<AsyncBuffer & { close?(): Promise<void> }> {
  if (source.path === undefined) return new Uint8Array(await wholeSource(source)).buffer;
  const file = await open(source.path);
  const { size } = await file.stat();
  const slice = async (start: number, end = size): Promise<ArrayBuffer> => {
    if (!(start >= 0 && start <= end && end <= size)) throw new RangeError('an offset lies outside the file');
    return (await file.read(new Uint8Array(end - start), 0, end - start, start)).buffer.buffer;
  };
  return { byteLength: size, slice, close: () => file.close() };
}

function unscaled(stored: number | bigint | Uint8Array): bigint {
  if (!(stored instanceof Uint8Array)) return BigInt(stored);
  return BigInt.asIntN(8 * stored.length, BigInt(`0x0${Buffer.from(stored).toString('hex')}`));
}

/** Returns what makes a column of a field's values. */
function converterFor(element: SchemaElement, zone?: string): (values: ArrayLike<unknown>) => Column {
  const { converted_type, logical_type } = element;
  if (converted_type === 'DECIMAL' || logical_type?.type === 'DECIMAL') {
    const scale = logical_type?.type === 'DECIMAL' ? logical_type.scale : (element.scale ?? 0);
    // hyparquet would round a long decimal, so it is not told that this is one.
    element.converted_type = undefined;
    element.logical_type = undefined;
    const cellOf = (stored: unknown) => (stored == null ? null : decimalCell(unscaled(stored as bigint), scale));
    return (values) => columnFromValues(Array.from(values, cellOf));
  }
  const namesNoZone =
    converted_type === 'DATE' || (logical_type?.type === 'TIMESTAMP' && !logical_type.isAdjustedToUTC);
  return (values) => inZone(columnFromValues(values), namesNoZone ? zone : undefined);
}

async function* rowGroupsOf(file: AsyncBuffer, { timeZone, onProgress }: Reading): AsyncGenerator<Frame> {
  const metadata = await parquetMetadataAsync(file);
  checkRowGroups(metadata);
  const fields = parquetSchema(metadata).children.map(({ element }) => element);
  const names = fields.map(({ name }) => name);
  if (new Set(names).size < names.length) throw invalidFile('Two columns have the same name. Rename one.');
  const converters = fields.map((element) => converterFor(element, timeZone));
  let isEmpty = true;
  for (let group = 0, rowStart = 0; group < metadata.row_groups.length; group++) {
    const rowEnd = rowStart + Number(metadata.row_groups[group].num_rows);
    if (rowEnd === rowStart) continue;
    for (const { meta_data: chunk } of metadata.row_groups[group].columns) if (chunk) await checkPages(file, chunk);
    const columns: Column[] = [];
    for (const [position, column] of names.entries()) {
      // A scan for each column, since one keeps whatever it has decoded.
      const scan = await parquetScan({ file, metadata, compressors, utf8: false, columns: [column], rowStart, rowEnd });
      const values = await scan.readColumn({ column, rowStart, rowEnd });
      if (values.length !== rowEnd - rowStart) throw new RangeError('a column is shorter than its row group');
      columns.push(converters[position](values));
    }
    onProgress?.(rowEnd / Number(metadata.num_rows));
    yield new Frame(names, columns, rowEnd - rowStart);
    rowStart = rowEnd;
    isEmpty = false;
  }
  if (isEmpty)
    yield new Frame(
      names,
      names.map(() => gapColumn(0)),
      0,
    );
}

export async function* readParquet(reading: Reading): AsyncGenerator<Frame> {
  const file = await openBuffer(reading.source);
  try {
    yield* inBatches(rowGroupsOf(file, reading), reading);
  } finally {
    await file.close?.();
  }
}
