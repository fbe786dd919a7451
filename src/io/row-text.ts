import type { Cell } from '../data/columns/column.ts';
import type { OutputTable } from '../data/table/output-table.ts';
import { Buffer } from './host.ts';
import { Float32Memo, NUMBER_BYTES, writeFloat64 } from './number-text.ts';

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

const BLOCK_CELLS = 2 ** 14;
const CHUNK_BYTES = 2 ** 20;
const ZERO = 48;
const NO_BYTE = -1;

/** Turns output tables into UTF-8 without making a string for any number. */
export class RowText {
  readonly #style: RowStyle;
  /** The prefixes, and then the row's end. */
  readonly #joints: Buffer[];
  /** Each joint that is one byte, as a delimiter is. */
  readonly #jointBytes: Int16Array;
  /** The most bytes in a row, but for its text. */
  readonly #rowBytes: number;
  readonly #blockRows: number;
  /** Numbers of every type are copied here, a column after another, so that one specialised loop reads them. */
  readonly #block: Float64Array;
  readonly #memo = new Float32Memo();
  #bytes = Buffer.alloc(0);
  #words = new DataView(this.#bytes.buffer);
  #size = 0;

  constructor(style: RowStyle) {
    const width = style.prefixes.length;
    this.#style = style;
    this.#joints = [...style.prefixes, style.rowEnd].map((joint) => Buffer.from(joint));
    this.#jointBytes = Int16Array.from(this.#joints, (joint) => (joint.length === 1 ? joint[0] : NO_BYTE));
    this.#rowBytes = this.#joints.reduce((sum, { length }) => sum + length + NUMBER_BYTES, 0);
    this.#blockRows = Math.ceil(BLOCK_CELLS / width) | 15;
    this.#block = new Float64Array(this.#blockRows * width);
  }

  *chunksOf(part: OutputTable): Generator<Uint8Array> {
    const { arrays, rowCount } = part;
    const blockRows = this.#blockRows;
    const isFloat32 = Uint8Array.from(arrays, (array) => Number(array instanceof Float32Array));
    for (let start = 0; start < rowCount; start += blockRows) {
      const end = Math.min(start + blockRows, rowCount);
      for (const [position, array] of arrays.entries()) {
        const offset = position * blockRows;
        if (Array.isArray(array)) this.#block.fill(Number.NaN, offset, offset + blockRows);
        else this.#block.set(array.subarray(start, end), offset);
      }
      for (let row = start; row < end; row++) this.#writeRow(part, isFloat32, row, row - start);
      if (this.#size >= CHUNK_BYTES || end === rowCount) yield this.#take();
    }
  }

  #writeRow(part: OutputTable, isFloat32: Uint8Array, row: number, firstSlot: number): void {
    this.#reserve(this.#rowBytes);
    const width = isFloat32.length;
    const block = this.#block;
    const stride = this.#blockRows;
    const jointBytes = this.#jointBytes;
    let bytes = this.#bytes;
    let at = this.#size;
    let gaps = 0;
    for (let position = 0, slot = firstSlot; ; position++, slot += stride) {
      if (jointBytes[position] === NO_BYTE) at = this.#writeJoint(position, at);
      else bytes[at++] = jointBytes[position];
      if (position === width) break;
      const value = block[slot];
      // One test for all the small digits, since a branch between 0 and 1 could not be predicted.
      const digit = value & 7;
      if (digit === value) bytes[at++] = ZERO + digit;
      else if (!Number.isFinite(value)) {
        const cell = part.arrays[position][row];
        const isGap = cell === null || Number.isNaN(cell);
        if (isGap) gaps++;
        at = this.#writeText(isGap ? this.#style[gaps === width ? 'blankRow' : 'gap'] : this.#style.spell(cell), at);
        bytes = this.#bytes;
      } else if (isFloat32[position]) at = this.#memo.write(bytes, this.#words, at, value);
      else at = writeFloat64(bytes, at, value);
    }
    this.#size = at;
  }

  #writeJoint(position: number, at: number): number {
    const joint = this.#joints[position];
    const bytes = this.#bytes;
    for (let i = 0; i < joint.length; i++) bytes[at + i] = joint[i];
    return at + joint.length;
  }

  #writeText(text: string, at: number): number {
    this.#size = at;
    this.#reserve(3 * text.length + this.#rowBytes);
    return at + this.#bytes.write(text, at);
  }

  #reserve(room: number): void {
    if (this.#size + room <= this.#bytes.length) return;
    const bytes = Buffer.alloc(2 * (this.#size + room));
    this.#bytes.copy(bytes, 0, 0, this.#size);
    this.#bytes = bytes;
    this.#words = new DataView(bytes.buffer);
  }

  #take(): Uint8Array {
    const chunk = Buffer.from(this.#bytes.subarray(0, this.#size));
    this.#size = 0;
    return chunk;
  }
}
