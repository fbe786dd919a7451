// A long column whose numbers are worked out only where they are wanted. Most go straight into an output, and making
// their doubles first would take more time than the arithmetic.
import { type Column, type NumberColumn, numberColumn } from './column.ts';

export interface Computation {
  readonly rowCount: number;
  /** Writes each row's number, and `forGap` for a gap. */
  write(into: Float32Array | Float64Array, forGap: number): void;
  /** No number is greater than this in size. */
  largest(): number;
  /** Set where the numbers are the zeros and ones of this mask. */
  readonly flags?: Uint8Array;
}

const FEWEST_ROWS_DEFERRED = 4096;

function doublesOf(computation: Computation): Float64Array {
  const values = new Float64Array(computation.rowCount);
  computation.write(values, Number.NaN);
  return values;
}

class ComputedColumn implements NumberColumn {
  readonly kind = 'number';
  // Private, so that a copy of the column with other values does not carry it.
  readonly #computation: Computation;
  #values?: Float64Array;

  constructor(computation: Computation) {
    this.#computation = computation;
  }

  get values(): Float64Array {
    this.#values ??= doublesOf(this.#computation);
    return this.#values;
  }

  static computationOf(column: Column): Computation | undefined {
    return #computation in column && !column.#values ? column.#computation : undefined;
  }
}

export const computedColumn = (computation: Computation): NumberColumn =>
  computation.rowCount < FEWEST_ROWS_DEFERRED ? numberColumn(doublesOf(computation)) : new ComputedColumn(computation);

/** The computation behind a column whose values no one has read yet. */
export const { computationOf } = ComputedColumn;

const LONE_FLAGS = [0, 1].map((flag) => numberColumn(Float64Array.of(flag)));

/** A column of a mask's zeros and ones. */
export const flagColumn = (flags: Uint8Array): NumberColumn =>
  flags.length === 1
    ? LONE_FLAGS[flags[0]]
    : computedColumn({ rowCount: flags.length, flags, write: (into) => into.set(flags), largest: () => 1 });

export const withGapsAs = (computation: Computation, value: number): NumberColumn =>
  computedColumn({
    rowCount: computation.rowCount,
    write: (into, forGap) => computation.write(into, Number.isNaN(value) ? forGap : value),
    largest: () => Math.max(computation.largest(), Math.abs(value) || 0),
  });
