import { LAYOUTS, type Layout, matchLayout, mayBeDate } from './date-layout.ts';
import { type Groups, readGroups, writePattern } from './date-pattern.ts';
import { type DateFormat, formatOfMatches } from './date-spelling.ts';
import { readIsoDate } from './iso-date.ts';

export { isTimeZone, toClockTime, toInstant } from './time-zone.ts';
export type { DateFormat };

export interface DateFinding {
  format: DateFormat;
  /** True if no text settles whether the day or the month comes first. */
  isAmbiguous: boolean;
}

/** How many texts are enough to show a column's marks and padding. */
const SPELLING_SAMPLE = 500;

/** Layouts that leave no doubt about a date, and so are read whatever the saved one. */
const PLAIN_LAYOUTS: readonly Layout[] = ['YMD', 'NDY', 'DNY', 'YND', 'NDTY'];

function matchesOf(texts: readonly string[], layout: Layout): Groups[] {
  return texts
    .map((text) => matchLayout(text, layout))
    .filter((groups): groups is Groups => groups !== undefined && !Number.isNaN(readGroups(groups, 'UTC')));
}

function spreadSample(texts: readonly string[]): string[] {
  const step = Math.ceil(texts.length / SPELLING_SAMPLE);
  return texts.filter((_, index) => index % step === 0);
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
    found.set(each, matchesOf(others, each));
    if (countOf(each) > countOf(layout)) layout = each;
  }
  const isAmbiguous = layout === 'MDY' && countOf('DMY') === countOf('MDY');
  // Those who write dates with points put the day first.
  if (isAmbiguous && found.get(layout)?.[0].first?.startsWith('.')) layout = 'DMY';
  if (PLAIN_LAYOUTS.includes(layout) && isoTexts.length > countOf(layout)) layout = 'YMD';

  const matches = (found.get(layout) ?? []).concat(layout === 'YMD' ? matchesOf(spreadSample(isoTexts), layout) : []);
  return matches.length ? { format: formatOfMatches(layout, matches), isAmbiguous } : undefined;
}

/** Returns a reader of the format, and of ISO 8601, that gives the clock time in `zone`, or `NaN`. */
export function dateParser(format: DateFormat | undefined, zone: string): (text: string) => number {
  const layouts = [...new Set(format ? [format.layout, ...PLAIN_LAYOUTS] : PLAIN_LAYOUTS)];
  return (text) => {
    const time = readIsoDate(text, zone);
    if (!Number.isNaN(time) || !mayBeDate(text)) return time;
    const trimmed = text.trim();
    for (const layout of layouts) {
      const groups = matchLayout(trimmed, layout);
      if (groups) return readGroups(groups, zone);
    }
    return Number.NaN;
  };
}

/** Writes a clock time of `zone` as the column wrote its dates. */
export const formatDate = (clockTime: number, { pattern, offset }: DateFormat, zone: string): string =>
  writePattern(pattern, clockTime, zone, offset);
