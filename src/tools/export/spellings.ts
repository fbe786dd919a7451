// How an export compares texts that differ in blanks or letter case. Each letter is mapped by a table of its own, since
// an engine's `lower` depends on its locale.
import type { Leeway } from '../../contract/expression.ts';

/** JavaScript's `\s`, for RE2 and Java. */
export const BLANK = String.raw`[\t-\r\p{Z}\x{FEFF}]`;

/** A number as the reader takes it, where digits that begin with 0 are a name. No engine fails to cast one. */
export const NUMBER_PATTERN =
  ' *([+-]?([0-9]{1,30}[.][0-9]{0,30}|[.][0-9]{1,30})|[+-][0-9]{1,30}|0|[1-9][0-9]{0,29})([eE][+-]?[0-9]{1,2})? *';

const LAST_CASED_LETTER = 0x1e943;

function lowerLetter(letter: string): string {
  const lower = letter.toLowerCase();
  return lower.length === letter.length ? lower : letter;
}

let capitals: Map<string, string[]> | undefined;

/** The letters of which this one is the lower case. */
export function capitalsOf(letter: string): string[] {
  if (!capitals) {
    capitals = new Map();
    for (let point = 0; point <= LAST_CASED_LETTER; point++) {
      const capital = String.fromCodePoint(point);
      const lower = lowerLetter(capital);
      if (lower !== capital) capitals.set(lower, [...(capitals.get(lower) ?? []), capital]);
    }
  }
  return capitals.get(letter) ?? [];
}

/** The key that a text matches. */
export function keyOf(text: string, leeway: Leeway): string {
  if (leeway === 'none') return text;
  const tidy = text.trim().replace(/\s+/g, ' ');
  return leeway === 'case' ? Array.from(tidy, lowerLetter).join('') : tidy;
}

/** Half of a surrogate pair cannot reach an engine, which reads UTF-8. */
export const isWellFormed = (text: string): boolean => !/\p{Surrogate}/u.test(text);
