import { type Cell, type Column, levelColumn, type NumberColumn, numberColumn, type TextColumn } from './column.ts';
import { distinctNumbers } from './distinct.ts';
import { levelsToNumbers, mapLevels } from './map.ts';

const PLAIN_NUMBER = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;

/** A cell as a number, or `NaN`. Unlike `Number`, it takes no blank, hexadecimal or `Infinity` text. */
export function plainNumber(cell: Cell): number {
  if (typeof cell !== 'string') return Number(cell);
  return PLAIN_NUMBER.test(cell) ? Number(cell) : Number.NaN;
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
