import { MungeError, show } from '../base/errors.ts';
import { isRecord } from '../base/json.ts';
import type { Column } from '../data/columns/column.ts';
import { isMatrix, type TableInput, toFrame } from '../data/table/input.ts';
import { arrayOf, type OutputArray, type OutputTable } from '../data/table/output-table.ts';
import type { ColumnType } from './column-types.ts';
import { type Destination, writeBytes } from './destination.ts';
import { FORMATS, formatOfPath, hasSchema, strayOption } from './formats.ts';
import { withSpelledMeasure } from './measure-text.ts';
import { checkWriteOptions, optionName, WRITE_FORMATS, type WriteFormat, type WriteOptions } from './options.ts';
import { pathOf } from './source.ts';

export type WritableTable = TableInput | OutputTable;

const isSheet = (table: unknown): table is OutputTable =>
  isRecord(table) && Array.isArray(table.names) && Array.isArray(table.arrays) && typeof table.rowCount === 'number';

const KEPT_ARRAYS = [Int8Array, Uint8Array, Uint16Array, Uint32Array, Int32Array, Float32Array];

/** A column's own typed array, so that a float32 or a small integer is written as one. */
function typedArrayOf(table: TableInput, name: string, values: OutputArray): OutputArray {
  if (Array.isArray(values)) return values;
  const columns = table as Record<string, unknown>;
  let own = typeof columns.column === 'function' ? columns.column(name) : columns[name];
  if (isMatrix(table)) own = table.data;
  const Type = KEPT_ARRAYS.find((each) => own instanceof each);
  return Type ? new Type(values) : values;
}

const clockOf = (column: Column): 'time' | 'duration' | undefined =>
  column.kind === 'number' && column.measure?.type !== 'percent' ? column.measure?.type : undefined;

/** A table's columns as they are written. Times of day and durations keep their type, or else are spelled. */
function toSheet(table: WritableTable, format: WriteFormat): OutputTable & { clocks?: [string, ColumnType][] } {
  if (isSheet(table)) return table;
  const { names, columns, rowCount } = toFrame(table);
  const spellsClocks = !hasSchema(format) && format !== 'npy' && format !== 'xlsx';
  const arrays = columns.map((column, position) =>
    typedArrayOf(
      table,
      names[position],
      arrayOf(spellsClocks && clockOf(column) ? withSpelledMeasure(column) : column),
    ),
  );
  const clocks = columns.map(clockOf).flatMap((type, at): [string, ColumnType][] => (type ? [[names[at], type]] : []));
  return { names, arrays, rowCount, clocks };
}

/** A later batch in the first one's column order, with gaps for what it lacks. */
function alignedTo(names: readonly string[], part: OutputTable): OutputTable {
  if (part.names.length === names.length && part.names.every((name, at) => name === names[at])) return part;
  const extra = part.names.find((name) => !names.includes(name));
  if (extra !== undefined) {
    const message = `A later batch has the column ${show(extra)}, which the first lacks. Give the first row every column, or raise batchRows (--batch-rows).`;
    throw new MungeError('INVALID_TABLE', message);
  }
  const arrays = names.map((name) => part.arrays[part.names.indexOf(name)] ?? new Array(part.rowCount).fill(null));
  return { names, arrays, rowCount: part.rowCount };
}

/** The format that a write would use. Call it before long work, to refuse a bad name or option early. */
export function writeFormat(destination: Destination, given: WriteOptions = {}): WriteFormat {
  const options = checkWriteOptions(given);
  const path = pathOf(destination);
  const format = options.format ?? (path === undefined || !/\.[^./\\]+$/.test(path) ? 'csv' : formatOfPath(path));
  if (!format) {
    const message = `The extension of ${path} names no format. Use one of .${WRITE_FORMATS.join(', .')}, or set format (--out-format).`;
    throw new MungeError('INVALID_OPTION', message);
  }
  const stray = strayOption(options, format, 'writeOptions');
  if (stray) throw new MungeError('INVALID_OPTION', `${optionName(stray)} does not apply to ${FORMATS[format].title}.`);
  return format;
}

/** Writes tables of the same columns as one file, asking for each only when the one before is on its way. */
export async function writeBatches(
  destination: Destination,
  batches: Iterable<WritableTable> | AsyncIterable<WritableTable>,
  options: WriteOptions = {},
): Promise<void> {
  const format = writeFormat(destination, options);
  const write = await FORMATS[format].writer();
  const tables = (async function* () {
    yield* batches;
  })();
  try {
    const first = toSheet((await tables.next()).value ?? [], format);
    if (first.names.length === 0)
      throw new MungeError('INVALID_TABLE', 'The table has no columns, so there is nothing to write.');
    const parts = (async function* () {
      yield first;
      for await (const table of tables) yield alignedTo(first.names, toSheet(table, format));
    })();
    const checked = checkWriteOptions(options);
    const types = new Map([...(first.clocks ?? []), ...(checked.types ?? [])]);
    await writeBytes(destination, write({ ...checked, types, format, first, parts }));
  } finally {
    await tables.return();
  }
}

/** Writes a table in the format of the path's extension, whole or not at all. */
export const writeTable = (destination: Destination, table: WritableTable, options?: WriteOptions): Promise<void> =>
  writeBatches(destination, [table], options);
