import { type Column, GAP, gapMask, rowCountOf } from './column.ts';

export interface DistinctNumbers {
  /** For each row, an index into `values`, or `GAP`. */
  codes: Int32Array;
  /** In order of first appearance. */
  values: number[];
}

/** Dictionary-encodes numbers, or gives up on meeting more than `limit` distinct ones. */
export function distinctNumbers(numbers: Float64Array): DistinctNumbers;
export function distinctNumbers(numbers: Float64Array, limit: number): DistinctNumbers | undefined;
export function distinctNumbers(numbers: Float64Array, limit = numbers.length): DistinctNumbers | undefined {
  // Most columns with too many show it early, before a code is made for every row.
  if (numbers.length > 4 * limit + 64 && !distinctNumbers(numbers.subarray(0, 2 * limit + 2), limit)) return undefined;
  // Open addressing on the bits: a Map would box every double.
  const bits = 33 - Math.clz32(limit + 1);
  const mask = 2 ** bits - 1;
  const table = new Int32Array(mask + 1);
  const words = new Int32Array(numbers.buffer, numbers.byteOffset, numbers.length * 2);
  const codes = new Int32Array(numbers.length);
  const values: number[] = [];
  for (let i = 0; i < numbers.length; i++) {
    const value = numbers[i];
    if (Number.isNaN(value)) {
      codes[i] = GAP;
      continue;
    }
    const mixed = value === 0 ? 0 : Math.imul(words[2 * i], 0x85ebca6b) ^ words[2 * i + 1];
    let slot = Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1) >>> (32 - bits);
    while (table[slot] !== 0 && values[table[slot] - 1] !== value) slot = (slot + 1) & mask;
    if (table[slot] === 0) {
      if (values.length >= limit) return undefined;
      table[slot] = values.push(value);
    }
    codes[i] = table[slot] - 1;
  }
  return { codes, values };
}

export interface DistinctRows {
  /** For each row, which distinct row it is, in order of first appearance. */
  codes: Int32Array;
  /** Where each distinct row first appears. */
  firstRows: Int32Array;
}

/** Groups the rows that agree in every column. A gap is a value like any other. */
export function distinctRows(columns: readonly Column[]): DistinctRows {
  const keys = new Float64Array(rowCountOf(columns[0]));
  let codes: Int32Array = new Int32Array(keys.length);
  let count = 0;
  for (const column of columns) {
    const own = column.kind === 'levels' ? column.codes : distinctNumbers(column.values).codes;
    for (let i = 0; i < keys.length; i++) keys[i] = (own[i] + 1) * keys.length + codes[i];
    const refined = distinctNumbers(keys);
    codes = refined.codes;
    count = refined.values.length;
  }
  const firstRows = new Int32Array(count);
  for (let i = codes.length - 1; i >= 0; i--) firstRows[codes[i]] = i;
  return { codes, firstRows };
}

/** As the codes of `distinctRows`, with `GAP` where any column has a gap. */
export function distinctCompleteRows(columns: readonly Column[]): Int32Array {
  const { codes } = distinctRows(columns);
  for (const gaps of columns.map(gapMask)) for (let i = 0; i < codes.length; i++) if (gaps[i]) codes[i] = GAP;
  return codes;
}
