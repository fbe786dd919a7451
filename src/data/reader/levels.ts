import { oncePer } from '../../base/json.ts';
import type { Cell, Column, LevelColumn, TextColumn } from '../columns/column.ts';
import { asText, plainNumber } from '../columns/convert.ts';
import { mapLevels } from '../columns/map.ts';
import { isDigitCode } from './number-format.ts';
import type { CellType, LevelReader } from './reader-format.ts';

export function cellType(cell: Cell): CellType {
  if (typeof cell === 'string') return 'text';
  return cell instanceof Date ? 'date' : (typeof cell as CellType);
}

const TRUTH_WORDS = new Map([
  ...['true', 't', 'yes', 'y'].map((word) => [word, 'true'] as const),
  ...['false', 'f', 'no', 'n'].map((word) => [word, 'false'] as const),
]);

type Fold = NonNullable<LevelReader['fold']>;

/** The plain spelling of a number or a truth value, if the text is one. */
export function plainSpelling(text: string, fold: Fold): string | undefined {
  if (fold === 'boolean') return truthOf(text)?.toString();
  const value = isDigitCode(text) ? Number.NaN : plainNumber(text);
  return Number.isFinite(value) ? String(value) : undefined;
}

/** The truth value that a word, or the number 0 or 1, stands for. */
export function truthOf(text: string): boolean | undefined {
  const plain = TRUTH_WORDS.get(text.trim().toLowerCase()) ?? plainSpelling(text, 'number');
  return plain === 'true' || plain === '1' ? true : plain === 'false' || plain === '0' ? false : undefined;
}

/** Most text is tidy, which one search shows. */
const MAY_BE_UNTIDY = /[^ -~]| {2}|^ | $/;

/** Text without blanks at its ends, with one space for each run within, and with its accents composed. */
export const tidied = (text: string): string =>
  MAY_BE_UNTIDY.test(text) ? text.trim().replace(/\s+/g, ' ').normalize() : text;

const respeller = oncePer(({ fold, spellings, merged, tidies }: LevelReader) => {
  if (!fold && !merged) return tidies ? tidied : undefined;
  const levelOf = new Map(merged);
  const trained = new Map(fold && spellings.map((level) => [plainSpelling(level, fold), level]));
  return (cell: string): string => {
    const text = levelOf.get(cell) ?? cell;
    const plain = fold && plainSpelling(text, fold);
    return plain === undefined ? text : (trained.get(plain) ?? plain);
  };
});

/** The cells as text, with numbers, truth values and merged levels spelled as they were in training. */
export function readLevels(column: Column, reader: LevelReader): TextColumn {
  const text = asText(column);
  const respell = respeller(reader);
  return respell ? mapLevels(text, respell) : text;
}

/** Text as a cell of the type, if it spells one exactly. */
function typed(text: string, type: CellType): Cell {
  if (type === 'number' && String(Number(text)) === text) return Number(text);
  if (type === 'boolean' && (text === 'true' || text === 'false')) return text === 'true';
  if (type === 'bigint' && /^(0|-?[1-9]\d*)$/.test(text)) return BigInt(text);
  // This is the one form that `Date` reads the same everywhere.
  if (type === 'date' && /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/.test(text)) return new Date(text);
  return text;
}

const strayTypes = oncePer(({ strays }: LevelReader) => new Map(strays));

/** Gives each level back the type that it had in training. */
export function restoreLevels(column: TextColumn, reader: LevelReader): LevelColumn {
  if (reader.storage === 'text' && reader.strays.length === 0) return column;
  const types = strayTypes(reader);
  return mapLevels(column, (text) => typed(text, types.get(text) ?? reader.storage));
}
