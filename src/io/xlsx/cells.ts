import type { Cell, Measure } from '../../data/columns/column.ts';
import { timeOfDayText } from '../measure-text.ts';

export const LAST_ROW = 1_048_576;
export const LAST_COLUMN = 16_384;

const DAY = 86_400_000;
/** 1970-01-01 as a serial day, counted from 1900 and from 1904. */
const SERIAL_1970 = { 1900: 25_569, 1904: 24_107 };
/** 1900-03-01. Earlier serials are a day off, since the format takes 1900 for a leap year. */
const FIRST_TRUE_SERIAL = 61;
const LAST_SERIAL = 2_958_466;

export type Epoch = keyof typeof SERIAL_1970;

const PERCENT: Measure = { type: 'percent' };
const DURATION: Measure = { type: 'duration', ticksPerSecond: 1 / 86_400 };

/** A number that the sheet shows as a percent or as elapsed time. */
export class Amount {
  readonly stored: number;
  readonly measure: Measure;

  constructor(stored: number, measure: Measure) {
    this.stored = stored;
    this.measure = measure;
  }

  /** A sheet counts time in days, and no finer than to the millisecond. */
  get value(): number {
    return this.measure === DURATION ? Math.round(this.stored * DAY) / 1000 : this.stored;
  }
}

export type SheetCell = Cell | Amount;

/** What a number format makes of a number: a date, a time of day, an amount, or that many digits with leading zeros. */
export type NumberStyle = 'date' | 'time' | Measure | number | undefined;

// ssf prints a number in a format, but of the format itself it tells only whether it is some kind of date.
export function numberStyle(id: number, code: string | undefined): NumberStyle {
  if (code === undefined) {
    const within = (first: number, last: number) => id >= first && id <= last;
    if (within(9, 10)) return PERCENT;
    if (id === 46) return DURATION;
    if (within(18, 21) || within(32, 33) || id === 45 || id === 47) return 'time';
    return within(14, 22) || within(27, 36) || within(50, 58) ? 'date' : undefined;
  }
  if (/^00+$/.test(code)) return code.length;
  if (/\[(h+|m+|s+)\]/i.test(code)) return DURATION;
  const fields = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, '');
  if (fields.includes('%')) return PERCENT;
  if (/[yd]|mmm/i.test(fields)) return 'date';
  return /[hs]/i.test(fields) ? 'time' : undefined;
}

/** The cell that a number stands for. `clockToDate` puts a clock time in its zone. */
export function styledCell(
  value: number,
  style: NumberStyle,
  epoch: Epoch,
  clockToDate: (time: number) => Date,
): SheetCell {
  if (typeof style === 'object') return new Amount(value, style);
  if (typeof style === 'number')
    return Number.isInteger(value) && value >= 0 ? String(value).padStart(style, '0') : value;
  if (style === undefined || !(Math.abs(value) < LAST_SERIAL)) return value;
  if (style === 'time' && value >= 0 && value < 1) return timeOfDayText((Math.round(value * DAY) % DAY) / 1000);
  const serial = epoch === 1900 && value >= 1 && value < FIRST_TRUE_SERIAL - 1 ? value + 1 : value;
  return clockToDate(Math.round((serial - SERIAL_1970[epoch]) * DAY));
}

/** A date as a serial day from 1900, if a spreadsheet can show it. */
export function serialOf(date: Date): number | undefined {
  const serial = date.getTime() / DAY + SERIAL_1970[1900];
  return serial >= FIRST_TRUE_SERIAL && serial < LAST_SERIAL ? serial : undefined;
}

/** The position, from 0, of the column in a reference such as `AB12`. */
export function columnPosition(reference: string): number {
  let number = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) number = 26 * number + (reference.charCodeAt(i) & 31);
  return number - 1;
}

export const columnLetters = (position: number): string =>
  (position >= 26 ? columnLetters(Math.floor(position / 26) - 1) : '') + String.fromCharCode(65 + (position % 26));

/** Characters that XML cannot hold are spelled as in `_x000D_`. */
export const unescapeText = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));

export const escapeText = (text: string): string =>
  text
    .replace(/_(?=x[\da-f]{4}_)|[^\P{Cc}\t\n]|[\ufffe\uffff]/giu, (character) => {
      return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
    })
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
