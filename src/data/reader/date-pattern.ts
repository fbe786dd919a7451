// A pattern spells a date with fields in braces: `{DD}/{MM}/{YYYY} {h}:{mm} {AM}`. A doubled letter is padded.
import { ClockFields, DAY, dayNumber, HOUR, MINUTE, midnightOn, timeOfDay, weekdayOf } from './calendar.ts';
import { readOffset } from './iso-date.ts';
import { isTimeZone, toClockTime, toInstant } from './time-zone.ts';

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

/** Two-digit years stand for this year and the 99 after it, as in POSIX, unless a format says otherwise. */
export const USUAL_FIRST_YEAR = 1969;

export const yearOfTwoDigits = (digits: number, firstYear = USUAL_FIRST_YEAR): number =>
  firstYear + ((digits + 100 - (firstYear % 100)) % 100);

/** The names of zones, with their hours from UTC. `CST` is as in mail, and `IST` is left out for its three meanings. */
const NAMED_OFFSETS = new Map(
  Object.entries({
    ...{ UTC: 0, GMT: 0, EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7 },
    ...{ AKST: -9, AKDT: -8, HST: -10, BRT: -3, WET: 0, WEST: 1, BST: 1, CET: 1, CEST: 2, MEZ: 1, MESZ: 2 },
    ...{ EET: 2, EEST: 3, SAST: 2, MSK: 3, HKT: 8, SGT: 8, JST: 9, KST: 9 },
    ...{ AWST: 8, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13 },
  }),
);

const anyOf = (names: readonly string[]): string => names.flatMap((name) => [name, name.slice(0, 3)]).join('|');

export const MONTH_NAME = `${anyOf(MONTHS)}|Sept`;
export const WEEKDAY_NAME = `${anyOf(WEEKDAYS)}|Tues|Thurs?`;

const MONTH_NUMBERS = new Map(MONTHS.map((name, index) => [name.slice(0, 3).toLowerCase(), index + 1]));

const SECONDS = '(?<second>\\d\\d)(?:(?<point>[.,])(?<fraction>\\d{1,9}))?';

const ZONE_NAME = `${[...NAMED_OFFSETS.keys()].join('|')}|(?<= )[a-z]+(?:/[\\w+-]+){1,2}`;

// JavaScript, Java and Go follow an offset with the name of its zone, which adds nothing.
const OFFSET =
  `(?:(?<beforeOffset> ?(?:GMT|UTC)?)(?<offset>Z|[+-](?:\\d|(?<=[TC].))\\d(?::?\\d\\d)?|${ZONE_NAME})` +
  '(?: \\([^()]+\\)|\\[[\\w/+-]+\\]|(?<=\\d) [a-z]{3,5}(?![a-z]))?)?';

/** The time that may follow any date. Its groups are named, so that a finder can tell how it was spelled. */
export const TIME =
  '(?<beforeTime>T|,?\\s+(?:at |- )?|[:_])(?<hour>\\d\\d?)' +
  `(?:(?<colon>[:.h])(?<minute>\\d\\d)(?:\\k<colon>${SECONDS})?|(?=\\s?[ap]\\.?m))` +
  `(?:(?<beforeHalf>\\s?)(?<half>[ap]m|[ap]\\.m\\.))?${OFFSET}`;

/** The time after a date without marks, as in `20240101T172700Z`. */
export const BASIC_TIME = `(?<beforeTime>[T _])(?<hour>\\d\\d)(?<colon>:?)(?<minute>\\d\\d)(?:\\k<colon>${SECONDS})?${OFFSET}`;

export type Groups = Partial<Record<string, string>>;

export function offsetOf(text: string): number {
  const hours = NAMED_OFFSETS.get(text.toUpperCase());
  return hours === undefined ? readOffset(text.replace(/^(.)(?=\d(?:\D|\d\d$|$))/, '$10'), 0) : hours * HOUR;
}

export const namesZone = (offset: string): boolean => offset.includes('/');

function readTime({ hour, minute = '0', second = '0', fraction = '', half }: Groups): number {
  if (hour === undefined) return 0;
  let hours = Number(hour);
  if (hours === 24 && !half && Number(minute + second + fraction) === 0) return DAY;
  if (half) hours = hours > 12 ? Number.NaN : (hours % 12) + (half[0].toLowerCase() === 'p' ? 12 : 0);
  // Clock times have no leap second, so it is taken for the second before.
  const seconds = second === '60' && minute === '59' ? 59 : Number(second);
  return timeOfDay(hours, Number(minute), seconds) + Number(fraction.slice(0, 3).padEnd(3, '0'));
}

/** The Monday of an ISO week. The first week is the one with 4 January in it. */
function mondayOf(year: number, week: number): number {
  const fourth = dayNumber(year, 1, 4);
  return week >= 1 && week <= 53 ? (fourth - weekdayOf(fourth) + 7 * (week - 1)) * DAY : Number.NaN;
}

function readDate({ year = '', month = '1', day = '1', quarter, week }: Groups, firstYear: number): number {
  const fullYear = year.length > 2 ? Number(year) : yearOfTwoDigits(Number(year), firstYear);
  if (week) return mondayOf(fullYear, Number(week));
  const monthNumber = month.length > 2 ? MONTH_NUMBERS.get(month.slice(0, 3).toLowerCase()) : Number(month);
  return midnightOn(fullYear, quarter ? 3 * Number(quarter) - 2 : (monthNumber ?? 0), Number(day));
}

/** The clock time in `zone` that the groups of a match stand for, or `NaN`. */
export function readGroups(groups: Groups, zone: string, firstYear = USUAL_FIRST_YEAR): number {
  const time = readDate(groups, firstYear) + readTime(groups);
  const { offset } = groups;
  if (!offset) return time;
  if (!namesZone(offset)) return toClockTime(time - offsetOf(offset), zone);
  return isTimeZone(offset) ? toClockTime(toInstant(time, offset), zone) : Number.NaN;
}

const pad = (value: number, width: number): string => String(value).padStart(width, '0');

function spellName(name: string, field: string): string {
  const spelled = /^(month|weekday)$/i.test(field) ? name : name.slice(0, 3);
  if (field === field.toUpperCase()) return spelled.toUpperCase();
  return field === field.toLowerCase() ? spelled.toLowerCase() : spelled;
}

function spellOffset(offset: number, field: string): string {
  const minutes = Math.abs(offset) / MINUTE;
  const hours = (offset < 0 ? '-' : '+') + pad(Math.floor(minutes / 60), 2);
  if (field === '+hh' && minutes % 60 === 0) return hours;
  return hours + (field === '+hhmm' ? '' : ':') + pad(minutes % 60, 2);
}

const ordinalEnding = (day: number): string => (day < 11 || day > 13 ? ['st', 'nd', 'rd'][(day % 10) - 1] : '') || 'th';

function spellField(field: string, clock: ClockFields, offset: number): string {
  const width = field.length;
  if (/^mon/i.test(field)) return spellName(MONTHS[clock.month - 1], field);
  if (/^w/i.test(field)) return spellName(WEEKDAYS[clock.weekday], field);
  const half = clock.hour < 12 ? 'a' : 'p';
  switch (field[0]) {
    case 'Y':
      return pad(width === 2 ? clock.year % 100 : clock.year, width);
    case 'M':
      return pad(clock.month, width);
    case 'D':
      return pad(clock.day, width);
    case 'Q':
      return String(Math.ceil(clock.month / 3));
    case 'G':
    case 'V': {
      // A week belongs to the year of its Thursday.
      const { year, days } = new ClockFields().set((clock.days + 3 - clock.weekday) * DAY);
      return pad(field[0] === 'G' ? year : Math.floor((days - dayNumber(year, 1, 1)) / 7) + 1, width);
    }
    case '_':
      return String(clock.day).padStart(2);
    case 't':
      return ordinalEnding(clock.day);
    case 'H':
      return pad(clock.hour, width);
    case 'h':
      return pad(clock.hour % 12 || 12, width);
    case 'm':
      return pad(clock.minute, width);
    case 's':
      return pad(clock.second, width);
    case 'S':
      return pad(clock.millisecond, 3).padEnd(width, '0').slice(0, width);
    case 'a':
      return half + field.slice(1);
    case 'A':
      return half.toUpperCase() + field.slice(1);
    default:
      return spellOffset(offset, field);
  }
}

/**
 * Spells a clock time of `zone`. A pattern that shows an offset is given one: a fixed number of minutes from UTC,
 * or `'zone'` for that of `zone` at the time.
 */
export function writePattern(pattern: string, clockTime: number, zone: string, minutes?: number | 'zone'): string {
  const instant = minutes === undefined ? clockTime : toInstant(clockTime, zone);
  const offset = (minutes === 'zone' ? Math.round((clockTime - instant) / MINUTE) : (minutes ?? 0)) * MINUTE;
  const clock = new ClockFields().set(instant + offset);
  return pattern.replace(/\{([^}]+)\}/g, (_, field) => spellField(field, clock, offset));
}
