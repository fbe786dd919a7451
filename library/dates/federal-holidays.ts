import { type ClockFields, daysInMonth } from '../../src/contract/for-kernels.ts';
import type { Clock, Expr } from '../../src/contract/lowering.ts';

const [MONDAY, THURSDAY, FRIDAY, SATURDAY] = [0, 3, 4, 5];
const FIRST_KING_DAY = 1986;
const FIRST_JUNETEENTH = 2021;

function isFixedHoliday(year: number, month: number, day: number): boolean {
  if (month === 6) return day === 19 && year >= FIRST_JUNETEENTH;
  // 32 December is the next New Year's Day.
  if (month === 12) return day === 25 || day === 32;
  return (month === 1 && day === 1) || (month === 7 && day === 4) || (month === 11 && day === 11);
}

function isMondayHoliday(year: number, month: number, day: number): boolean {
  const week = Math.ceil(day / 7);
  if (month === 1) return week === 3 && year >= FIRST_KING_DAY;
  if (month === 5) return day + 7 > daysInMonth(year, month);
  return (month === 2 && week === 3) || (month === 9 && week === 1) || (month === 10 && week === 2);
}

/** Whether US federal offices close for a holiday. One that falls on a weekend is kept on the nearest weekday. */
export function isFederalHoliday({ year, month, day, weekday }: ClockFields): boolean {
  if (weekday >= SATURDAY) return false;
  if (isFixedHoliday(year, month, day)) return true;
  if (weekday === FRIDAY) return isFixedHoliday(year, month, day + 1);
  if (weekday === MONDAY) return isFixedHoliday(year, month, day - 1) || isMondayHoliday(year, month, day);
  return weekday === THURSDAY && month === 11 && Math.ceil(day / 7) === 4;
}

/** `isFederalHoliday` as a formula. The year matters only as far as it says which holidays there were yet. */
export function federalHolidayFormula({ year, month, day, weekday }: Clock): Expr {
  const years = [FIRST_KING_DAY - 1, FIRST_KING_DAY, FIRST_JUNETEENTH];
  const era = year.atLeast(FIRST_JUNETEENTH).choose(2, year.atLeast(FIRST_KING_DAY).asNumber());
  const bits = Array.from({ length: 7 * years.length }, (_, bit) => 2 ** bit);
  // Each day of each month has a bit for every weekday of every era.
  const masks = Array.from({ length: 12 * 31 }, (_, at) => {
    const date = { month: Math.floor(at / 31) + 1, day: (at % 31) + 1 };
    const isSet = (bit: number): boolean =>
      isFederalHoliday({ ...date, year: years[Math.floor(bit / 7)], weekday: bit % 7 } as ClockFields);
    return bits.reduce((mask, value, bit) => mask + (isSet(bit) ? value : 0), 0);
  });
  const mask = month.times(31).plus(day).minus(32).pick(masks);
  return mask.over(era.times(7).plus(weekday).pick(bits)).floor().modulo(2).equals(1);
}
