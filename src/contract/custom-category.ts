// What a user writes in `processdict` to define a category.
import { is, setting, type ValuesOf } from '../base/settings.ts';
import type { Cell } from '../data/columns/column.ts';
import { FILL_METHODS, GAP_RULES, OUTPUT_KINDS } from './category.ts';

export type Cells = (Cell | null)[];

/** One column, a list of columns (suffixed `_0`, `_1`…), or columns by the suffix that each should get. */
export type CustomColumns = ArrayLike<unknown> | readonly ArrayLike<unknown>[] | Record<string, ArrayLike<unknown>>;

/** The kernel contract on plain arrays. Declared as methods, so that each may name its own state type. */
export interface CustomFunctions {
  /** Learns from the training column, and returns plain JSON. With no `customTest`, it is the transform itself. */
  customTrain?(values: Cells, params: Record<string, unknown>): unknown;
  /** Transforms a column, in training and ever after. */
  customTest?(values: Cells, state: unknown): CustomColumns;
  /** Takes columns in the shape that `customTest` returned them. */
  customInversion?(columns: CustomColumns, state: unknown): ArrayLike<unknown>;
}

export const CUSTOM_FUNCTIONS = ['customTrain', 'customTest', 'customInversion'] as const;

const code = is.either(is.function<unknown>(), is.oneOf(null));

export const PROCESS_SETTINGS = {
  functionpointer: setting(is.text, '', 'A category to take everything else from.'),
  customTrain: setting(code, null, 'Learns from the training column.'),
  customTest: setting(code, null, 'Transforms a column.'),
  customInversion: setting(code, null, 'Recovers a column.'),
  narowtype: setting(is.oneOf(...GAP_RULES), 'justNaN', 'Which cells are gaps.'),
  mlInfilltype: setting(is.oneOf(...OUTPUT_KINDS), 'numeric', 'What the transform returns.'),
  defaultinfill: setting(is.oneOf(...FILL_METHODS), 'adjinfill', 'How gaps are filled before the transform.'),
  defaultparams: setting(is.record, {}, 'Parameters that hold unless assignparam gives others.'),
  infoRetention: setting(is.boolean, false, 'Whether the inversion is exact.'),
  labelctgy: setting(is.text, '', 'The step that stands for a label with several encodings.'),
  dtypeConvert: setting(is.boolean, true, 'Whether outputs are cast to the type of their mlInfilltype.'),
  inplaceOption: setting(is.boolean, true, 'Has no meaning here: input is never changed.'),
  rowIndependent: setting(is.boolean, true, 'False if an output row depends on other rows.'),
};

export type ProcessValues = Partial<ValuesOf<typeof PROCESS_SETTINGS>>;

/** A category of the user's own, or a change to a built-in one. */
export type ProcessEntry = Omit<ProcessValues, keyof CustomFunctions> & CustomFunctions;
