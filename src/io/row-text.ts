import type { Cell } from '../data/columns/column.ts';
import { bytesOf, type NumberArray, type OutputArray, type OutputTable } from '../data/table/output-table.ts';
import { Buffer } from './host.ts';
import { shortestFloat32 } from './number-text.ts';
import { FREE, OFFSET, SLACK } from './portable/addresses.ts';
import { COLUMN_BYTES, INTEGERS, NOT_HELD, ROW_END, SINGLES } from './portable/write-rows.ts';
import { aligned, sharedWorkspace, type Workspace } from './workspace.ts';

/** How a text format spells a row. Finite numbers are spelled alike in all. */
export interface RowStyle {
  /** What comes before each cell. */
  prefixes: readonly string[];
  rowEnd: string;
  gap: string;
  /** Stands for the last gap of a row that holds nothing else. */
  blankRow: string;
  spell(cell: Cell): string;
}

const BLOCK_CELLS = 2 ** 15;
const CHUNK_BYTES = 2 ** 20;
/** The most bytes that the routines write for a number. */
const NUMBER_BYTES = 24;
/** Up to this length, a loop writes ASCII faster than a call to the encoder. */
const SHORT_TEXT = 32;

const workspaceForWriting = sharedWorkspace();

function areIntegers(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if ((values[i] | 0) !== values[i]) return false;
  return true;
}

function holdingOf(array: OutputArray): number {
  if (array instanceof Float32Array) return SINGLES;
  if (array instanceof Float64Array) return areIntegers(array) ? INTEGERS : NOT_HELD;
  // An unsigned integer that turns negative in a word is left unwritten, as any negative one is.
  return Array.isArray(array) ? NOT_HELD : INTEGERS;
}

const ANY_DIGIT = Buffer.from('0');

/** Looks at four bytes at a time. Adding 118 to a byte sets its top bit if it is over 9. */
function areDigits(array: OutputArray): boolean {
  if (!(array instanceof Int8Array || array instanceof Uint8Array)) return false;
  const view = new DataView(array.buffer, array.byteOffset, array.length);
  const whole = array.length & ~3;
  let met = 0;
  for (let at = 0; at < whole; at += 4) {
    const word = view.getInt32(at, true);
    met |= word | (word + 0x76767676);
  }
  return (met & 0x80808080) === 0 && array.subarray(whole).every((value) => value >>> 0 < 10);
}

/**
 * A column and what comes before its cell, or with no `array`, the end of a row. Most encoded columns hold lone digits.
 * Those take the same room in every row, so they are written a column at a time into the prefix of the next.
 */
interface Stretch {
  prefix: Buffer;
  digits: { array: NumberArray; offset: number }[];
  array?: OutputArray;
  holding: number;
}

function stretchesOf(arrays: OutputTable['arrays'], joints: readonly Buffer[]): Stretch[] {
  const stretches: Stretch[] = [];
  let [pieces, digits, length]: [Buffer[], Stretch['digits'], number] = [[], [], 0];
  for (const [position, joint] of joints.entries()) {
    const array: OutputArray | undefined = arrays[position];
    pieces.push(joint);
    length += joint.length;
    if (array && areDigits(array)) {
      digits.push({ array: array as NumberArray, offset: length++ });
      pieces.push(ANY_DIGIT);
      continue;
    }
    stretches.push({ prefix: Buffer.concat(pieces), digits, array, holding: array ? holdingOf(array) : ROW_END });
    [pieces, digits, length] = [[], [], 0];
  }
  return stretches;
}

/** Turns output tables into UTF-8. The portable routines write most numbers, and leave the other cells to this. */
export class RowText {
  readonly #style: RowStyle;
  /** The prefixes, and then the row's end. */
  readonly #joints: Buffer[];
  readonly #blockRows: number;
  /** The most bytes that the routines write for a block of rows. */
  readonly #blockBytes: number;

  constructor(style: RowStyle) {
    this.#style = style;
    this.#joints = [...style.prefixes, style.rowEnd].map((joint) => Buffer.from(joint));
    this.#blockRows = Math.ceil(BLOCK_CELLS / this.#joints.length) | 15;
    this.#blockBytes =
      this.#blockRows * this.#joints.reduce((sum, { length }) => sum + length + NUMBER_BYTES, 0) + SLACK;
  }

  *chunksOf({ arrays, rowCount }: OutputTable): Generator<Uint8Array> {
    const stretches = stretchesOf(arrays, this.#joints);
    for (let start = 0; start < rowCount; ) {
      const space = workspaceForWriting();
      const first = this.#layOut(space, stretches);
      let at = first;
      for (; start < rowCount && at - first < CHUNK_BYTES; start += this.#blockRows) {
        at = this.#writeBlock(space, stretches, start, Math.min(start + this.#blockRows, rowCount), at);
      }
      yield new Uint8Array(space.bytes.subarray(first, at));
    }
  }

  /** Describes the columns to the routines, and returns the address at which the text can begin. */
  #layOut(space: Workspace, stretches: readonly Stretch[]): number {
    let at = FREE + COLUMN_BYTES * stretches.length;
    for (const [position, { prefix, digits, holding }] of stretches.entries()) {
      const step = digits.length > 0 ? prefix.length : 0;
      const prefixesEnd = at + prefix.length + step * this.#blockRows;
      const cells = aligned(prefixesEnd);
      const end = cells + 4 * this.#blockRows;
      space.reserve(end);
      if (prefix.length > 0) space.bytes.fill(prefix, at, prefixesEnd);
      space.words.set([holding, cells, at, prefix.length, step], (FREE + COLUMN_BYTES * position) / 4);
      at = end;
    }
    return at;
  }

  #loadBlock({ bytes, words, routines }: Workspace, stretches: readonly Stretch[], start: number, end: number): void {
    for (const [position, { prefix, digits, array, holding }] of stretches.entries()) {
      const column = (FREE + COLUMN_BYTES * position) / 4;
      const cellsAt = words[column + 1];
      for (const each of digits) {
        bytes.set(bytesOf(each.array.subarray(start, end)), cellsAt);
        routines.writeDigits(cellsAt, end - start, words[column + 2] + each.offset, prefix.length);
      }
      if (holding === SINGLES) bytes.set(bytesOf((array as NumberArray).subarray(start, end)), cellsAt);
      else if (holding === INTEGERS) words.set((array as NumberArray).subarray(start, end), cellsAt / 4);
    }
  }

  #writeBlock(space: Workspace, stretches: readonly Stretch[], start: number, end: number, first: number): number {
    space.reserve(first + this.#blockBytes);
    this.#loadBlock(space, stretches, start, end);
    const count = stretches.length;
    const cellCount = (end - start) * count;
    let gapRun = 0;
    space.words[OFFSET / 4] = first;
    for (let next = 0; ; ) {
      const stop = space.routines.writeCells(FREE, count, next, cellCount);
      if (stop === cellCount) return space.words[OFFSET / 4];
      const array = stretches[stop % count].array as OutputArray;
      const cell = array[start + Math.floor(stop / count)];
      const isGap = cell === null || Number.isNaN(cell);
      gapRun = isGap ? (stop === next ? gapRun : 0) + 1 : 0;
      const { blankRow, gap, prefixes } = this.#style;
      this.#writeText(space, isGap ? (gapRun === prefixes.length ? blankRow : gap) : this.#spell(cell, array));
      next = stop + 1;
    }
  }

  #spell(cell: Cell, array: OutputArray): string {
    if (!Number.isFinite(cell)) return this.#style.spell(cell);
    return String(array instanceof Float32Array ? shortestFloat32(cell as number) : cell);
  }

  #writeText(space: Workspace, text: string): void {
    const at = space.words[OFFSET / 4];
    space.reserve(at + 3 * text.length + this.#blockBytes);
    const { bytes, words } = space;
    let size = 0;
    for (; size < text.length && size < SHORT_TEXT && text.charCodeAt(size) < 128; size++) {
      bytes[at + size] = text.charCodeAt(size);
    }
    words[OFFSET / 4] = at + (size === text.length ? size : bytes.write(text, at));
  }
}
