import { type Column as ArrowColumn, tableFromIPC } from '@uwdata/flechette';
import { checkLimit, LIMITS } from '../../base/limits.ts';
import { gapColumn } from '../../data/columns/column.ts';
import { Frame, uniqueNames } from '../../data/columns/frame.ts';
import { invalidFile } from '../file-errors.ts';
import { inBatches } from '../frames.ts';
import { type Reading, rangesOf, wholeSource } from '../source.ts';
import { StoredColumns } from '../stored-types.ts';
import { checkBatch, SCHEMA } from './checks.ts';
import { registerCodecs } from './codecs.ts';
import { CONTINUATION, checkFileEnd, FILE_MAGIC, fileMessages, type Message, streamMessages } from './messages.ts';
import { type Schema, schemaOf } from './schema.ts';
import { AS_STORED, keepIntervalsExact } from './types.ts';

function valuesOf(column: ArrowColumn<unknown>): ArrayLike<unknown> {
  column.data.forEach(checkBatch);
  column.data.forEach(keepIntervalsExact);
  if (column.length === 0 || column.nullCount > 0) return Array.from(column);
  const values = column.toArray();
  // Doubles would be kept as they are, and may lie in the caller's own bytes.
  return values instanceof Float64Array ? values.slice() : values;
}

async function* messagesOf({ source, onProgress }: Reading): AsyncGenerator<Message> {
  const { window, path, blob } = source;
  if (!window.startsWith(FILE_MAGIC)) return yield* streamMessages(window);
  // Most writers make a file of a stream between a padded mark and an index, and that can be read from a pipe.
  await window.fill(128);
  const start = window.bytes.findIndex((byte, offset) => offset >= FILE_MAGIC.length && byte !== 0);
  if (!path && !blob && window.bytes.toString('latin1', start, start + CONTINUATION.length) === CONTINUATION) {
    window.skip(start);
    yield* streamMessages(window);
    return checkFileEnd(await wholeSource(source));
  }
  const file = await rangesOf(source);
  try {
    yield* fileMessages(file, onProgress);
  } finally {
    await file.close?.();
  }
}

async function* recordBatchesOf(reading: Reading, stored: StoredColumns): AsyncGenerator<Frame> {
  const decode = ({ fields, types }: Schema, messages: readonly Message[]): Frame => {
    const table = tableFromIPC(
      messages.map(({ bytes }) => bytes),
      AS_STORED,
    );
    const names = uniqueNames(fields.map(({ name }) => name));
    const cellCount = table.numRows * names.length;
    checkLimit('The number of cells in a batch', cellCount, LIMITS.tableCells, 'Write smaller batches.');
    const columns = names.map((name, position) => {
      const column = table.getChildAt(position);
      if (column.length !== table.numRows) throw new RangeError('its columns differ in length');
      if (reading.leaveUnread(name, position)) return gapColumn(table.numRows);
      return stored.read(name, valuesOf(column), types[position]);
    });
    return new Frame(names, columns, table.numRows);
  };
  let schema: Schema | undefined;
  let context: Message[] = [];
  let isEmpty = true;
  for await (const message of messagesOf(reading)) {
    const { type, dictionary } = message;
    if (type === SCHEMA) schema = schemaOf(message.bytes);
    if (!schema) throw new RangeError('a batch comes before the schema');
    if (dictionary && !dictionary.isDelta) context = context.filter((known) => known.dictionary?.id !== dictionary.id);
    if (dictionary || type === SCHEMA) context.push(message);
    else {
      isEmpty = false;
      yield decode(schema, [...context, message]);
    }
  }
  if (!schema) throw invalidFile('There is no schema and no data: it is empty.');
  if (isEmpty) yield decode(schema, [context[0]]);
}

export async function* readArrow(reading: Reading): AsyncGenerator<Frame> {
  registerCodecs();
  const stored = new StoredColumns(reading);
  yield* inBatches(recordBatchesOf(reading, stored), reading);
  stored.finish();
}
