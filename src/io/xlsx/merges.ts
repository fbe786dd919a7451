import { Buffer } from '../host.ts';
import { columnPosition, type SheetCell } from './cells.ts';
import type { Package } from './package.ts';

interface Range {
  position: number;
  firstLine: number;
  lastLine: number;
}

const TAG = 'mergeCell';
const MERGE = /<(?:\w+:)?mergeCell\s[^<>]*?ref=["']([A-Z]+)(\d+):[A-Z]+(\d+)["']/g;
const LONGEST_TAG = 256;

/** Cells that are merged down several rows. A sheet stores the value in the first of them only. */
export class Merges {
  /** The ranges that have not begun, with the next one last. */
  readonly #waiting: Range[];
  readonly #open = new Map<number, { cell: SheetCell; lastLine: number }>();

  private constructor(ranges: Range[]) {
    this.#waiting = ranges.sort((a, b) => b.firstLine - a.firstLine);
  }

  /** The ranges are listed after the rows, so the sheet is searched for them first, without parsing it. */
  static async of(parts: Package, sheetPath: string): Promise<Merges> {
    const ranges: Range[] = [];
    let tail = Buffer.alloc(0);
    for await (const chunk of parts.chunksOf(sheetPath)) {
      const bytes = Buffer.concat([tail, chunk]);
      const whole = Math.max(bytes.lastIndexOf('>') + 1, bytes.length - LONGEST_TAG);
      tail = bytes.subarray(whole);
      if (!bytes.includes(TAG)) continue;
      for (const [, letters, first, last] of bytes.toString('latin1', 0, whole).matchAll(MERGE)) {
        const range = { position: columnPosition(letters), firstLine: Number(first), lastLine: Number(last) };
        if (range.lastLine > range.firstLine) ranges.push(range);
      }
    }
    return new Merges(ranges);
  }

  /** The last line that a value met so far reaches down to. */
  get lastLine(): number {
    return Math.max(0, ...[...this.#open.values()].map(({ lastLine }) => lastLine));
  }

  /** Puts into a row the values that are merged down into it. Call it for each row of data in order. */
  fill(line: number, cells: (SheetCell | undefined)[]): void {
    for (const [position, { cell, lastLine }] of this.#open) {
      if (lastLine < line) this.#open.delete(position);
      else cells[position] = cell;
    }
    while (this.#waiting.length > 0 && (this.#waiting.at(-1) as Range).firstLine <= line) {
      const { position, firstLine, lastLine } = this.#waiting.pop() as Range;
      const cell = cells[position];
      if (firstLine === line && cell !== undefined) this.#open.set(position, { cell, lastLine });
    }
  }
}
