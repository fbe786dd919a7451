import { seededRandom } from '../base/random.ts';
import type { Frame } from '../data/columns/frame.ts';
import type { TableFile } from './read.ts';

export interface Sample {
  /** The rows drawn, in the file's order. */
  frame: Frame;
  /** The position in the file of each. */
  positions: Float64Array;
  /** How many rows the file has. */
  totalRows: number;
}

interface Draw {
  frame: Frame;
  keys: Float64Array;
  positions: Float64Array;
}

function joined(arrays: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(arrays.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const array of arrays) {
    all.set(array, at);
    at += array.length;
  }
  return all;
}

/**
 * Draws rows evenly from a file of any length, holding little more than the sample. Each row gets a random key
 * and the least keys win, so the sample does not depend on where batches were cut.
 */
export async function sampleTable(
  file: Pick<TableFile, 'batches' | 'stack'>,
  sizeFor: (width: number) => number,
  seed: number,
): Promise<Sample> {
  const random = seededRandom(seed, 'file sample');
  let held: Draw[] = [];
  let heldRows = 0;
  let totalRows = 0;
  let size = Infinity;
  let greatestKey = Infinity;

  const hold = (draw: Draw): void => {
    const { frame, keys, positions } = draw;
    const winners: number[] = [];
    for (let row = 0; row < keys.length; row++) if (keys[row] <= greatestKey) winners.push(row);
    heldRows += winners.length;
    if (winners.length === keys.length) held.push(draw);
    // Stacking lets go of the levels that only the losing rows had.
    else
      held.push({
        frame: file.stack([frame.take(Int32Array.from(winners))]),
        keys: Float64Array.from(winners, (row) => keys[row]),
        positions: Float64Array.from(winners, (row) => positions[row]),
      });
  };
  const thin = (): void => {
    const draws = held;
    greatestKey = joined(draws.map(({ keys }) => keys)).sort()[size - 1];
    held = [];
    heldRows = 0;
    draws.forEach(hold);
  };

  for await (const frame of file.batches) {
    size = Math.min(size, sizeFor(frame.names.length));
    const keys = new Float64Array(frame.rowCount);
    const positions = new Float64Array(frame.rowCount);
    for (let row = 0; row < keys.length; row++) {
      // Two draws, since one has only 32 bits and ties would change the size.
      keys[row] = random() + random() * 2 ** -32;
      positions[row] = totalRows++;
    }
    hold({ frame, keys, positions });
    if (heldRows > 1.25 * size) thin();
  }
  if (heldRows > size) thin();
  const positions = joined(held.map((draw) => draw.positions));
  return { frame: file.stack(held.map(({ frame }) => frame)), positions, totalRows };
}
