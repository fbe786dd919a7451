import { type ClockFields, daysInMonth } from '../../src/contract/for-kernels.ts';
import { type Clock, type Expr, isAmong } from '../../src/contract/lowering.ts';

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
  // The digits of a key are the era, the month, the day and the weekday.
  const keys = Array.from({ length: years.length * 13 * 32 * 7 }, (_, key) => key).filter((key) => {
    const [days, months] = [Math.floor(key / 7), Math.floor(key / (7 * 32))];
    const fields = { year: years[Math.floor(months / 13)], month: months % 13, day: days % 32, weekday: key % 7 };
    return isFederalHoliday(fields as ClockFields);
  });
  return isAmong(era.times(13).plus(month).times(32).plus(day).times(7).plus(weekday), keys);
}
