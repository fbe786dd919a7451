import { BASIC_TIME, type Groups, MONTH_NAME, TIME, WEEKDAY_NAME } from './date-pattern.ts';

/** The order of a date's parts. `N` is the name of a month, `Q` a quarter, `V` an ISO week, and `T` a time. */
export type Layout = keyof typeof LAYOUTS;

const LONG_YEAR = '(?<year>\\d{4})';
const YEAR = '(?<year>\\d{4}|\\d\\d)';
const LIKELY_YEAR = '(?<year>(?:1[6-9]|2[01])\\d\\d)';
const MONTH = '(?<month>\\d\\d?)';
const DAY = '(?<day>\\d\\d?)';
const NAME = `(?<month>${MONTH_NAME})`;
const ORDINAL = `${DAY}(?<ending>st|nd|rd|th)?`;
const FIRST_MARK = '(?<first>[-/. ]|\\. )';
const SAME_MARK = '(?<next>\\k<first>)';

const dated = (date: string, after = `(?:${TIME})?`): RegExp =>
  new RegExp(`^(?:(?<weekday>${WEEKDAY_NAME})(?<afterWeekday>\\.?,? ))?${date}${after}$`, 'i');

/** Where several layouts read a column equally well, the earliest here wins. */
export const LAYOUTS = {
  YMD: dated(`${LONG_YEAR}(?<first>[-/.: 年]|\\. )${MONTH}(?<next>\\k<first>|月)${DAY}(?<last>日)?`),
  MDY: dated(MONTH + FIRST_MARK + DAY + SAME_MARK + YEAR),
  DMY: dated(DAY + FIRST_MARK + MONTH + SAME_MARK + YEAR),
  yMD: dated('(?<year>\\d\\d)(?<first>[-/])(?<month>\\d\\d)(?<next>\\k<first>)(?<day>\\d\\d)'),
  NDY: dated(`${NAME}(?<first>\\.? {1,2}|[-/.])${ORDINAL}(?<next>, ?|[-/. ])${YEAR}`),
  DNY: dated(`${ORDINAL}(?<first> of |\\. |[-/. ]?)${NAME}(?<next>\\.?,? |[-/.]?)${YEAR}`),
  YND: dated(`${LONG_YEAR}(?<first>[-/. ])${NAME}${SAME_MARK}${DAY}`),
  NDTY: dated(`${NAME}(?<first> {1,2})${DAY}${TIME}(?<next> )${LONG_YEAR}`, ''),
  NY: dated(`${NAME}(?<first>\\.?,? |[-/])${LONG_YEAR}`, ''),
  Ny: dated(`${NAME}(?<first> ?['’]|[- ])(?<year>\\d\\d)`, ''),
  YMDT: dated(`${LONG_YEAR}(?<month>\\d\\d)(?<day>\\d\\d)`, BASIC_TIME),
  YN: dated(`${LIKELY_YEAR}(?<first>[-/ ]|, +)${NAME}`, ''),
  YQ: dated(`${LIKELY_YEAR}(?<first>[-/:. ]?Q)(?<quarter>[1-4])`, ''),
  QY: dated(`(?=\\d?Q)(?<lead>Q?)(?<quarter>[1-4])(?<first>Q?[-/ ]?)${LIKELY_YEAR}`, ''),
  YV: dated(`${LIKELY_YEAR}(?<first>[- ]?W)(?<week>\\d\\d)`, ''),
  // Without a day, only a likely year tells a month from a part number.
  YM: /^(?<year>(?:19|20)\d\d)(?<first>[-/M])(?<month>\d\d)$/,
  MY: /^(?<month>\d\d)(?<first>[-/])(?<year>(?:19|20)\d\d)$/,
};

const LONGEST_DATE = 100;

/** A quick test that turns away ordinary words, numbers and long text. */
export const mayBeDate = (text: string): boolean =>
  text.length >= 6 && text.length <= LONGEST_DATE && /\d\d/.test(text);

export function matchLayout(text: string, layout: Layout): Groups | undefined {
  const groups: Groups | undefined = LAYOUTS[layout].exec(text)?.groups;
  if (groups?.year?.length !== 2 || groups.hour) return groups;
  const { month = '', day = '', first = '', next } = groups;
  // `May 27-30` is a span of days.
  if (layout === 'NDY' && first.endsWith(' ') && next === '-') return undefined;
  if (!/^[. ]+$/.test(first)) return groups;
  // `1.2.10` is a version and `10 11 12` a list, though `01.02.10` and `1 Feb 10` are dates.
  return month.length > 2 || (first === '.' && month.length + day.length === 4) ? groups : undefined;
}
