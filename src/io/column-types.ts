import { MungeError, show } from '../base/errors.ts';
import type { Cell } from '../data/columns/column.ts';
import { levelText, plainNumber } from '../data/columns/convert.ts';
import { dateParser } from '../data/reader/date-format.ts';
import type { NumberArray, OutputArray, OutputTable } from '../data/table/output-table.ts';

const NUMBER_ARRAYS = {
  int8: Int8Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
};

type NumberType = keyof typeof NUMBER_ARRAYS;

/** The type of a column in a format that has a schema. The cells of a time or a duration are seconds. */
export type ColumnType = NumberType | 'int64' | 'boolean' | 'date' | 'time' | 'duration' | 'text';

const NUMBER_TYPES = Object.keys(NUMBER_ARRAYS) as NumberType[];
export const COLUMN_TYPES: readonly ColumnType[] = [
  ...NUMBER_TYPES,
  'int64',
  'boolean',
  'date',
  'time',
  'duration',
  'text',
];

function asInt64(cell: Cell): bigint | undefined {
  if (cell instanceof Date || !/^-?\d+$/.test(String(cell))) return undefined;
  const value = BigInt(cell);
  return BigInt.asIntN(64, value) === value ? value : undefined;
}

function typeOf(array: OutputArray): ColumnType {
  if (!Array.isArray(array)) return NUMBER_TYPES.find((type) => array instanceof NUMBER_ARRAYS[type]) as NumberType;
  const cells = array.filter((cell) => cell !== null);
  if (cells.length === 0) return 'text';
  if (cells.every((cell) => typeof cell === 'number')) return 'float64';
  if (cells.every((cell) => typeof cell === 'boolean')) return 'boolean';
  if (cells.every((cell) => cell instanceof Date)) return 'date';
  return cells.every((cell) => typeof cell !== 'string' && asInt64(cell) !== undefined) ? 'int64' : 'text';
}

export const typesOf = ({ names, arrays }: OutputTable, given?: ReadonlyMap<string, ColumnType>): ColumnType[] =>
  arrays.map((array, position) => given?.get(names[position]) ?? typeOf(array));

const parseIsoDate = dateParser(undefined, 'UTC');

function asMicroseconds(seconds: number, type: 'time' | 'duration'): bigint | undefined {
  const fits = type === 'time' ? seconds >= 0 && seconds <= 86_400 : Math.abs(seconds) < 9e12;
  return fits ? BigInt(Math.round(seconds * 1e6)) : undefined;
}

/** The cell as that type stores it, or `undefined` if that would change its value. */
function convert(cell: Cell, type: ColumnType): Cell | undefined {
  if (type === 'text') return levelText(cell);
  if (type === 'int64') return asInt64(cell);
  if (type === 'date') {
    const date = cell instanceof Date ? cell : new Date(parseIsoDate(levelText(cell)));
    return Number.isNaN(date.getTime()) ? undefined : date;
  }
  if (type === 'boolean') return /^(true|false)$/i.test(levelText(cell)) ? /^t/i.test(String(cell)) : undefined;
  const value = typeof cell === 'number' ? cell : plainNumber(levelText(cell));
  if (typeof cell !== 'number' && String(value) !== String(cell) && /^-?\d+$/.test(String(cell))) return undefined;
  if (type === 'time' || type === 'duration') return asMicroseconds(value, type);
  const stored = type.startsWith('float') ? value : NUMBER_ARRAYS[type].of(value)[0];
  return stored === value ? value : undefined;
}

/** A column's cells in its schema's type: a typed array if it is one already and has no gaps, or else a plain one. */
export function conform(array: OutputArray, type: ColumnType, column: string): OutputArray {
  if (!Array.isArray(array) && typeOf(array) === type && !(array as NumberArray).includes(Number.NaN)) return array;
  return Array.from<Cell | null, Cell | null>(array, (cell) => {
    if (cell === null || Number.isNaN(cell)) return null;
    const converted = convert(cell, type);
    if (converted !== undefined) return converted;
    throw new MungeError(
      'INVALID_DATA',
      `${show(cell)} cannot be written, since the column's type in this file is ${type}. Give it another with types (--column-type NAME=text), or write CSV or JSON.`,
      { column },
    );
  });
}

/** As `conform`, with a type of number always in a typed array, in which `NaN` is a gap. */
export function conformTyped(array: OutputArray, type: ColumnType, column: string): OutputArray {
  if (!Array.isArray(array) && typeOf(array) === type) return array;
  const cells = conform(array, type, column);
  if (!(type in NUMBER_ARRAYS)) return cells;
  const numbers = Float64Array.from(cells as (number | null)[], (cell) => cell ?? Number.NaN);
  return type === 'float32' ? new Float32Array(numbers) : numbers;
}
