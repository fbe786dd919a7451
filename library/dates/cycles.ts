import { type ClockFields, daysInMonth } from '../../src/contract/for-kernels.ts';
import type { Scope } from './clock-reading.ts';
import type { Clues } from './date-clues.ts';

export interface Cycle {
  scope: Scope;
  period: number;
  position(clock: ClockFields): number;
  /** Records the reading nearest to a position, and returns how far that is from it. */
  place(position: number, clues: Clues): number;
}

const modulo = (value: number, period: number): number => ((value % period) + period) % period;

/** A cycle of `period` units, each of `steps` whole steps. */
const stepped = (
  scope: Scope,
  period: number,
  steps: number,
  count: (clock: ClockFields) => number,
  record: (count: number, clues: Clues) => void,
): Cycle => ({
  scope,
  period,
  position: (clock) => count(clock) / steps,
  place(position, clues) {
    const nearest = Math.round(position * steps);
    record(modulo(nearest, period * steps), clues);
    return Math.abs(nearest / steps - position);
  },
});

const wholeField = (field: 'hour' | 'minute' | 'second', period: number): Cycle =>
  stepped(
    'time',
    period,
    1,
    (clock) => clock[field],
    (count, clues) => {
      clues[field] = count;
    },
  );

function placeMonthDay(position: number, clues: Clues): number {
  // The last day of a month lies on the whole number that starts the next.
  const start = Math.floor(position - 1 / 62);
  const month = modulo(start - 1, 12) + 1;
  const dayIn = (length: number): number => Math.max(1, Math.min(length, Math.round((position - start) * length)));
  const missIn = (length: number): number => Math.abs(position - start - dayIn(length) / length);
  let length = daysInMonth(clues.year ?? 1, month);
  if (month === 2 && clues.year === undefined) {
    // February's last day has one position in any year, and only the seven-day cycle can tell the 29th.
    clues.isLeapYear = dayIn(29) === 29 ? clues.dayOfSeven === 29 % 7 : missIn(29) < missIn(28);
    if (clues.isLeapYear) length = 29;
  }
  clues.month = month;
  clues.day = dayIn(length);
  return missIn(length);
}

/** From the least telling to the most, which is the order in which their clues are taken. */
export const CYCLES = {
  year: stepped(
    'date',
    10,
    1,
    (clock) => clock.year,
    (count, clues) => Object.assign(clues, { yearInDecade: count }),
  ),
  month: stepped(
    'date',
    12,
    1,
    (clock) => clock.month,
    (count, clues) => Object.assign(clues, { month: count || 12 }),
  ),
  day: stepped(
    'date',
    7,
    1,
    (clock) => clock.day,
    (count, clues) => Object.assign(clues, { dayOfSeven: count }),
  ),
  hour: wholeField('hour', 24),
  minute: wholeField('minute', 60),
  second: wholeField('second', 60),
  monthday: {
    scope: 'date',
    period: 12,
    position: ({ year, month, day }) => month + day / daysInMonth(year, month),
    place: placeMonthDay,
  },
  dayhourminute: stepped(
    'both',
    7,
    1440,
    ({ day, hour, minute }) => day * 1440 + hour * 60 + minute,
    (count, clues) => {
      clues.dayOfSeven = Math.floor(count / 1440);
      clues.hour = Math.floor(count / 60) % 24;
      clues.minute = count % 60;
    },
  ),
  minutesecond: stepped(
    'time',
    60,
    60,
    ({ minute, second }) => minute * 60 + second,
    (count, clues) => {
      clues.minute = Math.floor(count / 60);
      clues.second = count % 60;
    },
  ),
  hourminutesecond: stepped(
    'time',
    24,
    3600,
    ({ hour, minute, second }) => hour * 3600 + minute * 60 + second,
    (count, clues) => {
      clues.hour = Math.floor(count / 3600);
      clues.minute = Math.floor(count / 60) % 60;
      clues.second = count % 60;
    },
  ),
} satisfies Record<string, Cycle>;

export type CycleName = keyof typeof CYCLES;

export const CYCLE_NAMES = Object.keys(CYCLES) as CycleName[];
