import { midnightOn } from './calendar.ts';
import { type DateDigits, DIGIT_ORDERS, isLikelyDate, readDateDigits } from './date-digits.ts';

const MOST_READ = 2000;
/** A few cells may be slips. */
const LEAST_SHARE = 0.8;
/** The first of 1980 and of 2100, counted as a spreadsheet does. Days since 1970 only reach that far in 2050. */
const SPREADSHEET_DAYS = [29_221, 73_051];
/** A count in too fine a unit falls just after 1970. */
const END_OF_1972 = midnightOn(1973, 1, 1);
/** A smaller number is a count or a code, and no date in any unit. */
const FEWEST_DAYS = 1000;

const sampleOf = (numbers: Float64Array): number[] => {
  const stride = Math.ceil(numbers.length / MOST_READ);
  const sample: number[] = [];
  for (let at = 0; at < numbers.length; at += stride) if (Number.isFinite(numbers[at])) sample.push(numbers[at]);
  return sample;
};

function ordersOf(sample: readonly number[]): DateDigits[] {
  // Zero and a row of nines stand for no date.
  const given = sample.filter((value) => !/^(?:0|9+)$/.test(String(value)));
  const fits = (order: (typeof DIGIT_ORDERS)[number]): boolean =>
    given.filter((value) => isLikelyDate(value, order)).length >= LEAST_SHARE * (given.length || 1);
  // Without its leading zero, a date of six digits cannot be told from a count of days.
  return DIGIT_ORDERS.filter((order) => fits(order) && (order !== 'YYMMDD' || given.some((value) => value >= 1e5)));
}

function epochUnitOf(size: number): DateDigits {
  if (size >= SPREADSHEET_DAYS[0] && size <= SPREADSHEET_DAYS[1]) return 'spreadsheet';
  if (size < SPREADSHEET_DAYS[0]) return 'days';
  if (size < 1e10) return 'seconds';
  return size < 1e13 ? 'milliseconds' : size < 1e16 ? 'microseconds' : 'nanoseconds';
}

const usualSize = (sample: readonly number[]): number => sample.map(Math.abs).sort((a, b) => a - b)[sample.length >> 1];

/** What the numbers of a column of dates stand for, and whether they could well stand for something else. */
export function findDateDigits(
  numbers: Float64Array,
  dayFirst?: boolean,
): { digits: DateDigits; isAmbiguous: boolean } | undefined {
  const sample = sampleOf(numbers);
  if (sample.length === 0) return undefined;
  const refused = dayFirst === undefined ? undefined : dayFirst ? 'MMDDYYYY' : 'DDMMYYYY';
  const orders = ordersOf(sample).filter((order) => order !== refused);
  const [digits] = orders;
  if (digits)
    return { digits, isAmbiguous: digits === 'YYMMDD' || (digits === 'MMDDYYYY' && orders.includes('DDMMYYYY')) };
  const size = usualSize(sample);
  if (size < FEWEST_DAYS) return undefined;
  const unit = epochUnitOf(size);
  return { digits: unit, isAmbiguous: size < 1e8 || readDateDigits(size, unit, 'UTC') < END_OF_1972 };
}

/** The seconds from 1970 to the first of 2000 and of 2040. */
const RECENT_SECONDS = [946_684_800, 2_208_988_800];

/** What a column of numbers would stand for, if all of them look like dates. Years alone are as good as amounts. */
export function resemblesDates(numbers: Float64Array): DateDigits | undefined {
  const sample = sampleOf(numbers);
  if (sample.length === 0 || sample[0] < 1e5) return undefined;
  const [order] = ordersOf(sample);
  if (order && order !== 'YYMMDD' && order !== 'YYYYjjj') return order;
  const isRecent = (scale: number): boolean =>
    sample.every((value) => value >= RECENT_SECONDS[0] * scale && value < RECENT_SECONDS[1] * scale);
  return [1, 1e3, 1e6, 1e9].some(isRecent) ? epochUnitOf(usualSize(sample)) : undefined;
}
