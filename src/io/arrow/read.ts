import { type Column as ArrowColumn, Type, tableFromIPC } from '@uwdata/flechette';
import { checkLimit, LIMITS } from '../../base/limits.ts';
import { type Column, dateColumn } from '../../data/columns/column.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import { Frame, uniqueNames } from '../../data/columns/frame.ts';
import { mapNumbers } from '../../data/columns/map.ts';
import { columnFromValues, decimalCell, inZone } from '../exact-cells.ts';
import { invalidFile } from '../file-errors.ts';
import { inBatches } from '../frames.ts';
import { type Reading, wholeSource } from '../source.ts';
import { checkBatch, SCHEMA } from './checks.ts';
import { registerCodecs } from './codecs.ts';
import { CONTINUATION, checkFile, FILE_MAGIC, type Message, messagesOf } from './messages.ts';

/** The farthest that a `Date` reaches from 1970. */
const FARTHEST_TIME = 8.64e15;

function columnOf(column: ArrowColumn<unknown>, zone?: string): Column {
  const type = column.type.typeId === Type.Dictionary ? column.type.dictionary : column.type;
  const values: ArrayLike<unknown> =
    column.length === 0 || column.nullCount > 0 ? Array.from(column) : column.toArray();
  if (type.typeId === Type.Decimal) {
    const cellOf = (value: unknown) => (value === null ? null : decimalCell(BigInt(value as bigint), type.scale));
    return columnFromValues(Array.from(values, cellOf));
  }
  if (type.typeId !== Type.Date && type.typeId !== Type.Timestamp) return columnFromValues(values);
  const times = mapNumbers(asNumbers(columnFromValues(values)), (time) => {
    if (Math.abs(time) > FARTHEST_TIME) throw new RangeError('a time lies outside the range of dates');
    return Math.trunc(time);
  });
  return inZone(dateColumn(times.values), type.typeId === Type.Timestamp && type.timezone ? undefined : zone);
}

function decode(bytes: Uint8Array | Uint8Array[], zone?: string): Frame {
  const table = tableFromIPC(bytes, { useBigInt: true, useDecimalInt: true });
  const names = uniqueNames(table.schema.fields.map(({ name }) => name));
  const columns = names.map((_, position) => table.getChildAt(position));
  for (const { data } of columns) data.forEach(checkBatch);
  if (columns.some(({ length }) => length !== table.numRows)) throw new RangeError('its columns differ in length');
  checkLimit(
    'The number of cells in a batch',
    table.numRows * names.length,
    LIMITS.tableCells,
    'Write smaller batches.',
  );
  return new Frame(
    names,
    columns.map((column) => columnOf(column, zone)),
    table.numRows,
  );
}

async function* recordBatchesOf({ source, timeZone }: Reading): AsyncGenerator<Frame> {
  const { window } = source;
  const isFile = window.startsWith(FILE_MAGIC);
  if (isFile) {
    // A file is a stream between a padded mark and an index, though some writers leave the schema to the index.
    await window.fill(128);
    const start = window.bytes.findIndex((byte, offset) => offset >= FILE_MAGIC.length && byte !== 0);
    if (window.bytes.toString('latin1', start, start + CONTINUATION.length) !== CONTINUATION) {
      const file = await wholeSource(source);
      checkFile(file);
      return yield decode(new Uint8Array(file), timeZone);
    }
    window.skip(start);
  }
  let context: Message[] = [];
  let isEmpty = true;
  for await (const message of messagesOf(window)) {
    const { type, dictionary } = message;
    if (dictionary && !dictionary.isDelta) context = context.filter((known) => known.dictionary?.id !== dictionary.id);
    if (dictionary || type === SCHEMA) context.push(message);
    else if (context.length === 0) throw new RangeError('a batch comes before the schema');
    else {
      isEmpty = false;
      yield decode(
        [...context, message].map(({ bytes }) => bytes),
        timeZone,
      );
    }
  }
  if (context.length === 0) throw invalidFile('There is no schema and no data: it is empty.');
  if (isFile && !(await wholeSource(source)).toString('latin1').endsWith('ARROW1')) {
    throw invalidFile('The Arrow file is cut short. Copy or write it again.');
  }
  if (isEmpty) yield decode([context[0].bytes], timeZone);
}

export function readArrow(reading: Reading): AsyncGenerator<Frame> {
  registerCodecs();
  return inBatches(recordBatchesOf(reading), reading);
}
