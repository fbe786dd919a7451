import { type Cell, type Column, levelColumn, type NumberColumn, numberColumn, type TextColumn } from './column.ts';
import { distinctNumbers } from './distinct.ts';
import { levelsToNumbers, mapLevels } from './map.ts';

const PLAIN_NUMBER = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;

const [MINUS, POINT, ZERO] = [45, 46, 48];
const EXACT_DIGITS = 15;

/** A cell as a number, or `NaN`. Unlike `Number`, it takes no blank, hexadecimal or `Infinity` text. */
export function plainNumber(cell: Cell): number {
  if (typeof cell !== 'string') return Number(cell);
  const first = cell.charCodeAt(0) === MINUS ? 1 : 0;
  let digits = 0;
  let scale = 0;
  let at = first;
  for (; at < cell.length; at++) {
    const digit = cell.charCodeAt(at) - ZERO;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      scale *= 10;
    } else if (digit === POINT - ZERO && scale === 0) scale = 1;
    else return PLAIN_NUMBER.test(cell) ? Number(cell) : Number.NaN;
  }
  const count = at - first - Math.sign(scale);
  if (count === 0) return Number.NaN;
  // Up to this many digits and their scale are exact, so one division rounds as `Number` does, in a third of the time.
  return count > EXACT_DIGITS ? Number(cell) : (first ? -digits : digits) / (scale || 1);
}

/** A cell as the text of its level: `2` and `'2'` are one level, and so are `true` and `'true'`. */
export const levelText = (cell: Cell): string => (cell instanceof Date ? cell.toISOString() : String(cell));

export function asNumbers(column: Column): NumberColumn {
  if (column.kind === 'levels') return levelsToNumbers(column, plainNumber);
  return column.kind === 'number' ? column : numberColumn(column.values);
}

export function asText(column: Column): TextColumn {
  if (column.kind === 'levels') return mapLevels(column, levelText);
  const { codes, values } = distinctNumbers(column.values);
  return levelColumn(
    codes,
    values.map((value) => levelText(column.kind === 'date' ? new Date(value) : value)),
  );
}

/** Orders text by code point, as Python does, and the same in every locale. */
export function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    if (a.charCodeAt(i) !== b.charCodeAt(i)) return (a.codePointAt(i) as number) - (b.codePointAt(i) as number);
  }
  return a.length - b.length;
}
