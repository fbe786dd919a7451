import type { Frame } from '../columns/frame.ts';
import { stackFrames } from '../columns/stack.ts';
import type { Fill } from '../dict/format.ts';
import { rowRange } from '../random.ts';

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
    const history = Math.max(0, settled - this.#lookback - 1);
    const isKept = new Uint8Array(held.rowCount).fill(1, history);
    for (const { gaps, fill } of uses) {
      const anchor = gaps.lastIndexOf(0, history);
      if (anchor < 0) continue;
      // Interpolation counts the rows in between, where a carried value does not.
      isKept.fill(1, Math.max(0, anchor - this.#lookback), fill.method === 'interpinfill' ? history : anchor + 1);
    }
    const kept = rowRange(isKept.indexOf(1), held.rowCount).filter((row) => isKept[row]);
    this.returned = kept.length - (held.rowCount - settled);
    this.#held = held.take(kept);
  }
}
