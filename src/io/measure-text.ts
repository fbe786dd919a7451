// Times of day, durations and percents as text, for a column or a format that has no type for them.
import { type Column, cellsOf, type Measure } from '../data/columns/column.ts';
import { columnFromCells } from '../data/columns/from-cells.ts';
import { shifted } from '../data/reader/measures.ts';

/** Seconds with no exponent and no zeros at the end. */
const plainSeconds = (seconds: number): string => seconds.toFixed(6).replace(/\.?0+$/, '');

export function timeOfDayText(seconds: number): string {
  const [whole, fraction] = plainSeconds(seconds).split('.');
  const fields = [Number(whole) / 3600, (Number(whole) / 60) % 60, Number(whole) % 60];
  const clock = fields.map((field) => String(Math.floor(field)).padStart(2, '0')).join(':');
  return fraction ? `${clock}.${fraction.padEnd(3, '0')}` : clock;
}

export function measuredText(value: number, { type }: Measure): string {
  if (type === 'percent') return `${shifted(value, 2)}%`;
  return type === 'time' ? timeOfDayText(value) : `${value < 0 ? '-' : ''}PT${plainSeconds(Math.abs(value))}S`;
}

/** A column in which each cell shows its own measure, so that it can stand beside cells of other kinds. */
export function withSpelledMeasure(column: Column): Column {
  const measure = column.kind === 'number' && column.measure;
  if (!measure) return column;
  return columnFromCells(cellsOf(column).map((cell) => (cell === null ? null : measuredText(cell as number, measure))));
}
