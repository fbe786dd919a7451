import { type DateFormat, PLAIN_LAYOUTS } from './date-format.ts';
import { LAYOUTS, type Layout, matchLayout, mayBeDate } from './date-layout.ts';
import { type Groups, readGroups } from './date-pattern.ts';
import { formatOfMatches } from './date-spelling.ts';
import { readIsoDate } from './iso-date.ts';

export interface DateFinding {
  format: DateFormat;
  /** True if no text settles whether the day or the month comes first. */
  isAmbiguous: boolean;
  /** The years that are written with two digits, each with a text that has it. */
  shortYears: Map<number, string>;
}

/** How many texts are enough to show a column's marks and padding. */
const SPELLING_SAMPLE = 500;

function matchesOf(texts: readonly string[], layout: Layout): Groups[] {
  return texts
    .map((text) => matchLayout(text, layout))
    .filter((groups): groups is Groups => groups !== undefined && !Number.isNaN(readGroups(groups, 'UTC')));
}

function spreadSample(texts: readonly string[]): string[] {
  const step = Math.ceil(texts.length / SPELLING_SAMPLE);
  return texts.filter((_, index) => index % step === 0);
}

/** `2005-06; 2006-07` are seasons: each ends in the year after it begins. */
const areSeasons = (texts: readonly string[]): boolean =>
  texts.length > 1 && texts.every((text) => (Number(text.slice(0, 4)) + 1) % 100 === Number(text.slice(5)));

/** Whether the number in `Jan-24` is a year and not a day: no day is so large, or it stays while the months go by. */
function showsYears(matches: readonly Groups[]): boolean {
  if (matches.some(({ first = '', year }) => /['’]/.test(first) || Number(year) > 31 || year === '00')) return true;
  const years = new Set(matches.map(({ year }) => year));
  return matches.length >= 3 * years.size && matches.every(({ first, year }) => first === '-' && Number(year) >= 10);
}

/** The one format that reads the most of these distinct texts, if any reads one. */
export function findDateFormat(texts: readonly string[], dayFirst?: boolean): DateFinding | undefined {
  const isoTexts: string[] = [];
  const others: string[] = [];
  for (const text of texts) {
    if (mayBeDate(text)) (Number.isNaN(readIsoDate(text, 'UTC')) ? others : isoTexts).push(text.trim());
  }
  // Every format reads ISO dates, so the other texts decide.
  const found = new Map<Layout, Groups[]>();
  let layout: Layout = 'YMD';
  const countOf = (each: Layout): number => found.get(each)?.length ?? 0;
  for (const each of Object.keys(LAYOUTS) as Layout[]) {
    if (dayFirst !== undefined && each === (dayFirst ? 'MDY' : 'DMY')) continue;
    const matches = matchesOf(others, each);
    if ((each === 'YM' && areSeasons(others)) || (each === 'Ny' && !showsYears(matches))) continue;
    found.set(each, matches);
    if (countOf(each) > countOf(layout)) layout = each;
  }
  const isAmbiguous = layout === 'MDY' && countOf('DMY') === countOf('MDY');
  // Those who write dates with points put the day first.
  if (isAmbiguous && found.get(layout)?.[0].first?.startsWith('.')) layout = 'DMY';
  if (PLAIN_LAYOUTS.includes(layout) && isoTexts.length > countOf(layout)) layout = 'YMD';

  const matches = (found.get(layout) ?? []).concat(layout === 'YMD' ? matchesOf(spreadSample(isoTexts), layout) : []);
  if (matches.length === 0) return undefined;
  const shortYears = new Map<number, string>();
  for (const text of matches.some(({ year }) => year?.length === 2) ? others : []) {
    const year = matchLayout(text, layout)?.year;
    if (year?.length === 2 && !shortYears.has(Number(year))) shortYears.set(Number(year), text);
  }
  return { format: formatOfMatches(layout, matches), isAmbiguous, shortYears };
}
