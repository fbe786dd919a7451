import { type DateDigits, DIGIT_ORDERS, isLikelyDate } from './date-digits.ts';

const MOST_READ = 2000;
/** A few cells may be a zero or some other stand-in for no date. */
const LEAST_SHARE = 0.8;
/** The first of 1980 and of 2100, counted as a spreadsheet does. Days since 1970 only reach that far in 2050. */
const SPREADSHEET_DAYS = [29_221, 73_051];

const sampleOf = (numbers: Float64Array): number[] => {
  const stride = Math.ceil(numbers.length / MOST_READ);
  const sample: number[] = [];
  for (let at = 0; at < numbers.length; at += stride) if (Number.isFinite(numbers[at])) sample.push(numbers[at]);
  return sample;
};

const ordersOf = (sample: readonly number[]): DateDigits[] =>
  DIGIT_ORDERS.filter(
    (order) => sample.filter((value) => isLikelyDate(value, order)).length >= LEAST_SHARE * sample.length,
  );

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
  if (orders.length > 0) return { digits: orders[0], isAmbiguous: orders[0] === 'MMDDYYYY' && orders.length > 1 };
  const size = usualSize(sample);
  return { digits: epochUnitOf(size), isAmbiguous: size < 1e8 };
}

/** The seconds from 1970 to the first of 2000 and of 2040. */
const RECENT_SECONDS = [946_684_800, 2_208_988_800];

/** What a column of numbers would stand for, if all of them look like dates. Years alone are as good as amounts. */
export function resemblesDates(numbers: Float64Array): DateDigits | undefined {
  const sample = sampleOf(numbers);
  if (sample.length === 0 || sample[0] < 1e5) return undefined;
  const [order] = ordersOf(sample);
  if (order) return order;
  const isRecent = (scale: number): boolean =>
    sample.every((value) => value >= RECENT_SECONDS[0] * scale && value < RECENT_SECONDS[1] * scale);
  return [1, 1e3, 1e6, 1e9].some(isRecent) ? epochUnitOf(usualSize(sample)) : undefined;
}
