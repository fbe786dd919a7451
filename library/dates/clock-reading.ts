import {
  ClockFields,
  DAY,
  type DateColumn,
  is,
  mapNumbers,
  type NumberColumn,
  numberColumn,
} from '../../src/contract/for-kernels.ts';

/** What a reading depends on: the date alone, the whole seconds since midnight alone, or both. */
export type Scope = 'date' | 'time' | 'both';

export const FIELD_SCOPES = {
  year: 'date',
  month: 'date',
  day: 'date',
  weekday: 'date',
  hour: 'time',
  minute: 'time',
  second: 'time',
} as const;

/** There is a slot for each second of a day, or for each day of 358 years. */
const SLOTS = 2 ** 17;
const FEWEST_ROWS_TO_REMEMBER = 10_000;
const NO_KEY = -(2 ** 31);

/** One number from each date's clock and calendar. Gaps stay gaps. */
export function readClocks(column: DateColumn, scope: Scope, read: (clock: ClockFields) => number): NumberColumn {
  const clock = new ClockFields();
  const readAt = (time: number): number => read(clock.set(time));
  const isWorthRemembering = scope !== 'both' && column.values.length >= FEWEST_ROWS_TO_REMEMBER;
  return isWorthRemembering
    ? numberColumn(remembering(column.values, scope === 'date', readAt))
    : mapNumbers(column, readAt);
}

/** Even where no instant repeats, days and seconds of the day do, so each of those is read once. */
function remembering(times: Float64Array, byDay: boolean, readAt: (time: number) => number): Float64Array {
  const readings = new Float64Array(times.length);
  const keys = new Int32Array(SLOTS).fill(NO_KEY);
  const remembered = new Float64Array(SLOTS);
  for (let i = 0; i < times.length; i++) {
    const time = times[i];
    if (Number.isNaN(time)) {
      readings[i] = Number.NaN;
      continue;
    }
    const days = Math.floor(time / DAY);
    const key = (byDay ? days : (time - days * DAY) / 1000) | 0;
    const slot = key & (SLOTS - 1);
    if (keys[slot] !== key) {
      keys[slot] = key;
      remembered[slot] = readAt(time);
    }
    readings[i] = remembered[slot];
  }
  return readings;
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
