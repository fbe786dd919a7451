// hyparquet trusts the counts in a file, so one damaged byte can cost minutes and gigabytes.

import type { AsyncBuffer, ColumnMetaData, FileMetaData, PageHeader } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { checkLimit, LIMITS } from '../../base/limits.ts';
import { crc32 } from '../host.ts';

export function checkRowGroups({ row_groups: groups }: FileMetaData): void {
  const remedy = 'Write the file with smaller row groups.';
  for (const { columns } of groups) {
    const sum = (key: 'total_uncompressed_size' | 'num_values'): number =>
      columns.reduce((total, { meta_data: chunk }) => total + Math.abs(Number(chunk?.[key] ?? 0)), 0);
    checkLimit(
      'The decompressed size in bytes of a row group',
      sum('total_uncompressed_size'),
      LIMITS.heldBytes,
      remedy,
    );
    checkLimit('The number of cells in a row group', sum('num_values'), LIMITS.tableCells, remedy);
  }
}

const isWithin = (count: unknown, most: number): boolean =>
  Number.isInteger(count) && (count as number) >= 0 && (count as number) <= most;

export interface Page {
  header: PageHeader;
  /** As they are stored, after the header. */
  bytes: Uint8Array;
}

/** The pages of a column chunk. Each header is checked against the chunk, and each page against any checksum. */
export async function checkedPages(file: AsyncBuffer, chunk: ColumnMetaData): Promise<Page[]> {
  const pages: Page[] = [];
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const bytes = await file.slice(start, start + Number(chunk.total_compressed_size));
  const reader = { view: new DataView(bytes), offset: 0 };
  for (let left = Number(chunk.num_values); left > 0; ) {
    const header = parquetHeader(reader);
    const { compressed_page_size: stored, uncompressed_page_size: size, data_page_header_v2: v2, crc } = header;
    const values = (header.data_page_header ?? v2)?.num_values ?? 0;
    const isSound =
      isWithin(stored, bytes.byteLength - reader.offset) &&
      isWithin(size, LIMITS.heldBytes) &&
      isWithin(values, left) &&
      isWithin(header.dictionary_page_header?.num_values ?? 0, 8 * size) &&
      (!v2 ||
        (isWithin(v2.num_nulls, values) &&
          isWithin(v2.definition_levels_byte_length + v2.repetition_levels_byte_length, stored)));
    if (!isSound) throw new RangeError('the header of a page does not fit its column');
    const page = new Uint8Array(bytes, reader.offset, stored);
    if (crc !== undefined && crc32(page) !== crc >>> 0) throw new RangeError('the checksum of a page is wrong');
    pages.push({ header, bytes: page });
    reader.offset += stored;
    left -= values;
  }
  return pages;
}
