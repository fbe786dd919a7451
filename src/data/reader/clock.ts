// Times of day and durations, as seconds.

/** How a column writes its times of day or its durations. */
export interface ClockFormat {
  type: 'time' | 'duration';
  /**
   * How an inversion spells the seconds: `{D} days {HH}:{mm}:{ss}`. The largest field takes all that the others leave,
   * a part in square brackets is left out where its field is zero, and `{p}` is the s of a plural.
   * Absent if training held no text.
   */
  pattern?: string;
  /** Set where `45:12` is minutes and seconds, not hours and minutes. */
  countsMinutes?: boolean;
  /** The seconds that a bare number stands for, where training wrote one unit throughout. It is otherwise 1. */
  unit?: number;
}

/** The units of a duration: the field of a pattern, its seconds, and the words for it. */
export const TIME_UNITS: readonly (readonly [field: string, seconds: number, words: RegExp])[] = [
  ['W', 604_800, /^(?:w|wks?|weeks?)$/],
  ['D', 86_400, /^(?:d|days?)$/],
  ['H', 3600, /^(?:h|hrs?|hours?)$/],
  ['m', 60, /^(?:m|mins?|minutes?)$/],
  ['s', 1, /^(?:s|secs?|seconds?)$/],
  ['L', 0.001, /^(?:ms|msecs?|milliseconds?)$/],
];

/** A lone capital is no unit of time: `3D` is not three days. */
export const timeUnitOf = (word: string): (typeof TIME_UNITS)[number] | undefined =>
  TIME_UNITS.find(([, , words]) => words.test(word.length > 1 ? word.toLowerCase() : word));

const AMOUNT = '(\\d+(?:[.,]\\d+)?)';
export const ISO_DURATION = new RegExp(
  `^P(?=.)(?:${AMOUNT}W)?(?:${AMOUNT}D)?(?:T(?=.)(?:${AMOUNT}H)?(?:${AMOUNT}M)?(?:${AMOUNT}S)?)?$`,
);
const BARE_NUMBER = /^[-\d.]*$/;
export const CLOCK =
  /^(?:(?<days>\d+)(?<afterDays> ?d(?:ays?)?,? \+?|\.(?=\d\d:\d\d:)))?(?<first>\d+)(?:(?<mark>[:h])(?<second>[0-5]\d)(?::(?<third>[0-5]\d))?(?<fraction>[.,]\d+)?|(?= ?[ap]))(?:(?<beforeHalf>\s?)(?<half>[ap]m|[ap]\.m\.))?(?<offset>Z|(?<=:\d\d:[\d.]+)[+-]\d\d(?::?\d\d)?)?$/i;
/** As Spark writes a duration in CSV and JSON: `INTERVAL '3 13:01:00' DAY TO SECOND`. */
export const SQL_INTERVAL = /^INTERVAL '(-?)(\d+(?:[ :]\d+){0,3}(?:\.\d+)?)' (DAY|HOUR|MINUTE|SECOND)(?: TO [A-Z]+)?$/;
/** One amount with its unit, and what parts it from the next. */
export const DURATION_PART = /(\d+(?:\.\d+)?)( ?)([a-z]+)\.?(,? (?:and )?|(?=\d)|$)/giy;

const LONGEST = 64;

const decimal = (text = '0'): number => Number(text.replace(',', '.'));

function readClock(groups: Partial<Record<string, string>>, sign: number, countsMinutes?: boolean): number {
  const { days, afterDays = '', first, mark, second, third, fraction, half } = groups;
  const isShort = mark === ':' && third === undefined && !half && (countsMinutes || fraction);
  let [hours, minutes, seconds] = (isShort ? ['0', first, second] : [first, second, third]).map(decimal);
  if (half) hours = hours > 12 ? Number.NaN : (hours % 12) + (/p/i.test(half) ? 12 : 0);
  const time = hours * 3600 + minutes * 60 + seconds + decimal(fraction);
  // Python and pandas write an hour less than nothing as `-1 day, 23:00:00`.
  return sign * decimal(days) * 86_400 + (afterDays.includes(' ') ? time : sign * time);
}

function readWords(text: string): number {
  let seconds = 0;
  let length = 0;
  for (const [part, amount, , word] of text.matchAll(DURATION_PART)) {
    seconds += Number(amount) * (timeUnitOf(word)?.[1] ?? Number.NaN);
    length += part.length;
  }
  return length > 0 && length === text.length ? seconds : Number.NaN;
}

function readSqlInterval([, minus, fields, firstUnit]: RegExpExecArray): number {
  const units = TIME_UNITS.slice(
    TIME_UNITS.findIndex(([, , words]) => words.test(firstUnit.toLowerCase())),
    -1,
  );
  const seconds = fields.split(/[ :]/).reduce((sum, field, at) => sum + Number(field) * units[at]?.[1], 0);
  return minus ? -seconds : seconds;
}

/** Rounding to the nanosecond gives every spelling of one value the same number. */
export const toNanosecond = (seconds: number): number =>
  Number.isInteger(seconds) ? seconds + 0 : Number(seconds.toFixed(9));

/** The seconds of a time of day or a duration in any spelling, or `NaN`. */
export function readSeconds(cell: string, countsMinutes?: boolean): number {
  if (cell.length > LONGEST || BARE_NUMBER.test(cell)) return Number.NaN;
  const sign = cell.trim()[0] === '-' ? -1 : 1;
  const text = cell.trim().replace(/^-/, '');
  const groups = CLOCK.exec(text)?.groups;
  if (groups) return toNanosecond(readClock(groups, sign, countsMinutes));
  const interval = SQL_INTERVAL.exec(text);
  if (interval) return toNanosecond(sign * readSqlInterval(interval));
  const amounts = ISO_DURATION.exec(text)?.slice(1);
  const seconds = amounts?.reduce((sum, amount, at) => sum + decimal(amount) * TIME_UNITS[at][1], 0);
  return toNanosecond(sign * (seconds ?? readWords(text)));
}

const FIELD = /\{(\w+)\}/g;

/** Spells seconds by a pattern. `{h}` and `{AM}` are of a clock of twelve hours, and `{SSS}` is a fraction. */
export function writeSeconds(seconds: number, pattern: string): string {
  const units = TIME_UNITS.filter(([field]) => pattern.replace('{h', '{H').includes(`{${field}`));
  const places = /\{(S+)\}/.exec(pattern)?.[1].length;
  const least = units[units.length - 1][1];
  // A whole number of the least field is written as it is, and a fraction only where the pattern has room for one.
  const step = places ? least / 10 ** places : least;
  const borrowsDay = seconds < 0 && /\{D\} ?d\S* \]?\{H+\}:/.test(pattern);
  let steps = Math.round((borrowsDay ? seconds : Math.abs(seconds)) / step);
  const amounts = new Map<string, number>();
  for (const [field, size] of units) {
    const perUnit = Math.round(size / step);
    amounts.set(field, Math.floor(steps / perUnit));
    steps -= Math.floor(steps / perUnit) * perUnit;
  }
  const hours = amounts.get('H') ?? 0;
  amounts.set('h', hours % 12 || 12).set('S', steps);
  let last = 0;
  const spell = (part: string): string =>
    part.replace(FIELD, (_, field: string) => {
      if (field === 'p') return Math.abs(last) === 1 ? '' : 's';
      last = field[0] === 'S' ? (steps ? 0 : last) : (amounts.get(field[0]) ?? 0);
      if (field === 'A' || field === 'a') return (field === 'A' ? 'AP' : 'ap')[Number(hours % 24 >= 12)];
      return String(amounts.get(field[0])).padStart(field.length, '0');
    });
  const parts = pattern.match(/\[.*?\]/g) ?? [];
  const isShown = (part: string): boolean => /[1-9]/.test(spell(part));
  // Where every field may be left out, the last one stays to write a zero.
  const areAllOptional = !pattern.replace(/\[.*?\]/g, '').includes('{');
  const kept = areAllOptional && !parts.some(isShown) ? parts.slice(-1) : parts.filter(isShown);
  const text = spell(pattern.replace(/\[(.*?)\]/g, (part, inner) => (kept.includes(part) ? inner : '')));
  const tidy = areAllOptional ? text.replace(/\.?0*(?<=\.\d+)(?!\d)/, '').replace(/(?:T|,? (?:and )?)$/, '') : text;
  // pandas marks the hours that follow a negative day with a plus.
  if (borrowsDay) return tidy.replace('days ', 'days +');
  return seconds < 0 ? `-${tidy}` : tidy;
}
