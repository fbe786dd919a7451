// Columns that look like numbers and hold names. Each is told by the whole column, never by one odd cell.
import { show } from '../../base/errors.ts';
import type { Cell } from '../columns/column.ts';
import { levelText, plainNumber } from '../columns/convert.ts';
import { isDigitCode } from './number-format.ts';
import { countOf, shareOf, type Tally, textsOf } from './tallies.ts';

/** This share of cells with a leading zero or too many digits makes a column of codes. */
const SHARE_OF_CODES = 0.05;
/** Among fractions several must differ too, as the diagnoses `038`, `038.9` and `042` do. */
const CODES_AMONG_FRACTIONS = 3;
/** Digits of one width, and at least this many, are codes even if few begin with a zero, as postcodes are. */
const FIXED_WIDTH = 4;
const NEARLY_ALL = 0.9;

export const isCode = (level: Cell): boolean =>
  (typeof level === 'string' || typeof level === 'bigint') && isDigitCode(levelText(level).trim());

/** A cell that shows a column of digits to be codes, if it is. */
export function digitCodeIn(tallies: readonly Tally[]): string | undefined {
  const found = tallies.find(({ level }) => isCode(level));
  if (!found) return undefined;
  const code = levelText(found.level).trim();
  const digitsOf = (level: Cell): string => /^\s*[+-]?(\d+)\s*$/.exec(levelText(level))?.[1] ?? '';
  const hasFractions = shareOf(tallies, (level) => /\d[.,]\d/.test(levelText(level))) > 1 - NEARLY_ALL;
  const hasOneWidth = shareOf(tallies, (level) => digitsOf(level).length === code.length) >= NEARLY_ALL;
  const codes = tallies.filter(({ level }) => isCode(level) || /^\s*0\d+\./.test(levelText(level)));
  const isCommon =
    countOf(codes) >= SHARE_OF_CODES * countOf(tallies) && (!hasFractions || codes.length >= CODES_AMONG_FRACTIONS);
  return isCommon || (hasOneWidth && code.length >= FIXED_WIDTH) ? levelText(found.level) : undefined;
}

const VERSION = /^\d{1,4}(?:\.[12]?\d)?$/;

/** Whether `3.10` follows `3.9`. Amounts would have a `3.05` or a `3.75`, or all be padded alike. */
export const areVersions = (texts: readonly string[]): boolean =>
  texts.every((text) => VERSION.test(text)) &&
  texts.some((text) => /\.[12]0$/.test(text)) &&
  texts.some((text) => /\.[1-9]$/.test(text));

/** Two texts that are one fraction, such as `250.1` and `250.10`. */
export function twoSpellingsIn(texts: readonly string[]): [string, string] | undefined {
  const met = new Map<number, string>();
  for (const text of texts.map((each) => each.trim()).filter((each) => /^\d+\.\d*[1-9]0*$/.test(each))) {
    const other = met.get(plainNumber(text)) ?? text;
    if (other !== text) return [other, text];
    met.set(plainNumber(text), text);
  }
  return undefined;
}

const TELEPHONE = /^\+\d{9,15}$/;
const CODE_LIST = /^\s*\d+[a-z]?(?:\s*(?:[,;|/+& ]|and)\s*\d+[a-z]?)+\s*$/i;
const LISTS_AMONG_MANY = 0.05;
const FEW_LEVELS = 255;

/** A sentence on why cells that mostly read as numbers are names, if they are. Digit codes are told apart from these. */
export function whyNames(tallies: readonly Tally[], isNumber: (level: Cell) => boolean): string | undefined {
  const texts = textsOf(tallies);
  if (areVersions(texts)) return `Numbers such as ${show(texts.find((text) => /\.[12]0$/.test(text)))} are versions.`;
  if (shareOf(tallies, (level) => TELEPHONE.test(levelText(level))) >= NEARLY_ALL) {
    return `Cells such as ${show(texts[0])} are telephone numbers.`;
  }
  const isList = (level: Cell): boolean => typeof level === 'string' && !isNumber(level) && CODE_LIST.test(level);
  const share = shareOf(tallies, isList);
  const areWhole = !texts.some((text) => text.includes('.'));
  if (!areWhole || share < (tallies.length <= FEW_LEVELS ? LISTS_AMONG_MANY / 5 : LISTS_AMONG_MANY)) return undefined;
  return `Cells such as ${show(texts.find(isList))} list several codes.`;
}
