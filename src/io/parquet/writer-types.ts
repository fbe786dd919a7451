// hyparquet-writer has a version of hyparquet to itself, whose types it does not export.
import type { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import type { writeMetadata } from 'hyparquet-writer/src/metadata.js';

export type FileMetaData = Parameters<typeof writeMetadata>[1];
export type PageHeader = Parameters<typeof writePageHeader>[1];
export type SchemaElement = FileMetaData['schema'][number];
export type RowGroup = FileMetaData['row_groups'][number];
export type ColumnChunk = RowGroup['columns'][number];
