import { type Layout, matchLayout, mayBeDate } from './date-layout.ts';
import { readGroups, writePattern } from './date-pattern.ts';
import type { DateFormat } from './date-spelling.ts';
import { readIsoDate } from './iso-date.ts';

export { isTimeZone, toClockTime, toInstant } from './time-zone.ts';
export type { DateFormat };

/** Layouts that leave no doubt about a date, and so are read whatever the saved one. */
export const PLAIN_LAYOUTS: readonly Layout[] = ['YMD', 'NDY', 'DNY', 'YND', 'NDTY', 'YMDT'];

/** Whether a format settles the order of day and month in `03/05/2022`. */
export const statesOrder = (format: DateFormat | undefined): boolean =>
  format?.layout === 'DMY' || format?.layout === 'MDY';

/** Returns a reader of the format, and of ISO 8601, that gives the clock time in `zone`, or `NaN`. */
export function dateParser(format: DateFormat | undefined, zone: string, dayFirst?: boolean): (text: string) => number {
  const stated: Layout[] = dayFirst === undefined ? [] : [dayFirst ? 'DMY' : 'MDY'];
  const layouts = [...new Set([...stated, ...(format ? [format.layout] : []), ...PLAIN_LAYOUTS])];
  return (text) => {
    const time = readIsoDate(text, zone);
    if (!Number.isNaN(time) || !mayBeDate(text)) return time;
    const trimmed = text.trim();
    for (const layout of layouts) {
      const groups = matchLayout(trimmed, layout);
      if (groups) return readGroups(groups, zone, format?.firstYear);
    }
    return Number.NaN;
  };
}

/** Writes a clock time of `zone` as the column wrote its dates. */
export const formatDate = (clockTime: number, { pattern, offset }: DateFormat, zone: string): string =>
  writePattern(pattern, clockTime, zone, offset);
