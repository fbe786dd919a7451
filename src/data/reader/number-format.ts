import type { Cell } from '../columns/column.ts';
import { plainNumber } from '../columns/convert.ts';

export type DecimalMark = '.' | ',';

/** How a column writes its numbers. The thousands mark follows from the decimal one. */
export interface NumberFormat {
  decimal: DecimalMark;
  /** The currency, percent sign or other unit that the column carries. Text with another one is not read. */
  unit?: string;
  /** Set where training held a spreadsheet's percent cells, so that the text `50%` is 0.5 as well. */
  isFraction?: boolean;
  /** Set where `12.5K` and `3.1M` are thousands and millions. */
  hasScales?: boolean;
  /** Set where `1.50-` is negative, as in accounting systems. Elsewhere `50-` is an open range. */
  hasTrailingMinus?: boolean;
}

const CURRENCY_CODES =
  'USD|EUR|GBP|JPY|CNY|RMB|INR|CHF|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|RON|BRL|MXN|ZAR|RUB|TRY|KRW|SGD|HKD|AED';
export const SYMBOL = '(?:US|AU|CA|NZ|HK|MX|[ACRS])?\\p{Sc}';
export const CURRENCY_WORD = `${CURRENCY_CODES}|kr\\.?|zł|Kč|Ft|Rs\\.?|Fr\\.`;
// A currency word must stand apart from the digits that follow it, or `CAD1234` would be an amount.
const LEADING_UNIT = `${SYMBOL}|%|(?:${CURRENCY_WORD})(?=\\s)`;
const SIGN = '[-+−–]';
const DIGITS = "[.,]?\\d(?:[\\d.,'’\\s]*\\d)?\\.?(?:[eE][-+−]?\\d+)?";
const SUFFIX = '[\\p{L}\\p{Sc}%‰°℃℉"″][^()]*';
const AMOUNT = new RegExp(
  `^(${SIGN}|\\()?\\s*(?:(${LEADING_UNIT})\\s*(${SIGN}|\\()?)?(${DIGITS})(\\))?(\\s*)(${SUFFIX})?(\\))?$`,
  'u',
);
const LONGEST_AMOUNT = 64;

/** An amount taken apart, before its marks are given a meaning. */
export interface Amount {
  sign: 1 | -1;
  digits: string;
  prefix?: string;
  /** Whatever word follows the digits. */
  suffix?: string;
  /** Whether a space comes before that word. */
  isSpaced: boolean;
}

export function splitAmount(text: string): Amount | undefined {
  const match = text.length > LONGEST_AMOUNT ? null : AMOUNT.exec(text.trim());
  if (!match) return undefined;
  const [, outerSign, prefix, innerSign, digits, innerClose, space, suffix, outerClose] = match;
  if ((outerSign && innerSign) || (innerClose && outerClose)) return undefined;
  const sign = outerSign ?? innerSign ?? '+';
  if ((sign === '(') !== Boolean(innerClose ?? outerClose)) return undefined;
  return { sign: sign === '+' ? 1 : -1, digits, prefix, suffix, isSpaced: space !== '' };
}

/** Whole digits are ungrouped, or in threes, or in Indian twos and a three, with one mark throughout. */
function digitPattern(decimal: DecimalMark, thousands: DecimalMark): RegExp {
  const mark = `[${thousands}'’ \u00a0\u202f\u2009]`;
  const threes = `[1-9]\\d{0,2}(?<mark>${mark})\\d{3}(?:\\k<mark>\\d{3})*`;
  const indian = thousands === ',' ? '|[1-9]\\d?(?:,\\d\\d)+,\\d{3}' : '';
  return new RegExp(`^(\\d*|${threes}${indian})(?:[${decimal}](\\d*))?(?:[eE]([-+−]?\\d+))?$`);
}

const DIGIT_PATTERNS = { '.': digitPattern('.', ','), ',': digitPattern(',', '.') };
const IP_ADDRESS = /^(?:[12]\d\d|[1-9]\d?)(?:\.(?:1\d\d|2[0-4]\d|25[0-5])){3}$/;

/** The digits of an amount as a number, with its decimal mark moved `places` to the right. */
export function readDigits(digits: string, decimal: DecimalMark, places = 0): number {
  const match = DIGIT_PATTERNS[decimal].exec(digits);
  if (!match || IP_ADDRESS.test(digits)) return Number.NaN;
  const [, whole, , fraction = '', exponent = '0'] = match;
  return Number(`${whole.replace(/\D/g, '')}.${fraction}e${Number(exponent.replace('−', '-')) + places}`);
}

const SCALE = /^(?:(k|thousand)|(m|mn|mln|million)|(b|bn|billion)|t|tn|trillion)(?![\p{L}\d/²³])\s*/iu;

/** A suffix parted into the power of ten that it begins with, if any, and the rest. */
export function splitScale(suffix = ''): { places: number; rest: string } {
  const [scale = '', thousand, million, billion] = SCALE.exec(suffix) ?? [];
  return { places: thousand ? 3 : million ? 6 : billion ? 9 : scale ? 12 : 0, rest: suffix.slice(scale.length) };
}

/** Letter case tells a milliwatt from a megawatt, and a bit from a byte. */
const CASED_UNIT = /^(?:.|[mM][WVAJm]|[kKMGT]i?[bB].*)$/;

/** What the spellings of one unit share: `lb`, `lbs` and `LBS.` are one. */
export const unitKey = (unit: string): string =>
  CASED_UNIT.test(unit) ? unit : unit.toLowerCase().replace(/(?<=\p{L}\p{L})s?\.?$/u, '');

export const minusFirst = (text: string): string => text.replace(/^(.*\d)-\s*$/, '-$1');

/** Returns a reader of the convention, and failing that of plain numbers, that gives `NaN` for any other text. */
export function numberParser(format: NumberFormat | undefined): (text: string) => number {
  if (!format) return plainNumber;
  const { decimal, hasScales, hasTrailingMinus, isFraction } = format;
  const key = format.unit && unitKey(format.unit);
  const byConvention = (text: string): number => {
    const amount = splitAmount(hasTrailingMinus ? minusFirst(text) : text);
    if (!amount) return Number.NaN;
    const { places, rest } = hasScales ? splitScale(amount.suffix) : { places: 0, rest: amount.suffix };
    const unit = amount.prefix ?? rest;
    if ((amount.prefix && rest) || (unit && unitKey(unit) !== key)) return Number.NaN;
    return amount.sign * readDigits(amount.digits, decimal, unit && isFraction ? places - 2 : places);
  };
  const [first, second] = decimal === '.' ? [plainNumber, byConvention] : [byConvention, plainNumber];
  return (text) => {
    const value = first(text);
    return Number.isNaN(value) ? second(text) : value;
  };
}

const BOUND_BEFORE =
  '(?:[<>]=?|=[<>]|[≤≥])\\s*|(?:(?:less|fewer|more|greater) than|under|over|below|above|at (?:least|most)|up to) ';
const BOUND_AFTER = '\\+| (?:or|and) (?:less|fewer|more|under|over|below|above|older)';
const BOUND = new RegExp(`^(?:${BOUND_BEFORE})|(?<=\\d ?[\\p{L}%]*)(?:${BOUND_AFTER})(?=$|\\s+\\p{L})`, 'iu');

/** The amount in a bound such as `<5`, `≥ 100`, `3+`, `10+ years` or `5 or more`, if the text is one. */
export function withoutBound(text: string): string | undefined {
  const amount = text.trim().replace(BOUND, '');
  return amount === text.trim() ? undefined : amount;
}

/** Digits that may be a name rather than an amount: with a leading zero, or too many for a double. */
export function isDigitCode(text: string): boolean {
  if (/^\s*0\d+\s*$/.test(text)) return true;
  return text.length > 15 && /^\s*[+-]?\d+\s*$/.test(text) && !Number.isSafeInteger(Number(text));
}

const NULL_WORD =
  /^(?:|n\/?a|n\.a\.|[+-]?nan|nat|null|none|nil|missing|undefined|<na>|\(null\)|\\n|-{1,3}|[–—?.]|#(?:n\/a|na|(?:null|div\/0|value|ref|num)!|name\?))$/i;

/** Blanks and words such as `NA`, which are gaps among numbers and dates. Among text, the words are levels. */
export const isNullWord = (text: string): boolean => NULL_WORD.test(text.trim());

export const saysNothing = (cell: Cell): boolean => typeof cell === 'string' && isNullWord(cell);
