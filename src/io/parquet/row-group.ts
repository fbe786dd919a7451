import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writeColumn } from 'hyparquet-writer/src/column.js';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import type { OutputTable } from '../../data/table/output-table.ts';
import type { Task } from '../threads/tasks.ts';
import { writeNumbers } from './write-numbers.ts';
import type { ColumnChunk, SchemaElement } from './writer-types.ts';

/** The offsets in `columns` count from the start of `bytes`. */
export interface EncodedGroup {
  bytes: Uint8Array;
  columns: ColumnChunk[];
  rowCount: number;
}

const PAGE_BYTES = 2 ** 20;

function writeCells(writer: ByteWriter, values: unknown[], root: SchemaElement, element: SchemaElement): ColumnChunk {
  const column = {
    columnName: element.name,
    element,
    schemaPath: [root, element],
    codec: 'SNAPPY' as const,
    compressors: { SNAPPY: snappyCompress },
    stats: true,
    pageSize: PAGE_BYTES,
    columnIndex: false,
    offsetIndex: false,
  };
  const definitionLevels = values.map((cell) => Number(cell !== null));
  const pageData = { values, definitionLevels, repetitionLevels: [], maxDefinitionLevel: 1 };
  return writeColumn({ writer, column, pageData }).chunk;
}

/** Returns a function that encodes a table whose columns conform to the schema. */
export function rowGroupEncoder([root, ...fields]: SchemaElement[]): Task<OutputTable, EncodedGroup> {
  const writer = new ByteWriter();
  return ({ arrays, rowCount }) => {
    writer.index = 0;
    writer.offset = 0;
    const columns = arrays.map((array, at) =>
      Array.isArray(array) ? writeCells(writer, array, root, fields[at]) : writeNumbers(writer, array, fields[at]),
    );
    return [{ bytes: writer.getBytes().slice(), columns, rowCount }];
  };
}
