// Dates that are written as one number.
import { ClockFields, DAY, dayNumber, isLeapYear, midnightOn, timeOfDay } from './calendar.ts';
import { yearOfTwoDigits } from './date-pattern.ts';
import { toClockTime, toInstant } from './time-zone.ts';

/** The orders of a calendar's fields, likeliest first. `jjj` is the day of the year. */
export const DIGIT_ORDERS = [
  'YYYYMMDD',
  'YYYYMMDDhhmmss',
  'YYYYMMDDhhmm',
  'YYYYMM',
  'YYYY',
  'MMDDYYYY',
  'DDMMYYYY',
  'YYYYMMDDhh',
  'YYYYMMDDhhmmssSSS',
  'YYMMDD',
  'YYYYjjj',
] as const;

/** The milliseconds in each unit that counts from 1970. A spreadsheet's days count from the end of 1899. */
const EPOCH_UNITS = {
  seconds: 1000,
  milliseconds: 1,
  microseconds: 1e-3,
  nanoseconds: 1e-6,
  days: DAY,
  spreadsheet: DAY,
};
const SPREADSHEET_1970 = 25_569;

type EpochUnit = keyof typeof EPOCH_UNITS;
export type DateDigits = (typeof DIGIT_ORDERS)[number] | EpochUnit;
export const DATE_DIGITS = [...DIGIT_ORDERS, ...Object.keys(EPOCH_UNITS)] as DateDigits[];

export const isEpoch = (digits: DateDigits): digits is EpochUnit => digits in EPOCH_UNITS;

const FIRST_TIME = midnightOn(1, 1, 1);
const END_OF_TIME = midnightOn(9999, 12, 31) + DAY;

/** The clock time in `zone` that a number stands for, or `NaN`. */
export function readDateDigits(value: number, digits: DateDigits, zone: string, firstYear?: number): number {
  if (isEpoch(digits)) {
    const unit = EPOCH_UNITS[digits];
    const exact = (digits === 'spreadsheet' ? value - SPREADSHEET_1970 : value) * unit;
    // Finer times are cut to the millisecond, as text is, once the error of the product is out of the way.
    const time = unit < 1 ? Math.floor(exact + 0.0005) : Math.round(exact);
    if (!(time >= FIRST_TIME && time < END_OF_TIME)) return Number.NaN;
    return unit === DAY ? time : toClockTime(time, zone);
  }
  const text = String(value).padStart(digits.startsWith('YYYY') ? 0 : digits.length, '0');
  if (text.length !== digits.length || /\D/.test(text)) return Number.NaN;
  const field = (name: string, absent = 0): number =>
    digits.includes(name) ? Number(text.slice(digits.indexOf(name)).slice(0, name.length)) : absent;
  const year = field('YYYY', yearOfTwoDigits(field('YY'), firstYear));
  const daysPast = field('jjj', 1) - 1;
  if (daysPast < 0 || daysPast >= (isLeapYear(year) ? 366 : 365)) return Number.NaN;
  const midnight = midnightOn(year, field('MM', 1), field('DD', 1)) + daysPast * DAY;
  return midnight + timeOfDay(field('hh'), field('mm'), field('ss')) + field('SSS');
}

/** The inverse of `readDateDigits`, as text. */
export function writeDateDigits(clockTime: number, digits: DateDigits, zone: string): string {
  if (isEpoch(digits)) {
    const unit = EPOCH_UNITS[digits];
    if (unit === DAY) return String(clockTime / DAY + (digits === 'spreadsheet' ? SPREADSHEET_1970 : 0));
    const instant = Math.round(toInstant(clockTime, zone));
    return String(unit < 1 ? BigInt(instant) * BigInt(Math.round(1 / unit)) : instant / unit);
  }
  const {
    year: Y,
    month: M,
    day: D,
    hour: h,
    minute: m,
    second: s,
    millisecond: S,
    days,
  } = new ClockFields().set(clockTime);
  const fields: Record<string, number> = { Y, M, D, h, m, s, S, j: days - dayNumber(Y, 1, 0) };
  return digits.replace(/(.)\1*/g, (field, letter) =>
    String(fields[letter]).padStart(field.length, '0').slice(-field.length),
  );
}

/** Whether a calendar's digits give a date from 1700 to 2199. Any number of four digits would be some year. */
export function isLikelyDate(value: number, order: (typeof DIGIT_ORDERS)[number]): boolean {
  const time = readDateDigits(value, order, 'UTC');
  // Ten digits that begin with 17 or 18 are far more often seconds since 1970.
  return time >= midnightOn(order === 'YYYYMMDDhh' ? 1950 : 1700, 1, 1) && time < midnightOn(2200, 1, 1);
}

/** What a number can be by its own size, with no column to tell. A small one could be anything. */
export function digitsOfLoneNumber(value: number): DateDigits | undefined {
  const order = (['YYYYMMDD', 'YYYYMMDDhhmmss'] as const).find((each) => isLikelyDate(value, each));
  const size = Math.abs(value);
  if (order || !(size >= 1e8)) return order;
  if (size < 1e10) return 'seconds';
  return size < 3e14 ? 'milliseconds' : size < 3e17 ? 'microseconds' : 'nanoseconds';
}
