import { plainNumber } from '../columns/convert.ts';

type DecimalMark = '.' | ',';

/** How a column writes its numbers. The thousands mark follows from the decimal one. */
export interface NumberFormat {
  decimal: DecimalMark;
  /** The currency, percent sign or other unit that the column carries. Text with another one is not read. */
  unit?: string;
  /** Set where training held a spreadsheet's percent cells, so that the text `50%` is 0.5 as well. */
  isFraction?: boolean;
}

export interface NumberFinding {
  /** Absent for plain numbers. */
  format?: NumberFormat;
  /** True if no text settles which mark is the decimal one. */
  isAmbiguous: boolean;
}

const CURRENCY_CODES =
  'USD|EUR|GBP|JPY|CNY|RMB|INR|CHF|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|RON|BRL|MXN|ZAR|RUB|TRY|KRW|SGD|HKD|AED';
const SYMBOL = '(?:US|AU|CA|NZ|HK|MX|[ACRS])?\\p{Sc}';
const CURRENCY_WORD = `${CURRENCY_CODES}|kr\\.?|zł|Kč|Ft|Rs\\.?|Fr\\.`;
// A currency word must stand apart from the digits that follow it, or `CAD1234` would be an amount.
const LEADING_UNIT = `${SYMBOL}|%|(?:${CURRENCY_WORD})(?=\\s)`;
const SIGN = '[-+−–]';
const DIGITS = "[.,]?\\d(?:[\\d.,'’\\s]*\\d)?\\.?(?:[eE][-+−]?\\d+)?";
const AMOUNT = new RegExp(
  `^(${SIGN}|\\()?\\s*(?:(${LEADING_UNIT})\\s*(${SIGN}|\\()?)?(${DIGITS})(\\))?\\s*(${SYMBOL}|%|${CURRENCY_WORD})?(\\))?$`,
  'u',
);
const LONGEST_AMOUNT = 64;

/** An amount taken apart, before its marks are given a meaning. */
interface Amount {
  sign: 1 | -1;
  digits: string;
  unit: string | undefined;
}

function splitAmount(text: string): Amount | undefined {
  const match = text.length > LONGEST_AMOUNT ? null : AMOUNT.exec(text.trim());
  if (!match) return undefined;
  const [, outerSign, leadingUnit, innerSign, digits, innerClose, trailingUnit, outerClose] = match;
  if ((outerSign && innerSign) || (leadingUnit && trailingUnit) || (innerClose && outerClose)) return undefined;
  const sign = outerSign ?? innerSign ?? '+';
  if ((sign === '(') !== Boolean(innerClose ?? outerClose)) return undefined;
  return { sign: sign === '+' ? 1 : -1, digits, unit: leadingUnit ?? trailingUnit };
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

function readDigits(digits: string, decimal: DecimalMark): number {
  const match = DIGIT_PATTERNS[decimal].exec(digits);
  if (!match || IP_ADDRESS.test(digits)) return Number.NaN;
  const [, whole, , fraction = '', exponent = '0'] = match;
  return Number(`${whole.replace(/\D/g, '')}.${fraction}e${exponent.replace('−', '-')}`);
}

function commonestUnit(amounts: readonly Amount[]): string | undefined {
  const counts = new Map<string, number>();
  for (const { unit } of amounts) if (unit) counts.set(unit, (counts.get(unit) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** The one convention that reads the most of these distinct texts. */
export function findNumberFormat(texts: readonly string[], decimal?: DecimalMark): NumberFinding {
  const isPlain = (text: string): boolean => !Number.isNaN(plainNumber(text));
  if (decimal !== ',' && texts.every((text) => isPlain(text) || !splitAmount(text))) return { isAmbiguous: false };

  const amounts = texts.flatMap((text) => splitAmount(text) ?? []);
  let pointOnly = 0;
  let commaOnly = 0;
  let twoReadings = 0;
  for (const { digits } of amounts) {
    const byPoint = readDigits(digits, '.');
    const byComma = readDigits(digits, ',');
    if (Number.isNaN(byPoint) !== Number.isNaN(byComma)) {
      if (Number.isNaN(byComma)) pointOnly++;
      else commaOnly++;
    } else if (!Number.isNaN(byPoint) && byPoint !== byComma) twoReadings++;
  }
  const format: NumberFormat = { decimal: decimal ?? (commaOnly > pointOnly ? ',' : '.') };
  const unit = commonestUnit(amounts);
  if (unit) format.unit = unit;
  return { format, isAmbiguous: !decimal && twoReadings > 0 && pointOnly === commaOnly };
}

/** Returns a reader of the convention, and failing that of plain numbers, that gives `NaN` for any other text. */
export function numberParser(format: NumberFormat | undefined): (text: string) => number {
  if (!format) return plainNumber;
  const { decimal, unit } = format;
  const byConvention = (text: string): number => {
    const amount = splitAmount(text);
    if (!amount || (amount.unit && amount.unit !== unit)) return Number.NaN;
    return amount.sign * readDigits(amount.digits, decimal);
  };
  const [first, second] = decimal === '.' ? [plainNumber, byConvention] : [byConvention, plainNumber];
  return (text) => {
    const value = first(text);
    return Number.isNaN(value) ? second(text) : value;
  };
}

/** Digits that are a name rather than an amount: with a leading zero, or too many for a double. */
export function isDigitCode(text: string): boolean {
  if (/^\s*0\d+\s*$/.test(text)) return true;
  return text.length > 15 && /^\s*[+-]?\d+\s*$/.test(text) && !Number.isSafeInteger(Number(text));
}

const NULL_WORD =
  /^(?:|n\/?a|n\.a\.|[+-]?nan|nat|null|none|nil|missing|undefined|<na>|\(null\)|\\n|-{1,3}|[–—?.]|#(?:n\/a|na|(?:null|div\/0|value|ref|num)!|name\?))$/i;

/** Words such as `NA`, which are gaps among numbers and dates but levels among text. */
export const isNullWord = (text: string): boolean => NULL_WORD.test(text.trim());
