// Columns of text whose levels are only listed if someone reads `codes` or `levels`.
import { cellAt, GAP, numberColumn, type RowTexts, type TextColumn, takeRows } from './column.ts';
import { dictionary } from './dictionary.ts';

class DeferredText implements TextColumn {
  readonly kind = 'levels';
  readonly texts: RowTexts;
  #listed?: TextColumn;

  constructor(texts: RowTexts) {
    this.texts = texts;
  }

  get codes(): Int32Array {
    return this.#list().codes;
  }

  get levels(): readonly string[] {
    return this.#list().levels;
  }

  #list(): TextColumn {
    const { texts } = this;
    if (this.#listed) return this.#listed;
    const cells = new Array<string | null>(texts.rowCount);
    for (let row = 0; row < cells.length; row++) cells[row] = texts.at(row);
    this.#listed = dictionary(cells) as TextColumn;
    return this.#listed;
  }
}

class Strings implements RowTexts {
  readonly rowCount: number;
  readonly #cells: readonly (string | null)[];

  constructor(cells: readonly (string | null)[]) {
    this.rowCount = cells.length;
    this.#cells = cells;
  }

  at(row: number): string | null {
    return this.#cells[row];
  }

  gaps(): Uint8Array {
    const gaps = new Uint8Array(this.rowCount);
    for (let i = 0; i < gaps.length; i++) if (this.#cells[i] === null) gaps[i] = 1;
    return gaps;
  }

  take(rows: Int32Array): TextColumn {
    const cells = new Array<string | null>(rows.length);
    for (let i = 0; i < rows.length; i++) cells[i] = rows[i] === GAP ? null : this.#cells[rows[i]];
    return deferredStrings(cells);
  }
}

/** A column of these strings, with `null` for a gap. It keeps the array. */
export const deferredStrings = (cells: readonly (string | null)[]): TextColumn => new DeferredText(new Strings(cells));

/** Numbers that a scanner has parsed, with what it takes to spell each again. The members can go to a worker. */
export interface NumberSpellings {
  /** `NaN` for a gap, and for a cell that is among the `others`. */
  readonly values: Float64Array;
  /** The zeros that follow `String(value)`, after a point: 3 for `12.5000`, 1 for `12.0`, and 0 for `12.5`. */
  readonly zeros: Uint8Array;
  /** The cells that cannot be spelled so, such as `NA`, `05`, `-0.0` or `1e3`, with a gap in every other row. */
  readonly others?: TextColumn;
}

export class SpelledNumbers implements RowTexts, NumberSpellings {
  readonly rowCount: number;
  readonly values: Float64Array;
  readonly zeros: Uint8Array;
  readonly others?: TextColumn;

  constructor({ values, zeros, others }: NumberSpellings) {
    this.rowCount = values.length;
    this.values = values;
    this.zeros = zeros;
    this.others = others;
  }

  at(row: number): string | null {
    const value = this.values[row];
    if (Number.isNaN(value)) return this.others ? (cellAt(this.others, row) as string | null) : null;
    const zeros = this.zeros[row];
    return zeros === 0 ? String(value) : `${value}${Number.isInteger(value) ? '.' : ''}${'0'.repeat(zeros)}`;
  }

  gaps(): Uint8Array {
    const { values } = this;
    const codes = this.others?.codes;
    const gaps = new Uint8Array(values.length);
    for (let i = 0; i < gaps.length; i++) if (Number.isNaN(values[i]) && (!codes || codes[i] === GAP)) gaps[i] = 1;
    return gaps;
  }

  take(rows: Int32Array): TextColumn {
    const zeros = new Uint8Array(rows.length);
    for (let i = 0; i < rows.length; i++) if (rows[i] !== GAP) zeros[i] = this.zeros[rows[i]];
    const { values } = takeRows(numberColumn(this.values), rows);
    return spelledNumbers({ values, zeros, others: this.others && takeRows(this.others, rows) });
  }
}

/** A column of text, such as `12.5000`, that the reader takes as numbers without making the text. */
export const spelledNumbers = (spellings: NumberSpellings): TextColumn =>
  new DeferredText(new SpelledNumbers(spellings));

/** The numbers behind a column that `spelledNumbers` made. */
export const spellingsOf = ({ texts }: { texts?: RowTexts }): NumberSpellings | undefined =>
  texts instanceof SpelledNumbers ? texts : undefined;
