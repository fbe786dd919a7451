import {
  CLOCK,
  type ClockFormat,
  DURATION_PART,
  ISO_DURATION,
  readSeconds,
  SQL_INTERVAL,
  TIME_UNITS,
  timeUnitOf,
} from './clock.ts';
import type { Groups } from './date-pattern.ts';
import { commonest } from './date-spelling.ts';

const DAY_SECONDS = 86_400;

const fractionField = (places: number, point = '.'): string => (places > 0 ? `${point}{${'S'.repeat(places)}}` : '');

const mostPlaces = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, /[.,](\d+)\D*$/.exec(text)?.[1].length ?? 0), 0);

/** The commonest spelling of a unit, with a field for the plural if the column writes both `day` and `days`. */
function usualWord(words: readonly string[]): string {
  const usual = commonest(words);
  const [, stem, end] = /^(.*?[a-z]{2})s?(\W*)$/i.exec(usual) ?? [];
  return words.includes(`${stem}${end}`) && words.includes(`${stem}s${end}`) ? `${stem}{p}${end}` : usual;
}

/** `45:12` is minutes where it has a fraction, or where no such cell reaches an hour though some pass a day's 24. */
function shortFormCountsMinutes(matches: readonly Groups[]): boolean {
  const short = matches.filter(({ mark, third, half, days }) => mark === ':' && third === undefined && !half && !days);
  if (short.some(({ fraction }) => fraction)) return true;
  return short.some(({ first }) => Number(first) > 24) && short.every(({ first }) => Number(first) < 60);
}

function fromClocks(matches: readonly Groups[], seconds: readonly number[]): ClockFormat {
  const all = (group: string): string[] => matches.flatMap((groups) => groups[group] ?? []);
  const countsMinutes = shortFormCountsMinutes(matches);
  const hasDays = all('days').length > 0;
  const isTime = !countsMinutes && !hasDays && seconds.every((value) => value >= 0 && value <= DAY_SECONDS);
  const half = isTime && 2 * all('half').length > matches.length ? commonest(all('half')) : '';
  const width = commonest(all('first').map((digits) => (Number(digits) < 10 ? `${digits.length}` : undefined)));
  const first = (letter: string): string => `{${letter.repeat(Number(width) || (half ? 1 : 2))}}`;
  const optionalIn = (group: string, part: string): string =>
    part && all(group).length < matches.length ? `[${part}]` : part;
  const hasMinutes = !half || all('second').length > 0;
  const hasThird = all('third').length > 0;
  const fields =
    countsMinutes && !hasThird
      ? `${first('m')}:{ss}`
      : `${first(half ? 'h' : 'H')}${commonest(all('mark')) || ':'}{mm}`;
  const pattern = [
    hasDays ? optionalIn('days', `{D}${usualWord(all('afterDays').map((word) => word.replace('+', '')))}`) : '',
    hasThird ? `${fields}:{ss}` : hasMinutes ? fields : first('h'),
    optionalIn('fraction', fractionField(mostPlaces(all('fraction')), all('fraction')[0]?.[0])),
    half && `${commonest(all('beforeHalf'))}{${half[0] < 'a' ? 'A' : 'a'}}${half.slice(1)}`,
  ].join('');
  return { type: isTime ? 'time' : 'duration', pattern, ...(countsMinutes && { countsMinutes }) };
}

function fromIso(texts: readonly string[], seconds: readonly number[]): ClockFormat {
  const places = seconds.every(Number.isInteger) ? 0 : Math.max(3, mostPlaces(texts));
  const days = texts.some((text) => /[DW]/.test(text)) ? '[{D}D]' : '';
  // pandas writes every field, and Java only those that are not zero.
  const pattern = `P${days}T[{H}H][{m}M][{s}${fractionField(places)}S]`;
  const isFull = texts.every((text) => /DT.*H.*M.*S/.test(text));
  return { type: 'duration', pattern: isFull && places === 0 ? pattern.replace(/[[\]]/g, '') : pattern };
}

function fromWords(texts: readonly string[]): ClockFormat | undefined {
  const parts = texts.flatMap((text) => [...text.matchAll(DURATION_PART)]);
  const used = TIME_UNITS.flatMap((unit) => {
    const own = parts.filter(([, , , word]) => timeUnitOf(word) === unit);
    return own.length > 0 ? { unit, word: usualWord(own.map(([, , space, word]) => space + word)) } : [];
  });
  // With no other unit beside it, `m` is metres or millions.
  if (used.length === 1 && used[0].word.trim() === 'm') return undefined;
  const between = commonest(
    parts.map((part) => (part.index + part[0].length < part.input.length ? part[4] : undefined)),
  );
  const places = Math.min(6, mostPlaces(texts));
  const pattern = used
    .map(({ unit: [field], word }, at) =>
      at < used.length - 1 ? `[{${field}}${word}${between}]` : `[{${field}}${fractionField(places)}${word}]`,
    )
    .join('');
  return { type: 'duration', pattern, ...(used.length === 1 && { unit: used[0].unit[1] }) };
}

/** How these distinct texts write times of day or durations, if any does. */
export function findClockFormat(cells: readonly string[]): ClockFormat | undefined {
  const read = cells.filter((cell) => !Number.isNaN(readSeconds(cell)));
  if (read.length === 0) return undefined;
  const seconds = read.map((cell) => readSeconds(cell));
  const texts = read.map((cell) => cell.trim().replace(/^-/, ''));
  if (texts.some((text) => SQL_INTERVAL.test(text))) {
    const fraction = fractionField(mostPlaces(texts));
    return { type: 'duration', pattern: `INTERVAL '{D} {HH}:{mm}:{ss}${fraction}' DAY TO SECOND` };
  }
  const matches = texts.map((text) => CLOCK.exec(text)?.groups).filter((groups) => groups !== undefined);
  const iso = texts.filter((text) => ISO_DURATION.test(text));
  const words = texts.filter((text) => !CLOCK.test(text) && !ISO_DURATION.test(text));
  if (matches.length > 0 && matches.length >= iso.length) return fromClocks(matches, seconds);
  return iso.length >= words.length ? fromIso(iso, seconds) : fromWords(words);
}
