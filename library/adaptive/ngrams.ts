// Text as a TF-IDF vector of character n-grams. An n-gram is known by its hash, so a dict holds no piece of the text.
import { is, levelCounts, oncePer, permutation, type Random, type TextColumn } from '../../src/contract/for-kernels.ts';

export interface Vocabulary {
  hashes: number[];
  /** The inverse document frequency of each. */
  rarities: number[];
}

export const savedVocabulary = is.shape(
  { hashes: is.numbers, rarities: is.numbers },
  ({ hashes, rarities }) => hashes.length === rarities.length,
);

/** Whether each direction has a number for each n-gram. */
export const fitsVocabulary = (directions: readonly (readonly number[])[], { hashes }: Vocabulary): boolean =>
  directions.every(({ length }) => length === hashes.length);

/** Of length 1, or else empty. */
export interface SparseVector {
  positions: Int32Array;
  values: Float64Array;
}

const [SHORTEST, LONGEST] = [3, 4];
/** Bounds the time of a fit, whatever the size of the column. */
const MOST_CHARACTERS_FITTED = 250_000;

const FNV_START = 0x811c9dc5;
const mix = (hash: number, unit: number): number => Math.imul(hash ^ unit, 0x01000193);
/** 30 bits, which engines hold without boxing. */
const small = (hash: number): number => hash >>> 2;

/** The n-grams within each word, each word, and the whole text, ignoring case, accents and punctuation. */
function hashesOf(text: string): Set<number> {
  const plain = text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
  const hashes = new Set<number>();
  let whole = 0;
  for (const word of plain.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [plain]) {
    const padded = ` ${word} `;
    let entire = FNV_START;
    for (let start = 0; start < padded.length; start++) {
      entire = mix(entire, padded.charCodeAt(start));
      let hash = FNV_START;
      for (let end = start; end < Math.min(padded.length, start + LONGEST); end++) {
        hash = mix(hash, padded.charCodeAt(end));
        if (end - start + 1 >= SHORTEST) hashes.add(small(hash));
      }
    }
    hashes.add(small(entire));
    whole = mix(whole, entire);
  }
  return hashes.add(small(whole));
}

/** The codes of the levels to fit on, in random order. Rows are drawn, so common levels are the least likely to miss. */
export function sampleLevels({ codes, levels }: TextColumn, random: Random): number[] {
  const sample = new Set<number>();
  let characters = 0;
  for (const row of permutation(codes.length, random)) {
    if (codes[row] < 0 || sample.has(codes[row])) continue;
    sample.add(codes[row]);
    characters += levels[codes[row]].length;
    if (characters >= MOST_CHARACTERS_FITTED) break;
  }
  return [...sample];
}

/** To four places, which keeps a dict short. */
export const rounded = (value: number): number => Math.round(value * 1e4) / 1e4;

/** The commonest n-grams that two or more of the sampled rows share. */
export function fitVocabulary(column: TextColumn, sample: readonly number[], size: number): Vocabulary {
  const counts = levelCounts(column);
  const rowsWith = new Map<number, number>();
  let rows = 0;
  for (const code of sample) {
    rows += counts[code];
    for (const hash of hashesOf(column.levels[code])) rowsWith.set(hash, (rowsWith.get(hash) ?? 0) + counts[code]);
  }
  const kept = [...rowsWith]
    .filter(([, count]) => count > 1)
    .sort((a, b) => b[1] - a[1] || a[0] - b[0])
    .slice(0, size);
  return {
    hashes: kept.map(([hash]) => hash),
    rarities: kept.map(([, count]) => rounded(1 + Math.log((1 + rows) / (1 + count)))),
  };
}

const positionsOf = oncePer(({ hashes }: Vocabulary) => new Map(hashes.map((hash, position) => [hash, position])));

export function vectorOf(text: string, vocabulary: Vocabulary): SparseVector {
  const known = positionsOf(vocabulary);
  const found: number[] = [];
  let squares = 0;
  for (const hash of hashesOf(text)) {
    const position = known.get(hash);
    if (position === undefined) continue;
    found.push(position);
    squares += vocabulary.rarities[position] ** 2;
  }
  const length = Math.sqrt(squares);
  const values = new Float64Array(found.length);
  for (let i = 0; i < values.length; i++) values[i] = vocabulary.rarities[found[i]] / length;
  return { positions: new Int32Array(found), values };
}

export function dot({ positions, values }: SparseVector, dense: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < positions.length; i++) sum += values[i] * dense[positions[i]];
  return sum;
}

export function addScaled(dense: Float64Array, { positions, values }: SparseVector, factor: number): void {
  for (let i = 0; i < positions.length; i++) dense[positions[i]] += values[i] * factor;
}

/** Each row's dot product with each direction, working once for each level. A gap gives 0. */
export function project(
  { codes, levels }: TextColumn,
  vocabulary: Vocabulary,
  directions: readonly (readonly number[])[],
): Float64Array[] {
  const outputs = directions.map(() => new Float64Array(codes.length));
  const firstRows = new Int32Array(levels.length).fill(-1);
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (code < 0) continue;
    const first = firstRows[code];
    const vector = first < 0 ? vectorOf(levels[code], vocabulary) : undefined;
    if (vector) firstRows[code] = row;
    for (let at = 0; at < outputs.length; at++) {
      outputs[at][row] = vector ? dot(vector, directions[at]) : outputs[at][first];
    }
  }
  return outputs;
}
