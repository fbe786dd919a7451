import alea from 'seedrandom/lib/alea.js';

/** A stream of uniform numbers in [0, 1). */
export type Random = () => number;

/** The stream for one purpose. Naming the purpose keeps streams apart, whatever order work is done in. */
export const seededRandom = (seed: number, ...purpose: (string | number)[]): Random =>
  alea(JSON.stringify([seed, ...purpose]));

/** A seed from the operating system, for a call that was given none. */
export const freshSeed = (): number => crypto.getRandomValues(new Uint32Array(1))[0] >>> 1;

export function rowRange(start: number, end: number): Int32Array {
  const rows = new Int32Array(end - start);
  for (let i = 0; i < rows.length; i++) rows[i] = start + i;
  return rows;
}

/** The numbers below `count`, in random order. */
export function permutation(count: number, random: Random): Int32Array {
  const order = rowRange(0, count);
  for (let i = count - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    const held = order[i];
    order[i] = order[j];
    order[j] = held;
  }
  return order;
}

/** At most `size` of the numbers below `count`, drawn without replacement, in rising order. */
export function sampleRows(count: number, size: number, random: Random): Int32Array {
  if (size >= count) return rowRange(0, count);
  const rows = new Int32Array(size);
  for (let row = 0, taken = 0; taken < size; row++) {
    if (random() * (count - row) < size - taken) rows[taken++] = row;
  }
  return rows;
}

/** A draw from the standard normal distribution (Box-Muller). */
export const normalDraw = (random: Random): number =>
  Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

/** A draw from the Laplace distribution of scale 1: the difference of two exponentials. */
export const laplaceDraw = (random: Random): number => Math.log((1 - random()) / (1 - random()));
