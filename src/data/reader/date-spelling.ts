import { MINUTE } from './calendar.ts';
import type { Layout } from './date-layout.ts';
import { type Groups, namesZone, offsetOf } from './date-pattern.ts';

/** How a column writes its dates. */
export interface DateFormat {
  /** What is read: dates with their parts in this order, whatever their marks and padding. */
  layout: Layout;
  /** What is written. */
  pattern: string;
  /** The minutes from UTC that the pattern shows, or `'zone'` if they vary. Absent if it shows none. */
  offset?: number | 'zone';
  /** The first of the hundred years that two digits stand for, where it is not the usual one. */
  firstYear?: number;
}

export function commonest(values: readonly (string | undefined)[]): string {
  const counts = new Map<string, number>();
  for (const value of values) if (value !== undefined) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? '';
}

/** The spelling of a column, from its matches. Each detail is settled by the texts that show it. */
class Spelling {
  readonly #matches: readonly Groups[];

  constructor(matches: readonly Groups[]) {
    this.#matches = matches;
  }

  all(group: string): string[] {
    return this.#matches.flatMap((groups) => groups[group] ?? []);
  }

  usual(group: string): string {
    return commonest(this.all(group));
  }

  /** Whether a number is padded, if any value is small enough to tell. */
  isPadded(group: string): boolean | undefined {
    const width = commonest(this.all(group).map((digits) => (Number(digits) < 10 ? `${digits.length}` : undefined)));
    return width ? width === '2' : undefined;
  }

  /** The field for a name, in its length and letter case. */
  name(group: string, short: string, long: string): string {
    const names = this.all(group);
    const field = names.some((name) => name.length > 3 && !/^(sept|tues|thurs?)$/i.test(name)) ? long : short;
    const name = commonest(names);
    if (name === name.toUpperCase()) return `{${field.toUpperCase()}}`;
    return `{${name === name.toLowerCase() ? field.toLowerCase() : field}}`;
  }
}

const numberField = (letter: string, isPadded: boolean): string => `{${isPadded ? letter + letter : letter}}`;

function timePattern(spelling: Spelling): string {
  if (!spelling.usual('hour')) return '';
  const half = spelling.usual('half');
  const digits = spelling.all('fraction').reduce((most, { length }) => Math.max(most, length), 0);
  return [
    spelling.usual('beforeTime'),
    numberField(half ? 'h' : 'H', spelling.isPadded('hour') ?? !half),
    spelling.usual('minute') && `${spelling.usual('colon')}{mm}`,
    spelling.usual('second') && `${spelling.usual('colon')}{ss}`,
    digits ? `${spelling.usual('point')}{${'S'.repeat(digits)}}` : '',
    half && `${spelling.usual('beforeHalf')}{${half[0] < 'a' ? 'A' : 'a'}${half.slice(1)}}`,
  ].join('');
}

function offsetPattern(spelling: Spelling): { pattern: string; offset?: DateFormat['offset'] } {
  const texts = [...new Set(spelling.all('offset'))];
  if (texts.length === 0) return { pattern: '' };
  const before = spelling.usual('beforeOffset');
  // A zone's offset changes with the season, so its name cannot be written back for any other zone's clock.
  if (texts.some(namesZone)) return { pattern: ' {+hh:mm}', offset: 'zone' };
  if (texts.length === 1) return { pattern: before + texts[0], offset: offsetOf(texts[0]) / MINUTE };
  const width = texts.find((text) => /\d/.test(text))?.length;
  return { pattern: `${before}{${width === 3 ? '+hh' : width === 5 ? '+hhmm' : '+hh:mm'}}`, offset: 'zone' };
}

/** The format that writes dates as these matches of a layout were written. */
export function formatOfMatches(layout: Layout, matches: readonly Groups[]): DateFormat {
  const spelling = new Spelling(matches);
  const isNamed = layout.includes('N');
  const padsMonth = isNamed ? undefined : spelling.isPadded('month');
  const padsDay = spelling.isPadded('day') ?? padsMonth ?? !/ /.test(isNamed ? spelling.usual('first') : '');
  const padsWithSpace = spelling.all('first').includes('  ');
  const year = spelling.all('year').some(({ length }) => length === 4) ? '{YYYY}' : '{YY}';
  const { pattern: shownOffset, offset } = offsetPattern(spelling);
  const time = timePattern(spelling) + shownOffset;
  const fields: Record<string, string> = {
    Y: layout === 'YV' ? '{GGGG}' : year,
    Q: `${spelling.usual('lead')}{Q}`,
    V: '{VV}',
    y: year,
    M: numberField('M', padsMonth ?? padsDay),
    N: isNamed ? spelling.name('month', 'Mon', 'Month') : '',
    D: (padsWithSpace ? '{_D}' : numberField('D', padsDay)) + (spelling.usual('ending') && '{th}'),
  };
  const [first, second, third = ''] = [...layout.replace('T', '')].map((part) => fields[part]);
  const [inner, outer] = layout === 'NDTY' ? [time, ''] : ['', time];
  const pattern = [
    spelling.usual('weekday') && spelling.name('weekday', 'Wkd', 'Weekday') + spelling.usual('afterWeekday'),
    first + (padsWithSpace ? ' ' : spelling.usual('first')),
    second + inner + spelling.usual('next'),
    third + spelling.usual('last') + outer,
  ].join('');
  return offset === undefined ? { layout, pattern } : { layout, pattern, offset };
}
