// Numbers in a text file, held as values with what it takes to spell them again.
import { type Column, GAP, numberColumn, rowCountOf, type TextColumn } from '../data/columns/column.ts';
import { type NumberSpellings, spelledNumbers, spellingsOf } from '../data/columns/deferred-text.ts';
import { levelsToNumbers, mapLevels } from '../data/columns/map.ts';

/** No number that is longer than this is parsed while a file is read. */
export const LONGEST_NUMBER = 40;

const ENDS_IN_ZEROS = /^(-?\d+)(\.\d*[1-9]|\.)(0+)$/;

/** The value of a text as `NumberSpellings` holds it. Its count of zeros is put into `zeros` at `index`. */
export function spellNumber(text: string, zeros: Uint8Array, index: number): number {
  if (text.length > LONGEST_NUMBER) return Number.NaN;
  const parts = text.endsWith('0') ? ENDS_IN_ZEROS.exec(text) : null;
  const bare = parts ? parts[1] + (parts[2] === '.' ? '' : parts[2]) : text;
  const value = Number(bare);
  // Integers too long for a double stay text.
  const isExact = Number.isFinite(value) && (Math.abs(value) <= Number.MAX_SAFE_INTEGER || bare.includes('e'));
  if (!isExact || String(value) !== bare) return Number.NaN;
  if (parts) zeros[index] = parts[3].length;
  return value;
}

/** Any column of a text file as spellings, however few of its cells are numbers. */
export function toSpellings(column: Column): NumberSpellings {
  const zeros = new Uint8Array(rowCountOf(column));
  if (column.kind !== 'levels') return { values: column.values, zeros };
  const known = spellingsOf(column);
  if (known) return known;
  const text = column as TextColumn;
  const zerosOfLevel = new Uint8Array(text.levels.length);
  const numbers = text.levels.map((level, code) => spellNumber(level, zerosOfLevel, code));
  const { codes } = text;
  for (let i = 0; i < codes.length; i++) if (codes[i] !== GAP) zeros[i] = zerosOfLevel[codes[i]];
  const others = numbers.includes(Number.NaN)
    ? mapLevels(text, (level, code) => (Number.isNaN(numbers[code]) ? level : null))
    : undefined;
  return { values: levelsToNumbers(text, (_, code) => numbers[code]).values, zeros, others };
}

/** True if every fraction is like 1.204, which is a thousand and more where the decimal mark is a comma. */
function mayHoldThousands(values: Float64Array): boolean {
  let found = false;
  for (let i = 0; i < values.length; i++) {
    if (Number.isInteger(values[i]) || Number.isNaN(values[i])) continue;
    if (!/^-?[1-9]\d{0,2}\.\d{3}$/.test(String(values[i]))) return false;
    found = true;
  }
  return found;
}

function hasZeros(zeros: Uint8Array): boolean {
  for (let i = 0; i < zeros.length; i++) if (zeros[i] !== 0) return true;
  return false;
}

/** Numbers where that loses nothing, and otherwise text. */
export function columnOfSpellings(spellings: NumberSpellings): Column {
  const { values, zeros, others } = spellings;
  return others || hasZeros(zeros) || mayHoldThousands(values) ? spelledNumbers(spellings) : numberColumn(values);
}

/** Stores the text of several batches as it would have been stored, had its rows come in one. */
export function settledColumn(column: TextColumn): Column {
  const scratch = new Uint8Array(1);
  const isNumber = (level: string): boolean => !Number.isNaN(spellNumber(level, scratch, 0));
  const mayBeNumbers = rowCountOf(column) > 0 && (spellingsOf(column) || column.levels.every(isNumber));
  return mayBeNumbers ? columnOfSpellings(toSpellings(column)) : column;
}
