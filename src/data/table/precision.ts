// Types that carry `floatprecision` from a fit to its matrices, so that their data suits a tensor library.
import type { Matrix } from './input.ts';

export type Precision = 16 | 32 | 64 | null;

type Floats<Bits> = Bits extends 64 ? Float64Array : Float32Array;

/** A returned set, with the array type of its precision if it is a matrix. */
export type AtPrecision<Table, Bits> = Table extends Matrix ? Matrix<Floats<Bits>> : Table;

/** Tells the compiler the precision of the dict that a fit returned. No dict has this key. */
export interface KnownPrecision<Bits> {
  readonly '~floatprecision'?: Bits;
}
