// The logical types that Parquet and Arrow share. Each format maps its schema to these, so the two read alike.
import { MungeError, plural, show } from '../base/errors.ts';
import {
  type Column,
  dateColumn,
  GAP,
  levelColumn,
  type Measure,
  measuredColumn,
  rowCountOf,
  takeRows,
} from '../data/columns/column.ts';
import { scaledDecimal, secondsOf } from '../data/columns/exact-numbers.ts';
import { columnFromValues, inZone } from './exact-cells.ts';
import { Buffer } from './host.ts';
import { optionName } from './options.ts';
import type { Reading } from './source.ts';

export interface StoredType {
  /** What a stored value that is not null means. It is absent where the value is right as it stands. */
  decode?(stored: never): unknown;
  /** Set where `decode` gives milliseconds since 1970. A clock time names no zone. */
  date?: 'instant' | 'clock';
  /** Set where `decode` gives seconds. */
  measure?: Measure;
}

/** Stored values, and which of them each row holds, or `GAP`. Without `rows`, there is one for each row. */
export interface IndexedValues {
  values: ArrayLike<unknown>;
  rows?: Int32Array;
}

type Ticks = number | bigint;

export const PLAIN: StoredType = {};

export const unsupportedColumn = (column: string, what: string): MungeError =>
  new MungeError(
    'INVALID_FILE',
    `Column ${show(column)} holds ${what}, which is unsupported. Save it as a number or as text, or leave it out with ${optionName('ignore')}.`,
  );

/** Is thrown where the column's name is not at hand. */
class Unsupported extends Error {}

export const unsupportedType = (what: string): StoredType => ({
  decode() {
    throw new Unsupported(what);
  },
});

/** A two's complement integer whose most significant byte comes first. */
export const bigEndianInteger = (bytes: Uint8Array): bigint =>
  BigInt.asIntN(8 * bytes.length, BigInt(`0x0${Buffer.from(bytes).toString('hex')}`));

/** Gives the number that the decimal's text would give, or a long integer's exact digits. */
export const decimalType = (scale: number): StoredType => ({
  decode(stored: Ticks | Uint8Array) {
    const unscaled = stored instanceof Uint8Array ? bigEndianInteger(stored) : BigInt(stored);
    return scaledDecimal(unscaled, scale);
  },
});

export const UUID: StoredType = {
  decode: (bytes: Uint8Array) =>
    Buffer.from(bytes)
      .toString('hex')
      .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
};

/** The farthest that a `Date` reaches from 1970. */
const FARTHEST_TIME = 8.64e15;
/** DuckDB and PostgreSQL store an infinite timestamp as this count of any unit. */
const INFINITE_TICKS = 2n ** 63n - 1n;

const withinDates = (time: number): number => (Math.abs(time) <= FARTHEST_TIME ? time : Number.NaN);

export const dayType = (millisecondsPerTick: number): StoredType => ({
  decode: (ticks: number) => withinDates(ticks * millisecondsPerTick),
  date: 'clock',
});

export function timestampType(ticksPerSecond: number, hasZone: boolean): StoredType {
  const perMillisecond = BigInt(Math.max(1, ticksPerSecond / 1000));
  const factor = Math.max(1, 1000 / ticksPerSecond);
  const decode = (ticks: bigint): number => {
    if (ticks >= INFINITE_TICKS || ticks <= -INFINITE_TICKS) return Number.NaN;
    // Rounded down, as the digits past the millisecond are dropped from text.
    return withinDates(factor * Number((ticks < 0n ? ticks - perMillisecond + 1n : ticks) / perMillisecond));
  };
  return { decode, date: hasZone ? 'instant' : 'clock' };
}

export const clockType = (type: 'time' | 'duration', ticksPerSecond: number): StoredType => ({
  decode: (ticks: Ticks) => secondsOf(ticks, ticksPerSecond),
  measure: { type, ticksPerSecond },
});

const NANOSECONDS_IN_DAY = 86_400_000_000_000n;

export const intervalType = <Stored>(
  partsOf: (stored: Stored) => [months: number, days: number, nanoseconds: bigint],
): StoredType => ({
  decode(stored: Stored) {
    const [months, days, nanoseconds] = partsOf(stored);
    if (months !== 0) throw new Unsupported('an interval with months, whose length varies');
    return secondsOf(BigInt(days) * NANOSECONDS_IN_DAY + nanoseconds, 1e9);
  },
  measure: { type: 'duration' },
});

/** A value inside a list or a record, as it is to be spelled in their JSON text. */
function inner({ decode, date }: StoredType, stored: unknown): unknown {
  if (stored == null || !decode) return stored ?? null;
  const value = decode(stored as never);
  return date ? new Date(value as number) : value;
}

export const listType = (item: StoredType): StoredType => ({
  decode: (items: ArrayLike<unknown>) => Array.from(items, (stored) => inner(item, stored)),
});

export const recordType = (fields: [name: string, type: StoredType][]): StoredType => ({
  decode: (record: Record<string, unknown>) =>
    Object.fromEntries(fields.map(([name, type]) => [name, inner(type, record[name])])),
});

/** Arrow gives a map as its pairs, and Parquet as an object. */
export const mapType = (keyType: StoredType, valueType: StoredType): StoredType => ({
  decode(map: [unknown, unknown][] | object) {
    const pairs = Array.isArray(map) ? map.map(([key, value]) => [inner(keyType, key), value]) : Object.entries(map);
    const keyText = (key: unknown): string => (key instanceof Date ? key.toJSON() : String(key));
    return Object.fromEntries(pairs.map(([key, value]) => [keyText(key), inner(valueType, value)]));
  },
});

/** Past this share of the rows, values are better left unlisted, since they may be numbers or dates. */
const MOST_LISTED_SHARE = 0.75;

/** As `takeRows`. Where the values are a dictionary of distinct levels, the rows are already their codes. */
function lookedUp(values: Column, rows: Int32Array): Column {
  if (values.kind !== 'levels' || rowCountOf(values) > MOST_LISTED_SHARE * rows.length) return takeRows(values, rows);
  const { codes, levels } = values;
  return codes.every((code, at) => code === at)
    ? levelColumn(rows, levels)
    : takeRows(levelColumn(codes, levels), rows);
}

/** Makes columns of a file's stored values, and counts the dates that none can hold. */
export class StoredColumns {
  readonly #reading: Reading;
  readonly #lostDates = new Map<string, number>();

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  read(name: string, values: ArrayLike<unknown>, type: StoredType): Column {
    try {
      return this.#decode(name, values, type);
    } catch (error) {
      throw error instanceof Unsupported ? unsupportedColumn(name, error.message) : error;
    }
  }

  /** Makes a cell of each value once, however many rows hold it. */
  readIndexed(name: string, { values, rows }: IndexedValues, type: StoredType): Column {
    if (!rows) return this.read(name, values, type);
    if (!type.decode) return lookedUp(columnFromValues(values), rows);
    // Decoding counts the rows that it loses, and must not refuse a value that no row holds.
    const cells = new Array<unknown>(rows.length);
    for (let row = 0; row < rows.length; row++) cells[row] = rows[row] === GAP ? null : values[rows[row]];
    return this.read(name, cells, type);
  }

  finish(): void {
    for (const [column, count] of this.#lostDates) {
      const message = `Column ${show(column)} has ${plural(count, 'infinite or impossible date')}, read as gaps.`;
      this.#reading.warn({ code: 'INFINITE_DATE', message, column, count });
    }
  }

  #decode(name: string, values: ArrayLike<unknown>, { decode, date, measure }: StoredType): Column {
    if (!decode) return columnFromValues(values);
    if (!date && !measure) return columnFromValues(Array.from(values, (stored) => inner({ decode }, stored)));
    const numbers = new Float64Array(values.length).fill(Number.NaN);
    let lost = 0;
    for (let row = 0; row < numbers.length; row++) {
      if (values[row] == null) continue;
      numbers[row] = decode(values[row] as never) as number;
      if (Number.isNaN(numbers[row])) lost++;
    }
    if (lost > 0) this.#lostDates.set(name, lost + (this.#lostDates.get(name) ?? 0));
    if (!date) return measuredColumn(numbers, measure);
    return inZone(dateColumn(numbers), date === 'clock' ? this.#reading.timeZone : undefined);
  }
}
