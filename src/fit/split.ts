import { permutation, type Random, rowRange } from '../base/random.ts';

/** The training rows and the validation rows, each in the table's order. */
export function splitRows(
  rowCount: number,
  valpercent: number | readonly [number, number],
  random: Random | undefined,
): { train: Int32Array; val: Int32Array } {
  const all = rowRange(0, rowCount);
  if (valpercent === 0) return { train: all, val: new Int32Array(0) };
  // The allowance keeps a product such as 0.7 * 10 = 7.000000000000001 on the right side of a row.
  const rowAt = (share: number): number => Math.floor(share * rowCount + 1e-9);
  const isSpan = typeof valpercent !== 'number';
  const [start, end] = isSpan ? valpercent.map(rowAt) : [rowAt(1 - valpercent), rowCount];
  const order = random && !isSpan ? permutation(rowCount, random) : all;
  const isHeldOut = new Uint8Array(rowCount);
  for (const row of order.subarray(start, end)) isHeldOut[row] = 1;
  return { train: all.filter((row) => !isHeldOut[row]), val: all.filter((row) => isHeldOut[row]) };
}
