import { type Column, GAP, levelColumn, type TextColumn } from '../../data/columns/column.ts';
import type { NumberSpellings } from '../../data/columns/deferred-text.ts';
import { mapLevels } from '../../data/columns/map.ts';
import { NUMBER_COUNT } from '../portable/addresses.ts';
import { columnOfSpellings, LONGEST_NUMBER, spellNumber } from '../spellings.ts';
import type { CsvScanner } from './scanner.ts';

const MINUS = 45;
const ZERO = 48;
/** A column is given up as text once its other cells outnumber its numbers by this many. */
const PATIENCE = 64;

/** `spellNumber` of a cell that the routines have left. */
function spellCell({ bytes, bounds }: CsvScanner, slot: number, zeros: Uint8Array, row: number): number {
  const start = bounds[slot];
  const mayBeNumber = start >= 0 && (bytes[start] === MINUS || (bytes[start] - ZERO) >>> 0 < 10);
  if (!mayBeNumber || bounds[slot + 1] - start > LONGEST_NUMBER) return Number.NaN;
  return spellNumber(bytes.toString('latin1', start, bounds[slot + 1]), zeros, row);
}

function spellingsOf(scanner: CsvScanner, position: number, width: number): NumberSpellings | undefined {
  const rowCount = scanner.kept / (2 * width);
  const valuesAt = scanner.reserve(9 * rowCount);
  const zerosAt = valuesAt + 8 * rowCount;
  const { base, bounds, space } = scanner;
  const { routines, words } = space;
  const values = space.doubles.subarray(valuesAt / 8, zerosAt / 8);
  const zeros = new Uint8Array(words.buffer, zerosAt, rowCount).fill(0);
  const slots = bounds.byteOffset + 8 * position;
  let others = 0;
  words[NUMBER_COUNT / 4] = 0;
  for (let row = 0; ; row++) {
    row = routines.readNumbers(base, slots, 8 * width, row, rowCount, valuesAt, zerosAt);
    if (row === rowCount) break;
    values[row] = spellCell(scanner, 2 * (row * width + position), zeros, row);
    if (!Number.isNaN(values[row])) words[NUMBER_COUNT / 4]++;
    else if (++others > words[NUMBER_COUNT / 4] + PATIENCE) return undefined;
  }
  if (others > words[NUMBER_COUNT / 4] || rowCount === 0) return undefined;
  const read = { values: values.slice(), zeros: zeros.slice() };
  return { ...read, others: others > 0 ? textOf(scanner, position, width, read.values) : undefined };
}

/** With `numbers`, the rows that have one are left as gaps. */
function textOf(scanner: CsvScanner, position: number, width: number, numbers?: Float64Array): TextColumn {
  const rowCount = scanner.kept / (2 * width);
  const tableBits = 33 - Math.clz32(rowCount);
  const codesAt = scanner.reserve(8 * rowCount + 4 * 2 ** tableBits);
  const [firstsAt, tableAt] = [codesAt + 4 * rowCount, codesAt + 8 * rowCount];
  const { base, bounds, space } = scanner;
  const { routines, words } = space;
  words.fill(0, codesAt / 4, tableAt / 4 + 2 ** tableBits);
  for (let row = 0; numbers && row < rowCount; row++) if (!Number.isNaN(numbers[row])) words[codesAt / 4 + row] = GAP;
  const slots = bounds.byteOffset + 8 * position;
  const levelCount = routines.codeCells(base, slots, 8 * width, rowCount, codesAt, firstsAt, tableAt, tableBits);
  const codes = words.slice(codesAt / 4, firstsAt / 4);
  const firstSlots: number[] = [];
  for (let code = 0; code < levelCount; code++) firstSlots.push((words[firstsAt / 4 + code] - bounds.byteOffset) / 4);
  let mayRepeat = false;
  const levels = firstSlots.map((slot) => {
    const text = scanner.text(slot);
    mayRepeat ||= text.length !== bounds[slot + 1] - bounds[slot];
    return text;
  });
  // Different bytes give one text only where decoding did more than copy them.
  return mayRepeat ? mapLevels(levelColumn(codes, firstSlots), (_, code) => levels[code]) : levelColumn(codes, levels);
}

/** A column as plain data, which a worker can send. */
export type ScannedColumn = NumberSpellings | TextColumn;

/** One column of the rows that the scanner has kept. */
export const scannedColumn = (scanner: CsvScanner, position: number, width: number, keepText: boolean): ScannedColumn =>
  (keepText ? undefined : spellingsOf(scanner, position, width)) ?? textOf(scanner, position, width);

/** Numbers where that loses nothing, and otherwise text. */
export const columnOfScanned = (scanned: ScannedColumn): Column =>
  'kind' in scanned ? scanned : columnOfSpellings(scanned);
