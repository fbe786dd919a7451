import { type BinnedTable, binCountOf } from './binning.ts';
import type { Work } from './work.ts';

const SCREENED_ROWS = 1500;
const CLASS_GROUPS = 8;

/**
 * Keeps the `count` inputs that alone explain most of the target's variance, beyond what their bins would by chance.
 * `rows` are in random order, and classes are scored as indicators of a few groups of them.
 */
export function* screenInputs(
  table: BinnedTable,
  candidates: readonly number[],
  rows: Int32Array,
  target: Float64Array,
  isClass: boolean,
  count: number,
): Work<number[]> {
  if (candidates.length <= count) return [...candidates];
  const size = Math.min(rows.length, SCREENED_ROWS);
  const width = isClass ? CLASS_GROUPS : 1;
  const slots = new Uint8Array(size).map((_, i) => (isClass ? target[i] % width : 0));
  const values = new Float64Array(size).map((_, i) => (isClass ? 1 : target[i]));
  const totals = new Float64Array(width);
  for (let i = 0; i < size; i++) totals[slots[i]] += values[i];
  const explainedByMean = sumOfSquares(totals, 0, width) / size;
  const variance = (sumOfSquares(values, 0, size) - explainedByMean) / size;

  const sums = new Float64Array(256 * width);
  const sizes = new Int32Array(256);
  const strengthOf = (input: number): number => {
    const bins = table.bins[input];
    const binCount = binCountOf(table.inputs[input]);
    // Neighbouring bins of a number are merged, to 16 groups or fewer. Gaps keep a group of their own.
    const shift = 'levels' in table.inputs[input] ? 0 : Math.max(0, 28 - Math.clz32(binCount - 1));
    for (let i = 0; i < size; i++) {
      const group = (bins[rows[i]] + (1 << shift) - 1) >> shift;
      sums[group * width + slots[i]] += values[i];
      sizes[group]++;
    }
    let strength = 0;
    const groupCount = Math.min(256, (binCount >> shift) + 2);
    for (let group = 0; group < groupCount; group++) {
      if (sizes[group] > 0) strength += sumOfSquares(sums, group * width, width) / sizes[group] - variance;
    }
    sums.fill(0, 0, groupCount * width);
    sizes.fill(0, 0, groupCount);
    return strength;
  };

  const ranked: { input: number; strength: number }[] = [];
  for (const input of candidates) {
    if (ranked.push({ input, strength: strengthOf(input) }) % 256 === 0) yield;
  }
  ranked.sort((a, b) => b.strength - a.strength);
  return ranked.slice(0, count).map(({ input }) => input);
}

function sumOfSquares(values: Float64Array, first: number, count: number): number {
  let sum = 0;
  for (let i = first; i < first + count; i++) sum += values[i] * values[i];
  return sum;
}
