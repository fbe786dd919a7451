// What each of Arrow's types means. Those that are not named here are right as flechette gives them.
import { type Batch, type DataType, type Field, IntervalUnit, Type } from '@uwdata/flechette';
import * as types from '../stored-types.ts';
import { asBuffer } from './flatbuffer.ts';

/** Under these options flechette gives integers, decimals and timestamps as they are stored. */
export const AS_STORED = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };

const MONTH_DAY_NANO_BYTES = 16;

const INTERVALS: Record<number, types.StoredType> = {
  [IntervalUnit.YEAR_MONTH]: types.PLAIN,
  [IntervalUnit.DAY_TIME]: types.intervalType(([days, time]: Int32Array) => [0, days, BigInt(time) * 1_000_000n]),
  [IntervalUnit.MONTH_DAY_NANO]: types.intervalType((stored: Uint8Array) => {
    const bytes = asBuffer(stored);
    return [bytes.readInt32LE(0), bytes.readInt32LE(4), bytes.readBigInt64LE(8)];
  }),
};

const EXTENSIONS = new Map<string | undefined, types.StoredType>([
  ['arrow.uuid', types.UUID],
  ['arrow.bool8', { decode: Boolean }],
]);

/** Has a batch give its intervals as bytes, since flechette fails on more than 104 days of nanoseconds. */
export function keepIntervalsExact(batch: Batch<unknown>): void {
  const { type, values, children = [] } = batch;
  children.forEach(keepIntervalsExact);
  if (type.typeId !== Type.Interval || type.unit !== IntervalUnit.MONTH_DAY_NANO) return;
  batch.value = (row) => values.subarray(row * MONTH_DAY_NANO_BYTES, (row + 1) * MONTH_DAY_NANO_BYTES);
}

function meaningOf(type: DataType): types.StoredType {
  switch (type.typeId) {
    case Type.Decimal:
      return types.decimalType(type.scale);
    case Type.Date:
      return types.dayType(1);
    case Type.Timestamp:
      return types.timestampType(1000 ** type.unit, Boolean(type.timezone));
    case Type.Time:
      return types.clockType('time', 1000 ** type.unit);
    case Type.Duration:
      return types.clockType('duration', 1000 ** type.unit);
    case Type.Interval:
      return INTERVALS[type.unit];
    case Type.Dictionary:
      return meaningOf(type.dictionary);
    case Type.RunEndEncoded:
      return storedTypeOf(type.children[1]);
    case Type.List:
    case Type.LargeList:
    case Type.FixedSizeList:
    case Type.ListView:
    case Type.LargeListView:
      return types.listType(storedTypeOf(type.children[0]));
    case Type.Struct:
      return types.recordType(type.children.map((field) => [field.name, storedTypeOf(field)]));
    case Type.Map: {
      const [key, value] = (type.children[0].type as { children: Field[] }).children.map(storedTypeOf);
      return types.mapType(key, value);
    }
    case Type.Union: {
      // A value does not say which member it came from, so none of them may need decoding.
      const isPlain = type.children.every((field) => storedTypeOf(field) === types.PLAIN);
      return isPlain ? types.PLAIN : types.unsupportedType('a union with times, decimals or nested values');
    }
    default:
      return types.PLAIN;
  }
}

export const storedTypeOf = ({ type, metadata }: Field): types.StoredType =>
  EXTENSIONS.get(metadata?.get('ARROW:extension:name')) ?? meaningOf(type);
