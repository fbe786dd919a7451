import { plural, show } from '../../base/errors.ts';
import type { Warn } from '../../base/warnings.ts';
import type { Omission } from '../../contract/kernel.ts';
import { type Column, cellAt, countMarked } from '../../data/columns/column.ts';

/** The rows of one column in which kernels left something out. A row counts once, however many steps report it. */
export class Omissions {
  readonly #name: string;
  readonly #gaps: Uint8Array;
  readonly #cells?: Column;
  #marks?: Map<Omission, Uint8Array>;

  /** What fills a gap is not the user's value, so those rows are not counted. `cells` supply the example. */
  constructor(name: string, gaps: Uint8Array, cells?: Column) {
    this.#name = name;
    this.#gaps = gaps;
    this.#cells = cells;
  }

  readonly note = (omission: Omission, row: number): void => {
    if (this.#gaps[row]) return;
    this.#marks ??= new Map();
    const marks = this.#marks.get(omission) ?? new Uint8Array(this.#gaps.length);
    marks[row] = 1;
    this.#marks.set(omission, marks);
  };

  /** Takes over what was noted of the distinct values. `rows` says which of those each row holds. */
  spread(ofDistinct: Omissions, rows: Int32Array): void {
    for (const [omission, marks] of ofDistinct.#marks ?? []) {
      for (let row = 0; row < rows.length; row++) if (marks[rows[row]]) this.note(omission, row);
    }
  }

  /** Warns of the rows from `start` to before `end`. */
  report(warn: Warn, start = 0, end = this.#gaps.length): void {
    if (!this.#marks) return;
    for (const [{ code, fault, outcome }, marks] of this.#marks) {
      const count = countMarked(marks.subarray(start, end));
      if (count === 0) continue;
      const example = this.#cells ? `, such as ${show(cellAt(this.#cells, marks.indexOf(1, start)))}` : '';
      const message = `Column ${show(this.#name)} has ${plural(count, 'row')} with ${fault}${example}. ${outcome}`;
      warn({ code, message, column: this.#name, count });
    }
  }
}
