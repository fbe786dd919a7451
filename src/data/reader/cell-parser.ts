// One cell as a number or a clock time, from that cell and the saved reader alone.
import { oncePer } from '../../base/json.ts';
import type { Cell } from '../columns/column.ts';
import { levelText, plainNumber } from '../columns/convert.ts';
import { DAY, midnightOn } from './calendar.ts';
import { readSeconds, toNanosecond } from './clock.ts';
import { digitsOfLoneNumber, readDateDigits } from './date-digits.ts';
import { dateParser, statesOrder, toClockTime } from './date-format.ts';
import { numberParser, withoutBound } from './number-format.ts';
import type { DateReader, NumberReader } from './reader-format.ts';

/** What must be said of a cell that is not written as in training. The last two leave it a gap. */
export type Remark = 'BOUND_CELL' | 'OTHER_CONVENTION' | 'AMBIGUOUS_NUMBER' | 'AMBIGUOUS_DATE';

/** Gives a finite number or `NaN`, and tells `remark` if there is something to say. */
export type CellParser = (cell: Cell, remark?: (remark: Remark) => void) => number;

/** The farthest that a `Date` reaches from 1970. */
export const FARTHEST_TIME = 8.64e15;

/** The value of a text under two conventions, unless they disagree. */
function onlyReading(first: number, second: number, doubt: Remark, remark?: (remark: Remark) => void): number {
  if (Number.isNaN(first) && Number.isNaN(second)) return Number.NaN;
  const disagree = Math.abs(first - second) > 0;
  remark?.(disagree ? doubt : 'OTHER_CONVENTION');
  return disagree ? Number.NaN : Number.isNaN(first) ? second : first;
}

const byPoint = numberParser({ decimal: '.' });
const byComma = numberParser({ decimal: ',' });

function numberCellParser({ format, clock, storage, version }: NumberReader): CellParser {
  const parseNumber = numberParser(format);
  const inSeconds = (amount: number): number => (clock?.unit ? toNanosecond(amount * clock.unit) : amount);
  const parseText = (text: string): number => {
    const value = parseNumber(text);
    return clock && Number.isNaN(value) ? readSeconds(text, clock.countsMinutes) : inSeconds(value);
  };
  const parseOddText = (text: string, remark?: (remark: Remark) => void): number => {
    if (version !== 1) {
      if (/^(?:true|false)$/i.test(text)) return Number(/^t/i.test(text));
      const bound = parseText(withoutBound(text) ?? '');
      if (!Number.isNaN(bound)) {
        remark?.('BOUND_CELL');
        return bound;
      }
    }
    // Plain numbers in training said nothing of which mark is the decimal one.
    return format || clock ? Number.NaN : onlyReading(byPoint(text), byComma(text), 'AMBIGUOUS_NUMBER', remark);
  };
  return (cell, remark) => {
    if (cell instanceof Date && storage !== 'date') return Number.NaN;
    let value = typeof cell === 'string' ? parseText(cell) : inSeconds(Number(cell));
    if (Number.isNaN(value) && typeof cell === 'string') value = parseOddText(cell, remark);
    return Number.isFinite(value) ? value : Number.NaN;
  };
}

const [FIRST_RECENT, END_OF_RECENT] = [midnightOn(1980, 1, 1), midnightOn(2100, 1, 1)];
const isRecent = (time: number): boolean => time >= FIRST_RECENT && time < END_OF_RECENT;

function dateCellParser({ format, zone, storage, version, digits, firstYear, dayFirst }: DateReader): CellParser {
  const parse = dateParser(format, zone, dayFirst);
  const [byDay, byMonth] = [true, false].map((order) => dateParser(format, zone, order));
  const knowsOrder = dayFirst !== undefined || statesOrder(format);
  const countsMilliseconds = version === 1 && (storage === 'number' || storage === 'bigint');
  const parseNumber = (value: number, remark?: (remark: Remark) => void): number => {
    const time = digits ? readDateDigits(value, digits, zone, firstYear) : Number.NaN;
    const own = version !== 1 && !isRecent(time) && digitsOfLoneNumber(value);
    if (!own || own === digits) return time;
    const other = readDateDigits(value, own, zone);
    // Seconds that are read as milliseconds fall in early 1970. So do some birthdays, but those are whole days.
    if (!Number.isNaN(time) && (!isRecent(other) || time % DAY === 0)) return time;
    // Milliseconds are how JavaScript and pandas' JSON write a date, so they are no guess.
    if (own !== 'milliseconds') remark?.('OTHER_CONVENTION');
    return other;
  };
  return (cell, remark) => {
    const instant = cell instanceof Date || countsMilliseconds ? plainNumber(cell) : Number.NaN;
    if (Math.abs(instant) <= FARTHEST_TIME) return toClockTime(instant, zone);
    if (typeof cell === 'number') return parseNumber(cell, remark);
    const text = levelText(cell);
    const time = parse(text);
    if (!Number.isNaN(time)) return time;
    const value = plainNumber(text);
    if (!Number.isNaN(value)) return parseNumber(value, remark);
    return knowsOrder ? Number.NaN : onlyReading(byDay(text), byMonth(text), 'AMBIGUOUS_DATE', remark);
  };
}

export const cellParser = oncePer(
  (reader: NumberReader | DateReader): CellParser =>
    reader.type === 'number' ? numberCellParser(reader) : dateCellParser(reader),
);
