import { GRANULARITIES } from '../../../library/cleaning/date-parts.ts';
import { MungeError } from '../../base/errors.ts';
import { checkSettings, defaultsOf, is, setting, type ValuesOf } from '../../base/settings.ts';
import type { Spelled } from '../../base/spellings.ts';
import type { ColumnRef } from '../../data/table/column-refs.ts';
import type { OutputForm } from '../../data/table/output.ts';
import { FIT_SETTINGS } from '../../fit/options/fit-options.ts';
import { columnRef, merging } from '../../serve/options/shared.ts';

export const NUMBER_FILLS = ['auto', 'linreg', 'knn', 'mean', 'median', 'most_frequent', 'delete'] as const;
export const LEVEL_FILLS = ['auto', 'logreg', 'knn', 'most_frequent', 'delete'] as const;
export const OUTLIER_METHODS = ['auto', 'winz', 'delete'] as const;
export const ENCODINGS = ['auto', 'onehot', 'label'] as const;

export type Encoding = (typeof ENCODINGS)[number];

const encoding = is.oneOf(...ENCODINGS);
const encodingOfColumns = is.type<readonly [Encoding] | readonly [Encoding, readonly ColumnRef[]]>(
  'a list of one of those and its columns, such as ["onehot", ["city", 2]]',
  (value) =>
    Array.isArray(value) &&
    encoding.accepts(value[0]) &&
    (value.length === 1 || (value.length === 2 && is.listOf(columnRef).accepts(value[1]))),
);

/** In manual mode these are off unless given. */
const STEPS = {
  duplicates: setting(is.oneOf('auto', true, false), 'auto', 'Keeps only the first of identical rows.'),
  missingNum: setting(is.oneOf(...NUMBER_FILLS, false), 'auto', 'What is done about gaps in numbers and dates.'),
  missingCateg: setting(is.oneOf(...LEVEL_FILLS, false), 'auto', 'What is done about gaps in levels.'),
  outliers: setting(is.oneOf(...OUTLIER_METHODS, false), 'auto', 'What is done about outliers.'),
  extractDatetime: setting(is.oneOf('auto', ...GRANULARITIES, false), 'auto', 'The last date part to extract.'),
  encodeCateg: setting(is.falseOr(is.either(encoding, encodingOfColumns)), 'auto', 'How levels are encoded.'),
};

const { output, strict, dayFirst, decimalMark, firstYear, timeZone } = FIT_SETTINGS;

export const CLEAN_SETTINGS = {
  mode: setting(is.oneOf('auto', 'manual'), 'auto', 'Whether the steps that are not given are on or off.'),
  ...STEPS,
  outlierParam: setting(is.falseOr(is.number(0)), 1.5, 'The reach of the fences, in interquartile ranges.'),
  logfile: setting(is.either(is.boolean, is.text), false, 'Writes the log to this path, or to autoclean.log.'),
  verbose: setting(is.boolean, false, 'Prints the log to standard error.'),
  randomseed: setting(is.integer(0, 2 ** 32 - 1), 0, 'Seeds the samples that the models learn from.'),
  output,
  strict,
  dayFirst,
  decimalMark,
  firstYear,
  timeZone,
  mergeSpellings: setting(merging, 'auto', FIT_SETTINGS.mergeSpellings.about),
};

export type CleanSettings = ValuesOf<typeof CLEAN_SETTINGS> & { outlierParam: number };

export type CleanOptions<Form extends OutputForm = OutputForm> = Spelled<
  Omit<ValuesOf<typeof CLEAN_SETTINGS>, 'output'>
> & { output?: Form };

export function readCleanOptions(options: unknown): CleanSettings {
  const given = checkSettings(CLEAN_SETTINGS, options, 'option');
  const off = given.mode === 'manual' && Object.fromEntries(Object.keys(STEPS).map((step) => [step, false]));
  const settings = { ...defaultsOf(CLEAN_SETTINGS), ...off, ...given };
  const { outliers, outlierParam } = settings;
  const { fallback } = CLEAN_SETTINGS.outlierParam;
  if (!outliers && outlierParam !== false && outlierParam !== fallback) {
    throw new MungeError('INVALID_OPTION', 'outlierParam has no effect while outliers is off. Set outliers too.');
  }
  return { ...settings, outlierParam: outlierParam === false ? (fallback as number) : outlierParam };
}
