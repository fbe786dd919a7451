// What a user writes in `processdict` to define a category.
import { is, setting, type ValuesOf } from '../base/settings.ts';
import type { Spelled } from '../base/spellings.ts';
import { FILL_METHODS, GAP_RULES, OUTPUT_KINDS } from './category.ts';
import type { Cells, CustomFunctions, CustomInput } from './custom-functions.ts';

export type { CustomColumns } from './custom-functions.ts';

const code = is.either(is.function<unknown>(), is.oneOf(null));

const pythonCode = setting(
  is.type<null>(
    "null, since Python's functions on whole tables have no counterpart. Write { customTrain: (values, params) => state, customTest: (values, state) => outputs, customInversion: (outputs, state) => values }, or borrow a built-in transform with { functionpointer: 'mnmx' }",
    (value) => value === null,
  ),
  null,
  "Python's other form of a transform.",
);

export const PROCESS_SETTINGS = {
  functionpointer: setting(is.text, '', 'A category to take everything else from.'),
  customTrain: setting(code, null, 'Learns from the training column.'),
  customTest: setting(code, null, 'Transforms a column.'),
  customInversion: setting(code, null, 'Recovers a column.'),
  input: setting(is.oneOf('column', 'set'), 'column', 'Whether the functions get one column, or an array of them all.'),
  narowtype: setting(is.oneOf(...GAP_RULES), 'justNaN', 'Which cells are gaps.'),
  mlInfilltype: setting(is.oneOf(...OUTPUT_KINDS), 'numeric', 'What the transform returns.'),
  defaultinfill: setting(is.oneOf(...FILL_METHODS), 'adjinfill', 'How gaps are filled before the transform.'),
  defaultparams: setting(is.record, {}, 'Parameters that hold unless assignparam gives others.'),
  infoRetention: setting(is.boolean, false, 'Whether the inversion is exact.'),
  labelctgy: setting(is.text, '', 'The step that stands for a label with several encodings.'),
  dtypeConvert: setting(is.boolean, true, 'Whether outputs are cast to the type of their mlInfilltype.'),
  inplaceOption: setting(is.boolean, true, 'Has no meaning here: input is never changed.'),
  rowIndependent: setting(is.boolean, true, 'False if an output row depends on other rows.'),
  noiseTransform: setting(
    is.oneOf(false, 'numeric', 'categoric', 'binary'),
    false,
    'Says that the functions draw noise, so that no result of theirs is remembered.',
  ),
  dualprocess: pythonCode,
  singleprocess: pythonCode,
  postprocess: pythonCode,
  inverseprocess: pythonCode,
};

export type ProcessValues = Partial<ValuesOf<typeof PROCESS_SETTINGS>>;

/** A category of the user's own, or a change to a built-in one. */
export type ProcessEntry<Input extends CustomInput = 'column'> = Spelled<
  Omit<ProcessValues, keyof CustomFunctions | 'input'> & CustomFunctions<Input extends 'set' ? Cells[] : Cells>
> &
  (Input extends 'set' ? { input: 'set' } : { input?: 'column' });

/** Categories of the user's own, by their codes. */
export type ProcessDict = Readonly<Record<string, ProcessEntry | ProcessEntry<'set'>>>;
