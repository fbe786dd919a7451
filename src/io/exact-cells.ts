import { type Cell, type Column, dateColumn, numberColumn } from '../data/columns/column.ts';
import { exactInteger } from '../data/columns/exact-numbers.ts';
import { columnFromCells } from '../data/columns/from-cells.ts';
import { mapNumbers } from '../data/columns/map.ts';
import { toInstant } from '../data/reader/date-format.ts';
import { Buffer, isUtf8 } from './host.ts';

const bytesText = (bytes: Uint8Array): string => Buffer.from(bytes).toString(isUtf8(bytes) ? 'utf8' : 'hex');

/** A value from a binary format as a cell. Lists and records become their JSON text. */
function cellOf(value: unknown): unknown {
  if (typeof value === 'bigint') return exactInteger(value);
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (value instanceof Uint8Array) return bytesText(value);
  return JSON.stringify(value, (_, inner) => {
    if (typeof inner === 'bigint') return Number.isSafeInteger(Number(inner)) ? Number(inner) : String(inner);
    return ArrayBuffer.isView(inner) ? Array.from(inner as Uint8Array) : (inner ?? null);
  });
}

/** The integers as doubles, if those hold them all exactly. Reading their halves makes no BigInt. */
function safeIntegers({ buffer, byteOffset, length }: BigInt64Array): Column | undefined {
  const halves = new Int32Array(buffer, byteOffset, 2 * length);
  const values = new Float64Array(length);
  for (let i = 0; i < length; i++) {
    values[i] = halves[2 * i + 1] * 2 ** 32 + (halves[2 * i] >>> 0);
    if (Math.abs(values[i]) > Number.MAX_SAFE_INTEGER) return undefined;
  }
  return numberColumn(values);
}

/** A typed array's values, if doubles hold them all exactly. */
export function numbersOfValues(values: ArrayLike<unknown>): Column | undefined {
  if (values instanceof Float64Array) return numberColumn(values);
  if (values instanceof BigInt64Array) return safeIntegers(values);
  return ArrayBuffer.isView(values) && !(values instanceof BigUint64Array) ? columnFromCells(values) : undefined;
}

/** The column may keep the array. */
export function columnFromValues(values: ArrayLike<unknown>): Column {
  const numbers = numbersOfValues(values);
  if (numbers) return numbers;
  const cells = new Array<unknown>(values.length);
  for (let i = 0; i < cells.length; i++) cells[i] = cellOf(values[i]);
  return columnFromCells(cells as Cell[]);
}

/** Takes dates that name no zone as clock times in `zone`. */
export const inZone = (column: Column, zone = 'UTC'): Column =>
  column.kind !== 'date' || zone === 'UTC'
    ? column
    : dateColumn(mapNumbers(column, (time) => toInstant(time, zone)).values);
