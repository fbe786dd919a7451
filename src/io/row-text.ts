import type { Cell } from '../data/columns/column.ts';
import type { OutputArray, OutputTable } from '../data/table/output-table.ts';
import { Buffer } from './host.ts';
import { NUMBER_BYTES, writeFloat32, writeFloat64, writeInteger } from './number-text.ts';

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

const BLOCK_CELLS = 2 ** 13;
const CHUNK_BYTES = 2 ** 20;
const ZERO = 48;
const NO_BYTE = -1;
/** A float32 with all of these bits set is infinite, or a gap. */
const EXPONENT_BITS = 0x7f800000;

/** How a column's cells are held in the block. */
const [INTEGERS, FLOAT_BITS, NOT_HELD] = [0, 1, 2];

function holdingOf(array: OutputArray): number {
  if (array instanceof Float32Array) return FLOAT_BITS;
  return Array.isArray(array) || array instanceof Float64Array || array instanceof Uint32Array ? NOT_HELD : INTEGERS;
}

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
  /** Numbers of several types are copied here, a column after another, so that one specialised loop reads them. */
  readonly #block: Int32Array;
  #bytes = Buffer.alloc(0);
  #out = new DataView(this.#bytes.buffer);

  constructor(style: RowStyle) {
    const width = style.prefixes.length;
    this.#style = style;
    this.#joints = [...style.prefixes, style.rowEnd].map((joint) => Buffer.from(joint));
    this.#jointBytes = Int16Array.from(this.#joints, (joint) => (joint.length === 1 ? joint[0] : NO_BYTE));
    this.#rowBytes = this.#joints.reduce((sum, { length }) => sum + length + NUMBER_BYTES, 0);
    this.#blockRows = Math.ceil(BLOCK_CELLS / width) | 255;
    this.#block = new Int32Array(this.#blockRows * width);
  }

  *chunksOf({ arrays, rowCount }: OutputTable): Generator<Uint8Array> {
    const holdings = Uint8Array.from(arrays, holdingOf);
    const words = arrays.map((array) =>
      array instanceof Float32Array ? new Int32Array(array.buffer, array.byteOffset, array.length) : array,
    );
    let size = 0;
    for (let start = 0; start < rowCount; start += this.#blockRows) {
      const end = Math.min(start + this.#blockRows, rowCount);
      for (const [position, array] of (words as Int32Array[]).entries()) {
        if (holdings[position] !== NOT_HELD) this.#block.set(array.subarray(start, end), position * this.#blockRows);
      }
      for (let row = start; row < end; row++) size = this.#writeRow(arrays, holdings, row, row - start, size);
      if (size < CHUNK_BYTES && end < rowCount) continue;
      yield new Uint8Array(this.#bytes.subarray(0, size));
      size = 0;
    }
  }

  #writeRow(
    arrays: OutputTable['arrays'],
    holdings: Uint8Array,
    row: number,
    firstSlot: number,
    start: number,
  ): number {
    this.#reserve(start, this.#rowBytes);
    const width = holdings.length;
    const block = this.#block;
    const stride = this.#blockRows;
    const jointBytes = this.#jointBytes;
    let out = this.#out;
    let at = start;
    let gaps = 0;
    for (let position = 0, slot = firstSlot; position < width; position++, slot += stride) {
      const holding = holdings[position];
      const word = block[slot];
      const joint = jointBytes[position];
      if (holding === INTEGERS && word >>> 0 < 10 && joint !== NO_BYTE) {
        out.setUint16(at, joint | ((ZERO + word) << 8), true);
        at += 2;
        continue;
      }
      if (joint === NO_BYTE) at = this.#writeJoint(position, at);
      else out.setUint8(at++, joint);
      if (holding === FLOAT_BITS && (word & EXPONENT_BITS) !== EXPONENT_BITS) at = writeFloat32(out, at, word);
      else if (holding === INTEGERS) at = writeInteger(out, at, word);
      else {
        const cell = arrays[position][row];
        if (cell === null || Number.isNaN(cell)) {
          at = this.#writeText(++gaps === width ? this.#style.blankRow : this.#style.gap, at);
        } else if (Number.isFinite(cell)) at = writeFloat64(out, at, cell as number);
        else at = this.#writeText(this.#style.spell(cell), at);
        out = this.#out;
      }
    }
    return this.#writeJoint(width, at);
  }

  #writeJoint(position: number, at: number): number {
    const joint = this.#joints[position];
    const bytes = this.#bytes;
    for (let i = 0; i < joint.length; i++) bytes[at + i] = joint[i];
    return at + joint.length;
  }

  #writeText(text: string, at: number): number {
    if (text === '') return at;
    this.#reserve(at, 3 * text.length + this.#rowBytes);
    return at + this.#bytes.write(text, at);
  }

  #reserve(size: number, room: number): void {
    if (size + room <= this.#bytes.length) return;
    const bytes = Buffer.alloc(2 * (size + room));
    this.#bytes.copy(bytes, 0, 0, size);
    this.#bytes = bytes;
    this.#out = new DataView(bytes.buffer);
  }
}
