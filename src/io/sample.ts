import { seededRandom } from '../base/random.ts';
import type { Frame } from '../data/columns/frame.ts';
import type { TableFile } from './read.ts';

export interface Sample {
  /** The rows drawn, in the file's order. */
  frame: Frame;
  /** How many rows the file has. */
  totalRows: number;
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
  let held: { frame: Frame; keys: Float64Array }[] = [];
  let heldRows = 0;
  let totalRows = 0;
  let size = Infinity;
  let greatestKey = Infinity;

  const hold = (frame: Frame, keys: Float64Array): void => {
    const winners: number[] = [];
    for (let row = 0; row < keys.length; row++) if (keys[row] <= greatestKey) winners.push(row);
    heldRows += winners.length;
    if (winners.length === keys.length) held.push({ frame, keys });
    // Stacking lets go of the levels that only the losing rows had.
    else
      held.push({
        frame: file.stack([frame.take(Int32Array.from(winners))]),
        keys: keys.filter((key) => key <= greatestKey),
      });
  };
  const thin = (): void => {
    const parts = held;
    const keys = new Float64Array(heldRows);
    heldRows = 0;
    for (const part of parts) {
      keys.set(part.keys, heldRows);
      heldRows += part.keys.length;
    }
    greatestKey = keys.toSorted()[size - 1];
    held = [];
    heldRows = 0;
    for (const part of parts) hold(part.frame, part.keys);
  };

  for await (const frame of file.batches) {
    size = Math.min(size, sizeFor(frame.names.length));
    const keys = new Float64Array(frame.rowCount);
    // Two draws, since one has only 32 bits and ties would change the size.
    for (let row = 0; row < keys.length; row++) keys[row] = random() + random() * 2 ** -32;
    totalRows += frame.rowCount;
    hold(frame, keys);
    if (heldRows > 1.25 * size) thin();
  }
  if (heldRows > size) thin();
  return { frame: file.stack(held.map(({ frame }) => frame)), totalRows };
}
