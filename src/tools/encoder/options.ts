import { TARGET_TYPES } from '../../../library/adaptive/out-of-fold.ts';
import { isRecord } from '../../base/json.ts';
import { is, setting, type ValuesOf } from '../../base/settings.ts';
import type { Spelled } from '../../base/spellings.ts';
import type { OutputForm } from '../../data/table/output.ts';
import { CALL_SETTINGS, merging } from '../../serve/options/shared.ts';

export const METHODS = ['label', 'ohe', 'target', 'ordinal', 'binary', 'hashing'] as const;
export type Method = (typeof METHODS)[number];

/** The number of each level, or the levels from lowest to highest. */
export type Mapping = Readonly<Record<string, number>> | { readonly order: readonly (string | number | boolean)[] };

const order = is.listOf(is.either(is.text, is.number(), is.boolean));

const isMapping = (value: unknown): boolean =>
  isRecord(value) &&
  (Object.values(value).every(Number.isFinite) || (Object.keys(value).length === 1 && order.accepts(value.order)));

const mappings = is.type<Readonly<Record<string, Mapping>>>(
  'an object such as { Size: { Small: 1, Large: 2 } } or { Size: { order: ["Small", "Large"] } }',
  (value) => isRecord(value) && Object.values(value).every(isMapping),
);

const none = is.oneOf(null);
const autoOrAmount = is.either(is.oneOf('auto'), is.number(0));

export const ENCODER_SETTINGS = {
  method: setting(is.oneOf('auto', ...METHODS), 'auto', 'How the columns are encoded.'),
  targetColumn: setting(is.either(is.text, none), null, "The label's name. It is never encoded, nor returned."),
  columnsToEncode: setting(is.either(is.listOf(is.text), none), null, 'By default, every column of levels.'),
  categoryMapping: setting(is.either(mappings, none), null, "The order of each ordinal column's levels."),
  cv: setting(autoOrAmount, 'auto', 'The folds of target encoding or, if not a whole number from 2, its smoothing.'),
  smooth: setting(autoOrAmount, 'auto', 'How many rows the overall mean counts for in each level.'),
  targetType: setting(is.oneOf(...TARGET_TYPES), 'auto', 'How the label is read.'),
  mergeSpellings: setting(merging, 'auto', 'Whether levels that differ only in letter case or blanks are one level.'),
  verbose: setting(is.boolean, false, 'Prints each choice, with its reason, to standard error.'),
  randomseed: setting(is.integer(0, 2 ** 32 - 1), 0, 'The seed of the folds.'),
  output: CALL_SETTINGS.output,
};

export type EncoderSettings = ValuesOf<typeof ENCODER_SETTINGS>;

export type EncoderOptions<Form extends OutputForm = OutputForm> = Spelled<Omit<EncoderSettings, 'output'>> & {
  output?: Form;
};
