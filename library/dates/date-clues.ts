import {
  ClockFields,
  DAY,
  dayNumber,
  daysInMonth,
  isLeapYear,
  timeOfDay,
  weekdayOf,
} from '../../src/contract/for-kernels.ts';
import type { Anchor } from './clock-reading.ts';

/** What one row's outputs tell of its date. Each field is whole, and within its range. */
export interface Clues {
  year?: number;
  month?: number;
  day?: number;
  hour?: number;
  minute?: number;
  second?: number;
  yearInDecade?: number;
  /** The day of the month, modulo 7. */
  dayOfSeven?: number;
  isLeapYear?: boolean;
  weekday?: number;
  isWorkday?: boolean;
  isHoliday?: boolean;
  isBusinessHour?: boolean;
  /** True if an output stands for nothing. */
  isImpossible?: boolean;
}

/** The definitions that the steps bring to `isHoliday` and `isBusinessHour`. */
export interface Rules {
  isHoliday?: (days: number) => boolean;
  isBusinessHour?: (hour: number) => boolean;
}

/** Weekdays and leap years repeat after this many years. */
const SOLAR_CYCLE = 28;

/** The known value alone, or else each of `count` values from `first`, starting at the preferred one. */
const candidates = (known: number | undefined, preferred: number, first: number, count: number): number[] =>
  known === undefined ? Array.from({ length: count }, (_, i) => first + ((preferred - first + i) % count)) : [known];

const agrees = <T>(clue: T | undefined, actual: T): boolean => clue === undefined || clue === actual;

/** Finds dates that fit clues, and takes whatever the clues leave open from a training date. */
export class DateFinder {
  readonly #example: ClockFields;
  readonly #isOneYear: boolean;
  readonly #rules: Rules;
  readonly #nearbyYears: number[];
  readonly #searched = new Map<string, number>();

  constructor({ example, isOneYear }: Anchor, rules: Rules) {
    this.#example = new ClockFields().set(example);
    this.#isOneYear = isOneYear;
    this.#rules = rules;
    const stepsAway = (i: number): number => (i % 2 ? (i + 1) / 2 : -i / 2);
    this.#nearbyYears = Array.from({ length: 2 * SOLAR_CYCLE }, (_, i) => this.#example.year + stepsAway(i));
  }

  find(clues: Clues): number {
    if (clues.isImpossible) return Number.NaN;
    const { minute = this.#example.minute, second = this.#example.second } = clues;
    return this.#days(clues) * DAY + timeOfDay(this.#hour(clues), minute, second);
  }

  #hour({ hour, isBusinessHour }: Clues): number {
    if (hour !== undefined || isBusinessHour === undefined) return hour ?? this.#example.hour;
    const hours = candidates(hour, this.#example.hour, 0, 24);
    return hours.find((each) => this.#rules.isBusinessHour?.(each) === isBusinessHour) ?? hours[0];
  }

  #days(clues: Clues): number {
    const { month, day } = clues;
    // A model's wrong guess at a flag must not move the date out of the only year that training saw.
    const isYearSettled = this.#isOneYear && month !== undefined && day !== undefined;
    const year = clues.year ?? (isYearSettled ? this.#example.year : undefined);
    if (year !== undefined && month !== undefined && day !== undefined) {
      const isFebruaryEnd = clues.isLeapYear === false && day === 28;
      return this.#nearest(year, month, isFebruaryEnd ? 29 : day);
    }

    const { yearInDecade, dayOfSeven, isLeapYear, weekday, isWorkday, isHoliday } = clues;
    const key = [year, month, day, yearInDecade, dayOfSeven, isLeapYear, weekday, isWorkday, isHoliday].join();
    let days = this.#searched.get(key);
    if (days === undefined) {
      days = this.#search(clues) ?? this.#search({ year, month, day }) ?? this.#nearest(year, month, day);
      this.#searched.set(key, days);
    }
    return days;
  }

  #nearest(year = this.#example.year, month = this.#example.month, day = this.#example.day): number {
    return dayNumber(year, month, Math.min(day, daysInMonth(year, month)));
  }

  #search(clues: Clues): number | undefined {
    const months = candidates(clues.month, this.#example.month, 1, 12);
    const days = candidates(clues.day, this.#example.day, 1, 31).filter((day) => agrees(clues.dayOfSeven, day % 7));
    for (const year of clues.year === undefined ? this.#nearbyYears : [clues.year]) {
      if (year < 1 || year > 9999) continue;
      if (!agrees(clues.yearInDecade, year % 10) || !agrees(clues.isLeapYear, isLeapYear(year))) continue;
      for (const month of months) {
        const day = days.find((each) => this.#fits(clues, year, month, each));
        if (day !== undefined) return dayNumber(year, month, day);
      }
    }
    return undefined;
  }

  #fits(clues: Clues, year: number, month: number, day: number): boolean {
    const days = dayNumber(year, month, day);
    return (
      day <= daysInMonth(year, month) &&
      agrees(clues.weekday, weekdayOf(days)) &&
      agrees(clues.isWorkday, weekdayOf(days) < 5) &&
      agrees(clues.isHoliday, this.#rules.isHoliday?.(days))
    );
  }
}
