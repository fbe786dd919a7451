// The proleptic Gregorian calendar in integer arithmetic. Days are counted from 1 January 1970.

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const DAYS_BEFORE_MONTH = MONTH_LENGTHS.map((_, month) => MONTH_LENGTHS.slice(0, month).reduce((a, b) => a + b, 0));
const DAYS_FROM_YEAR_ONE = 719_162;

export const isLeapYear = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

/** Months run from 1 to 12. */
export const daysInMonth = (year: number, month: number): number =>
  month === 2 && isLeapYear(year) ? 29 : MONTH_LENGTHS[month - 1];

function firstDayOf(year: number): number {
  const past = year - 1;
  return 365 * past + (past >> 2) - Math.floor(past / 100) + Math.floor(past / 400) - DAYS_FROM_YEAR_ONE;
}

const daysBefore = (year: number, month: number): number =>
  DAYS_BEFORE_MONTH[month - 1] + (month > 2 && isLeapYear(year) ? 1 : 0);

export const dayNumber = (year: number, month: number, day: number): number =>
  firstDayOf(year) + daysBefore(year, month) + day - 1;

/** Monday is 0 and Sunday is 6. */
export const weekdayOf = (days: number): number => (((days + 3) % 7) + 7) % 7;

/** Midnight on a date of the years 1 to 9999, or `NaN` if there is no such date. */
export function midnightOn(year: number, month: number, day: number): number {
  const exists = year >= 1 && year <= 9999 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
  return exists ? dayNumber(year, month, day) * DAY : Number.NaN;
}

/** Milliseconds since midnight, or `NaN` if no clock shows this time. */
export const timeOfDay = (hour: number, minute: number, second: number): number =>
  hour < 24 && minute < 60 && second < 60 ? hour * HOUR + minute * MINUTE + second * SECOND : Number.NaN;

/** The fields of a clock time. One instance serves a whole loop. */
export class ClockFields {
  year = 1970;
  month = 1;
  day = 1;
  weekday = 3;
  hour = 0;
  minute = 0;
  second = 0;
  millisecond = 0;
  /** Since 1 January 1970. */
  days = 0;

  set(clockTime: number): this {
    const days = Math.floor(clockTime / DAY) | 0;
    if (days !== this.days) this.#setDate(days);
    const time = (clockTime - days * DAY) | 0;
    this.hour = (time / HOUR) | 0;
    this.minute = ((time / MINUTE) | 0) % 60;
    this.second = ((time / SECOND) | 0) % 60;
    this.millisecond = time % SECOND;
    return this;
  }

  #setDate(days: number): void {
    // Both estimates are at most one too low, and never too high.
    let year = Math.floor((days + DAYS_FROM_YEAR_ONE) / 365.2425) + 1;
    if (days >= firstDayOf(year + 1)) year++;
    const dayOfYear = days - firstDayOf(year);
    let month = (dayOfYear >> 5) + 1;
    if (month < 12 && dayOfYear >= daysBefore(year, month + 1)) month++;
    this.days = days;
    this.year = year;
    this.month = month;
    this.day = dayOfYear - daysBefore(year, month) + 1;
    this.weekday = weekdayOf(days);
  }
}
