import { rowRange } from '../../base/random.ts';
import type { Fill } from '../../contract/dict-format.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { stackFrames } from '../../data/columns/stack.ts';

/** The gaps that one use of neighbouring rows met. */
export interface NeighbourUse {
  gaps: Uint8Array;
  fill: Fill;
}

/**
 * The rows that a stream must keep between batches when an output reads other rows: some already returned,
 * as context, and then those still waiting for a later value.
 */
export class Window {
  readonly #lookback: number;
  #held?: Frame;
  /** How many of the held rows have been returned. */
  returned = 0;

  constructor(lookback: number) {
    this.#lookback = lookback;
  }

  get held(): Frame | undefined {
    return this.#held;
  }

  add(batch: Frame): Frame {
    this.#held = this.#held ? stackFrames(this.#held, batch) : batch;
    return this.#held;
  }

  /** How many of the rows no later batch can change. */
  settled(rowCount: number, uses: readonly NeighbourUse[]): number {
    // The first rows of a sequential output are filled from the first that has a full history.
    if (rowCount <= this.#lookback) return this.returned;
    let settled = rowCount;
    for (const { gaps, fill } of uses) {
      const lastValue = gaps.lastIndexOf(0);
      if (lastValue < 0 || fill.method === 'interpinfill') settled = Math.min(settled, lastValue + 1);
    }
    return Math.max(settled, this.returned);
  }

  /** Marks the rows before `settled` as returned, and lets go of those that no later row reads. */
  advance(settled: number, uses: readonly NeighbourUse[]): void {
    const held = this.#held as Frame;
    const back = (row: number): number => Math.max(0, row - this.#lookback);
    const lastOwn = back(settled - 1);
    // Interpolation counts the rows since its last value, where a carried value needs only itself.
    const start = uses.reduce((earliest, { gaps, fill }) => {
      const anchor = fill.method === 'interpinfill' ? gaps.lastIndexOf(0, lastOwn) : -1;
      return anchor < 0 ? earliest : Math.min(earliest, back(anchor));
    }, lastOwn);
    const isKept = new Uint8Array(held.rowCount).fill(1, start);
    // Later uses read what earlier ones filled, so each anchor that is kept needs theirs too.
    let needed = [start];
    for (const { gaps } of uses.toReversed()) {
      const anchors = needed.map((row) => gaps.lastIndexOf(0, row)).filter((anchor) => anchor >= 0 && !isKept[anchor]);
      for (const anchor of anchors) isKept.fill(1, back(anchor), anchor + 1);
      needed = [...new Set([...needed, ...anchors.map(back)])];
    }
    const kept = rowRange(isKept.indexOf(1), held.rowCount).filter((row) => isKept[row]);
    this.returned = kept.length - (held.rowCount - settled);
    this.#held = held.take(kept);
  }
}
