import { type Column, numberColumn } from '../columns/column.ts';
import { mapNumbers } from '../columns/map.ts';
import type { Reader } from './reader-format.ts';

/** Moves the decimal point, where multiplying would make 7.000000000000001 of 0.07. */
export function shifted(value: number, places: number): number {
  const [digits, exponent = 0] = String(value).split('e');
  return Number(`${digits}e${Number(exponent) + places}`);
}

/** Typed times, durations and percents in the unit that the reader was fitted on. */
export function inReadersUnit(column: Column, reader: Reader): Column {
  if (column.kind !== 'number' || !column.measure) return column;
  const { type, ticksPerSecond } = column.measure;
  if (type === 'percent') {
    const format = reader.type === 'number' ? reader.format : undefined;
    return format?.unit === '%' && !format.isFraction ? mapNumbers(column, (share) => shifted(share, 2)) : column;
  }
  if (reader.version !== 1) return column;
  if (ticksPerSecond === undefined) return numberColumn(column.values);
  // A spreadsheet counts in days, which are not whole.
  return mapNumbers(column, (seconds) =>
    ticksPerSecond < 1 ? seconds / Math.round(1 / ticksPerSecond) : Math.round(seconds * ticksPerSecond),
  );
}
