import { plainNumber } from '../columns/convert.ts';
import { MONTH_NAME } from './date-pattern.ts';
import { commonest } from './date-spelling.ts';
import {
  type Amount,
  CURRENCY_WORD,
  type DecimalMark,
  minusFirst,
  type NumberFormat,
  readDigits,
  SYMBOL,
  splitAmount,
  splitScale,
  unitKey,
  withoutBound,
} from './number-format.ts';

export interface NumberFinding {
  /** Absent for plain numbers. */
  format?: NumberFormat;
  /** True if no text settles which mark is the decimal one. */
  isAmbiguous: boolean;
}

const SIGN_UNIT = new RegExp(`^(?:${SYMBOL}|%|${CURRENCY_WORD})$`, 'u');

/** Whether a unit is a currency or the percent sign. These are never part of a name, as a word may be. */
export const isSignUnit = (unit: string): boolean => SIGN_UNIT.test(unit);

/** Units that are known even where they touch the digits. `12A`, `5G`, `3D` and `1st` are names. */
const KNOWN_UNIT = new RegExp(
  `^(?:${[
    '[mglLVWx]|[‰°℃℉"″]|°[cfk]',
    '[kcmµμn]m[²³23]?|m[²³23]|mm|Mm|inch(?:es)?|in|ft[²2]?|feet|yd|mi|sq\\.? ?(?:ft|m|km)|ha|px|pt|dpi',
    '[kmµμn]g|mcg|lb|oz|[mcdµμ]l|cc|gal|mol|mmol|ppm|ppb|iu',
    'k?cal|k?j|[km]?wh?|[mMkG]Wh?|[mk]V|mAh?|[kmg]?hz|[hk]?pa|psi|m?bar|mmhg|db|[kKMGT]i?[bB](?:ps)?',
    'mph|kph|kmh|kmpl|mpg|rpm|bpm|fps|b?hp|yr|year|mo|month',
  ].join('|')})$`,
  'u',
);
/** One word, or a rate such as `mg/dL`. A capital begins a street or a name. */
const UNIT_WORD = /^(?:\p{Ll}{2,}\.?|[ACFKNt]|[\p{L}°]{1,6}\/[\p{L}\d²³]{1,6})$/u;
const NO_UNIT = new RegExp(`^(?:${MONTH_NAME}|[ap]m|st|nd|rd|th)\\.?$`, 'i');

const isUnit = (word: string, isSpaced: boolean): boolean =>
  KNOWN_UNIT.test(unitKey(word)) || ((isSpaced || word.includes('/')) && UNIT_WORD.test(word) && !NO_UNIT.test(word));

/** Whether letters after the digits are powers of ten. Alone, `3B` is a grade, `5m` is metres and `300 K` is kelvins. */
function showsScales(amounts: readonly Amount[]): boolean {
  const suffixed = amounts.filter(({ suffix }) => suffix && !isSignUnit(suffix));
  const scaled = suffixed.filter(({ suffix }) => splitScale(suffix).places > 0);
  if (scaled.length === 0 || scaled.length < 0.9 * suffixed.length) return false;
  if (amounts.every(({ suffix, isSpaced, prefix }) => suffix === 'K' && isSpaced && !prefix)) return false;
  return scaled.some(({ prefix, digits, suffix = '' }) => {
    const isWord = /^(?:k|\p{L}\p{L})/iu.test(suffix);
    return prefix || isWord || isSignUnit(splitScale(suffix).rest) || (/^[MB]/.test(suffix) && /[.,]/.test(digits));
  });
}

/** The commonest unit. A word must be on many of the cells, or one stray `12 kg` would be read among pounds. */
function unitOf(amounts: readonly Amount[], hasScales: boolean): string | undefined {
  const units = amounts.flatMap(({ prefix, suffix, isSpaced }) => {
    const unit = prefix ?? (hasScales ? splitScale(suffix).rest : suffix);
    return unit && (prefix || isSignUnit(unit) || isUnit(unit, isSpaced)) ? unit : [];
  });
  const key = commonest(units.map(unitKey));
  const spellings = units.filter((unit) => unitKey(unit) === key);
  const unit = commonest(spellings);
  return unit && (isSignUnit(unit) || spellings.length >= amounts.length / 3) ? unit : undefined;
}

const MOST_OPEN_RANGES = 40;

/** Ranges such as `50-; 55-` are few and whole, and seldom stand beside numbers without the mark. */
function showsTrailingMinus(texts: readonly string[]): boolean {
  const marked = texts.filter((text) => text.endsWith('-') && splitAmount(minusFirst(text)));
  if (marked.length === 0 || marked.length === texts.length || texts.some((text) => /^-\d/.test(text))) return false;
  return texts.length > MOST_OPEN_RANGES || marked.some((text) => /[.,]\d\d/.test(text));
}

/** The one convention that reads the most of these distinct texts. */
export function findNumberFormat(texts: readonly string[], decimal?: DecimalMark): NumberFinding {
  if (showsTrailingMinus(texts)) {
    const { format, isAmbiguous } = findNumberFormat(texts.map(minusFirst), decimal);
    return { format: { decimal: '.', ...format, hasTrailingMinus: true }, isAmbiguous };
  }
  const unbounded = texts.map((text) => (Number.isNaN(plainNumber(text)) && withoutBound(text)) || text);
  const isPlain = (text: string): boolean => !Number.isNaN(plainNumber(text));
  if (!decimal && unbounded.every((text) => isPlain(text) || !splitAmount(text))) return { isAmbiguous: false };

  const all = unbounded.flatMap((text) => {
    const amount = splitAmount(text);
    return amount ? { ...amount, isPlain: isPlain(text) } : [];
  });
  const hasScales = showsScales(all);
  const unit = unitOf(all, hasScales);
  const amounts = all.filter(({ suffix }) => {
    const rest = hasScales ? splitScale(suffix).rest : suffix;
    return !rest || isSignUnit(rest) || unitKey(rest) === (unit && unitKey(unit));
  });
  if (!decimal && amounts.every((amount) => amount.isPlain)) return { isAmbiguous: false };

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
  if (unit) format.unit = unit;
  if (hasScales) format.hasScales = true;
  return { format, isAmbiguous: !decimal && twoReadings > 0 && pointOnly === commaOnly };
}
