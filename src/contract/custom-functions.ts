// The functions that a user writes to define a transform.
import type { Cell } from '../data/columns/column.ts';

export type Cells = (Cell | null)[];

/** One column, a list of columns (suffixed `_0`, `_1`…), or columns by the suffix that each should get. */
export type CustomColumns = ArrayLike<unknown> | readonly ArrayLike<unknown>[] | Record<string, ArrayLike<unknown>>;

/** The kernel contract on plain arrays. Declared as methods, so that each may name its own state type. */
export interface CustomFunctions<Values = Cells> {
  /** Learns from the training column, and returns plain JSON. With no `customTest`, it is the transform itself. */
  customTrain?(values: Values, params: Record<string, unknown>): unknown;
  /** Transforms a column, in training and ever after. */
  customTest?(values: Values, state: unknown): CustomColumns;
  /** Takes columns in the shape that `customTest` returned them. */
  customInversion?(columns: CustomColumns, state: unknown): ArrayLike<unknown>;
}

export const CUSTOM_FUNCTIONS = ['customTrain', 'customTest', 'customInversion'] as const;

/** The name under which a step is saved, by what its functions are handed. */
export const CUSTOM_KERNELS = { column: 'custom', set: 'customSet' } as const;

export type CustomInput = keyof typeof CUSTOM_KERNELS;
