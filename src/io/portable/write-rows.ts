import { OFFSET } from './addresses.ts';
import type { i32 } from './primitives.ts';
import { byteAt, copySixteen, quotient, setByte, setWord, wordAt } from './primitives.ts';
import { NOT_WRITTEN, writeSingle, writeWhole } from './write-numbers.ts';

const ZERO = 48;

/** How a column's cells are held. The last column of a row has none, and its prefix ends the row. */
export const INTEGERS = 0;
export const SINGLES = 1;
export const NOT_HELD = 2;
export const ROW_END = 3;

/**
 * A column is five words: how it is held, the address of its cells, and the address, length and step of its prefix.
 * The prefix has a step where it differs from row to row.
 */
export const COLUMN_BYTES = 20;

/** Puts a column of numbers below ten, a byte each, into the prefixes of its rows. */
export function writeDigits(cells: i32, rowCount: i32, first: i32, step: i32): void {
  let at = first;
  for (let cell = cells; cell < cells + rowCount; cell++) {
    setByte(at, ZERO + byteAt(cell));
    at += step;
  }
}

/**
 * Writes cells, a row after another, at the word `OFFSET`. It stops after the prefix of any cell that it cannot
 * spell, and returns the number of that cell, or `cellCount`.
 */
export function writeCells(columns: i32, columnCount: i32, firstCell: i32, cellCount: i32): i32 {
  let at = wordAt(OFFSET);
  let row = quotient(firstCell, columnCount);
  let column = columns + COLUMN_BYTES * (firstCell - row * columnCount);
  let cell = firstCell;
  for (; cell < cellCount; cell++) {
    const holding = wordAt(column);
    const from = wordAt(column + 4) + 4 * row;
    const prefix = wordAt(column + 8) + row * wordAt(column + 16);
    const prefixLength = wordAt(column + 12);
    copySixteen(at, prefix);
    for (let i = 16; i < prefixLength; i += 16) copySixteen(at + i, prefix + i);
    at += prefixLength;
    column += COLUMN_BYTES;
    if (holding === INTEGERS) {
      const value = wordAt(from);
      if (value < 0) break;
      at = writeWhole(at, value);
    } else if (holding === ROW_END) {
      column = columns;
      row++;
    } else {
      const end = holding === SINGLES ? writeSingle(at, from) : NOT_WRITTEN;
      if (end === NOT_WRITTEN) break;
      at = end;
    }
  }
  setWord(OFFSET, at);
  return cell;
}
