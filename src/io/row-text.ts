import type { Cell } from '../columns/column.ts';
import type { Sheet } from '../table/sheet.ts';
import { NUMBER_BYTES, writeFloat32, writeFloat64 } from './number-text.ts';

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

const CELLS = 0;
const FLOAT32 = 1;
const FLOAT64 = 2;

/** Turns sheets into UTF-8 without making a string for any number. */
export class RowText {
  readonly #style: RowStyle;
  /** The prefixes and the row's end, one after another, and where each stops. */
  readonly #joints: Uint8Array;
  readonly #jointEnds: Int32Array;
  /** The most bytes in a row, but for its text. */
  readonly #rowBytes: number;
  #bytes = Buffer.alloc(0);
  #size = 0;

  constructor(style: RowStyle) {
    const joints = [...style.prefixes, style.rowEnd].map((joint) => Buffer.from(joint));
    let end = 0;
    this.#style = style;
    this.#joints = Buffer.concat(joints);
    this.#jointEnds = Int32Array.from(joints, ({ length }) => {
      end += length;
      return end;
    });
    this.#rowBytes = end + joints.length * NUMBER_BYTES;
  }

  *chunksOf(sheet: Sheet): Generator<Uint8Array> {
    const { arrays, rowCount } = sheet;
    const kinds = Uint8Array.from(arrays, (array) => {
      if (Array.isArray(array)) return CELLS;
      return array instanceof Float32Array ? FLOAT32 : FLOAT64;
    });
    // Numbers of every type are copied into one array, so that the loop over them can be specialised.
    const blockRows = Math.min(rowCount, Math.ceil(BLOCK_CELLS / arrays.length) | 15);
    const block = new Float64Array(blockRows * arrays.length);
    for (let start = 0; start < rowCount; start += blockRows) {
      const end = Math.min(start + blockRows, rowCount);
      for (const [position, array] of arrays.entries()) {
        if (!Array.isArray(array)) block.set(array.subarray(start, end), position * blockRows);
      }
      for (let row = start; row < end; row++) this.#writeRow(sheet, kinds, row, block, row - start, blockRows);
      if (this.#size >= CHUNK_BYTES || end === rowCount) yield this.#take();
    }
  }

  #writeRow(sheet: Sheet, kinds: Uint8Array, row: number, block: Float64Array, first: number, stride: number): void {
    this.#reserve(this.#rowBytes);
    const joints = this.#joints;
    const jointEnds = this.#jointEnds;
    let bytes = this.#bytes;
    let at = this.#size;
    let joint = 0;
    let gaps = 0;
    for (let position = 0, slot = first; position < kinds.length; position++, slot += stride) {
      while (joint < jointEnds[position]) bytes[at++] = joints[joint++];
      const value = block[slot];
      const kind = kinds[position];
      if (kind !== CELLS && (value === 0 || value === 1)) bytes[at++] = ZERO + value;
      else if (kind === FLOAT32 && Number.isFinite(value)) at = writeFloat32(bytes, at, value);
      else if (kind === FLOAT64 && Number.isFinite(value)) at = writeFloat64(bytes, at, value);
      else {
        const cell = sheet.arrays[position][row];
        const isGap = cell === null || Number.isNaN(cell);
        if (isGap) gaps++;
        this.#size = at;
        this.#writeText(isGap ? this.#style[gaps === kinds.length ? 'blankRow' : 'gap'] : this.#style.spell(cell));
        bytes = this.#bytes;
        at = this.#size;
      }
    }
    while (joint < joints.length) bytes[at++] = joints[joint++];
    this.#size = at;
  }

  #writeText(text: string): void {
    this.#reserve(3 * text.length + this.#rowBytes);
    this.#size += this.#bytes.write(text, this.#size);
  }

  #reserve(room: number): void {
    if (this.#size + room <= this.#bytes.length) return;
    const bytes = Buffer.allocUnsafe(2 * (this.#size + room));
    this.#bytes.copy(bytes, 0, 0, this.#size);
    this.#bytes = bytes;
  }

  #take(): Uint8Array {
    const chunk = Buffer.from(this.#bytes.subarray(0, this.#size));
    this.#size = 0;
    return chunk;
  }
}
