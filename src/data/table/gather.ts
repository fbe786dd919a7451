import { bytesOf, type NumberArray, type OutputArray } from './output-table.ts';

export const blankLike = (array: OutputArray, length: number): OutputArray =>
  new (array.constructor as new (length: number) => OutputArray)(length);

/** All but the last few bytes, four at a time. */
const wordsOf = ({ buffer, byteOffset, byteLength }: NumberArray): Int32Array =>
  new Int32Array(buffer, byteOffset, byteLength >> 2);

/** A negative row counts from the end. Rows come in no order, so this takes no branch. */
const placeOf = (row: number, length: number): number => row + ((row >> 31) & length);

// A loop for each element size: one loop for all would be slow, since it could not be specialised.
function gatherBytes(from: Uint8Array, rows: Int32Array, to: Uint8Array): void {
  const { length } = from;
  const words = wordsOf(to);
  for (let word = 0, i = 0; word < words.length; word++, i += 4) {
    words[word] =
      from[placeOf(rows[i], length)] |
      (from[placeOf(rows[i + 1], length)] << 8) |
      (from[placeOf(rows[i + 2], length)] << 16) |
      (from[placeOf(rows[i + 3], length)] << 24);
  }
  for (let i = 4 * words.length; i < rows.length; i++) to[i] = from[placeOf(rows[i], length)];
}

function gatherWords(from: Int32Array, rows: Int32Array, to: Int32Array): void {
  for (let i = 0; i < rows.length; i++) to[i] = from[placeOf(rows[i], from.length)];
}

function gatherOne(array: OutputArray, rows: Int32Array): OutputArray {
  const taken = blankLike(array, rows.length);
  const size = Array.isArray(array) ? 0 : array.BYTES_PER_ELEMENT;
  if (size === 1) gatherBytes(bytesOf(array as NumberArray), rows, bytesOf(taken as NumberArray));
  else if (size === 4) gatherWords(wordsOf(array as NumberArray), rows, wordsOf(taken as NumberArray));
  else for (let i = 0; i < rows.length; i++) taken[i] = array[placeOf(rows[i], array.length)];
  return taken;
}

const LOW_BITS = 0x01010101;

/** Sets one bit of each packed byte from a column, and tells whether the column held only 0 and 1. */
function packFlags(flags: Int8Array, bit: number, packed: Uint8Array): boolean {
  const words = wordsOf(flags);
  const packedWords = wordsOf(packed);
  let met = 0;
  for (let i = 0; i < words.length; i++) {
    met |= words[i];
    packedWords[i] |= (words[i] & LOW_BITS) << bit;
  }
  for (let i = words.length * 4; i < flags.length; i++) {
    met |= flags[i];
    packed[i] |= (flags[i] & 1) << bit;
  }
  return (met & ~LOW_BITS) === 0;
}

function unpackFlags(packed: Uint8Array, bit: number): Int8Array {
  const flags = new Int8Array(packed.length);
  const words = wordsOf(flags);
  const packedWords = wordsOf(packed);
  const whole = words.length & ~3;
  for (let i = 0; i < whole; i += 4) {
    words[i] = (packedWords[i] >> bit) & LOW_BITS;
    words[i + 1] = (packedWords[i + 1] >> bit) & LOW_BITS;
    words[i + 2] = (packedWords[i + 2] >> bit) & LOW_BITS;
    words[i + 3] = (packedWords[i + 3] >> bit) & LOW_BITS;
  }
  for (let i = whole * 4; i < flags.length; i++) flags[i] = (packed[i] >> bit) & 1;
  return flags;
}

/**
 * The rows named of arrays of one length, where -1 is the last. Most encoded columns hold only 0 and 1, so eight of those are packed
 * into one and looked up together.
 */
export function gather(arrays: readonly OutputArray[], rows: Int32Array): OutputArray[] {
  const taken = new Array<OutputArray | undefined>(arrays.length);
  const candidates = arrays.flatMap((array, position) =>
    array instanceof Int8Array && array.byteOffset === 0 ? [position] : [],
  );
  for (let start = 0; start + 1 < candidates.length; start += 8) {
    const group = candidates.slice(start, start + 8);
    const packed = new Uint8Array(arrays[0].length);
    const areFlags = group.map((position, bit) => packFlags(arrays[position] as Int8Array, bit, packed));
    const gathered = new Uint8Array(rows.length);
    gatherBytes(packed, rows, gathered);
    for (const [bit, position] of group.entries()) if (areFlags[bit]) taken[position] = unpackFlags(gathered, bit);
  }
  return arrays.map((array, position) => taken[position] ?? gatherOne(array, rows));
}
