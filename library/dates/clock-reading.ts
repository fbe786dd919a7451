import { ClockFields, type DateColumn, is, mapNumbers, type NumberColumn } from '../../src/contract/for-kernels.ts';

/** One number from each date's clock and calendar. Gaps stay gaps. */
export function readClocks(column: DateColumn, read: (clock: ClockFields) => number): NumberColumn {
  const clock = new ClockFields();
  return mapNumbers(column, (time) => read(clock.set(time)));
}

/** Whether a reading differs between any two dates. */
export function varies({ values }: DateColumn, read: (clock: ClockFields) => number): boolean {
  const clock = new ClockFields();
  let first: number | undefined;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i]) || (i > 0 && values[i] === values[i - 1])) continue;
    const reading = read(clock.set(values[i]));
    first ??= reading;
    if (reading !== first) return true;
  }
  return false;
}

/** What every part of a date keeps from training, to supply the fields that its outputs do not tell. */
export interface Anchor {
  /** A training date. */
  example: number;
  isOneYear: boolean;
}

export const anchorTypes = { example: is.number(), isOneYear: is.boolean };

export const anchorOf = (column: DateColumn): Anchor => ({
  example: column.values.find((time) => !Number.isNaN(time)) ?? 0,
  isOneYear: !varies(column, (clock) => clock.year),
});
