import type { Logger } from '../../base/journal.ts';
import { isRecord } from '../../base/json.ts';
import { is, setting, type ValueType } from '../../base/settings.ts';
import type { Spelled } from '../../base/spellings.ts';
import type { ProcessDict } from '../../contract/custom-category.ts';
import type { ColumnRef } from '../../data/table/column-refs.ts';
import type { Key } from '../load/cipher.ts';
import type { RandomGenerator, SamplingDict } from '../replay/entropy.ts';

/** An object whose inside is checked where it is used. */
export const objectOf = <T>(): ValueType<T> => is.type<T>('an object', isRecord);

export const columnRef: ValueType<ColumnRef> = is.type(
  'a column name or position',
  (value) => typeof value === 'string' || Number.isInteger(value),
);

export const idColumns = is.falseOr(is.either(columnRef, is.listOf(columnRef), is.listOf(is.listOf(columnRef))));

export const merging = is.oneOf('auto', true, false);

export const seed = is.falseOr(is.integer(0, 2 ** 32 - 1));

export const noiseAugment = is.either(
  is.integer(0, 10_000),
  objectOf<{ copies: number } & Spelled<{ allNoisy: boolean }>>(),
);

/** Its length is checked where it is used, so that no message quotes a key. */
export const key = is.type<Key>(
  'bytes, or hexadecimal text',
  (value) => value instanceof Uint8Array || typeof value === 'string',
);

const seedList = is.type<ArrayLike<number>>(
  'a list of whole numbers',
  (value) =>
    (Array.isArray(value) || ArrayBuffer.isView(value)) && Array.from(value as number[]).every(Number.isSafeInteger),
);

/** The options that supply what a dict never holds. */
export const CODE_SETTINGS = {
  processdict: setting(
    is.either(objectOf<ProcessDict>(), is.oneOf(null)),
    null,
    'The custom categories that the dict was fitted with.',
  ),
  mlCmnd: setting(is.either(is.record, is.oneOf(null)), null, 'The customML functions that the dict was fitted with.'),
  encryptKey: setting(is.falseOr(key), false, 'The key that the dict was encrypted with.'),
  strict: setting(is.boolean, false, 'Makes every warning an error.'),
};

/** The options that say how new rows are written, where that is not as in training. */
export const CONVENTION_SETTINGS = {
  dayFirst: setting(is.oneOf(true, false, null), null, 'Whether 03/05 is 3 May in these rows.'),
  decimalMark: setting(is.oneOf('.', ',', null), null, 'The decimal mark of these rows.'),
};

export const CALL_SETTINGS = {
  output: setting(is.oneOf('table', 'matrix', 'rows', 'columns', 'sheet'), 'table', 'The form of the returned sets.'),
  pandasoutput: setting(is.oneOf('dataframe', true, false), 'dataframe', "False means output: 'matrix'."),
  printstatus: setting(is.oneOf(true, false, 'summary', 'silent'), 'silent', 'What is printed to standard error.'),
  logger: setting(is.falseOr(objectOf<Logger>()), false, 'An object that receives every printout.'),
  inplace: setting(is.boolean, false, 'Has no meaning here: input is never changed.'),
  strict: CODE_SETTINGS.strict,
  randomseed: setting(seed, false, 'The seed of everything random. Drawn afresh if absent.'),
  testIdColumn: setting(idColumns, false, "The new rows' ID columns, where they differ from training's."),
  noiseAugment: setting(noiseAugment, 0, 'Further copies of the rows, each with its own noise.'),
  entropySeeds: setting(is.falseOr(is.either(is.integer(), seedList)), false, 'Further seeds for the noise.'),
  randomGenerator: setting(
    is.falseOr(is.function<RandomGenerator>()),
    false,
    'Your own source of random numbers for the noise.',
  ),
  samplingDict: setting(is.falseOr(objectOf<SamplingDict>()), false, 'How the noise spends entropySeeds.'),
};
