import type { Cell } from '../data/columns/column.ts';
import type { NumberArray, OutputArray, OutputTable } from '../data/table/output-table.ts';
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
    const holdings = [...arrays.map(holdingOf), ROW_END];
    for (let start = 0; start < rowCount; ) {
      const space = workspaceForWriting();
      const first = this.#layOut(space, holdings);
      let at = first;
      for (; start < rowCount && at - first < CHUNK_BYTES; start += this.#blockRows) {
        at = this.#writeBlock(space, arrays, start, Math.min(start + this.#blockRows, rowCount), at);
      }
      yield new Uint8Array(space.bytes.subarray(first, at));
    }
  }

  /** Describes the columns to the routines, and returns the address at which the text can begin. */
  #layOut(space: Workspace, holdings: readonly number[]): number {
    let at = FREE + COLUMN_BYTES * holdings.length;
    for (const [position, joint] of this.#joints.entries()) {
      const cells = aligned(at + joint.length);
      const end = cells + 4 * this.#blockRows;
      space.reserve(end);
      space.bytes.set(joint, at);
      space.words.set([holdings[position], cells, at, joint.length], (FREE + COLUMN_BYTES * position) / 4);
      at = end;
    }
    return at;
  }

  #writeBlock(space: Workspace, arrays: OutputTable['arrays'], start: number, end: number, first: number): number {
    space.reserve(first + this.#blockBytes);
    for (const [position, array] of arrays.entries()) {
      const column = (FREE + COLUMN_BYTES * position) / 4;
      if (space.words[column] === NOT_HELD) continue;
      const cells = (array as NumberArray).subarray(start, end);
      const words =
        cells instanceof Float32Array ? new Int32Array(cells.buffer, cells.byteOffset, cells.length) : cells;
      space.words.set(words, space.words[column + 1] / 4);
    }
    const width = arrays.length;
    const cellCount = (end - start) * (width + 1);
    let gapRun = 0;
    space.words[OFFSET / 4] = first;
    for (let next = 0; ; ) {
      const stop = space.routines.writeCells(FREE, width + 1, next, cellCount);
      if (stop === cellCount) return space.words[OFFSET / 4];
      const array = arrays[stop % (width + 1)];
      const cell = array[start + Math.floor(stop / (width + 1))];
      const isGap = cell === null || Number.isNaN(cell);
      gapRun = isGap ? (stop === next ? gapRun : 0) + 1 : 0;
      const { blankRow, gap } = this.#style;
      this.#writeText(space, isGap ? (gapRun === width ? blankRow : gap) : this.#spell(cell, array));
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
