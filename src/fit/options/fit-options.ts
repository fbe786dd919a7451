import { MungeError, show } from '../../base/errors.ts';
import { asSaved, isRecord } from '../../base/json.ts';
import { is, matchKey, readSettings, setting, type ValuesOf } from '../../base/settings.ts';
import type { Spelled } from '../../base/spellings.ts';
import type { Progress } from '../../base/task.ts';
import type { ProcessDict } from '../../contract/custom-category.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { Cell } from '../../data/columns/column.ts';
import { isTimeZone } from '../../data/reader/date-format.ts';
import type { Conventions } from '../../data/reader/fit-reader.ts';
import type { TableInput } from '../../data/table/input.ts';
import type { OutputForm } from '../../data/table/output.ts';
import { KEY_SIZES } from '../../serve/load/cipher.ts';
import { CALL_SETTINGS, columnRef, idColumns, key, merging, objectOf } from '../../serve/options/shared.ts';
import type { TreeEntry } from '../registry/registry.ts';
import type { AssignCat, AssignInfill, AssignNan, AssignParam } from './category-types.ts';
import { binaryMode, columnGroups } from './consolidation.ts';
import type { MlCmnd } from './learning-types.ts';

/** Picks a column's category, or returns nothing to accept `suggested`. */
export type EvalCat = (
  values: (Cell | null)[],
  about: { column: string; isLabel: boolean; suggested: string },
) => string | undefined;

const POWER_MODES = [
  false,
  true,
  'excl',
  'exc2',
  'infill',
  'infill2',
  'DP1',
  'DP2',
  'DT1',
  'DT2',
  'DB1',
  'DB2',
] as const;

const whichSets = is.oneOf(false, true, 'test', 'traintest');
const share = is.type<number>('a share from 0 to below 1', (value) => is.number(0, 1).accepts(value) && value < 1);
const properShare = is.type<number>('a share between 0 and 1', (value) => share.accepts(value) && value > 0);
const span = is.type<readonly [number, number]>(
  'a pair [start, end] of rising shares',
  (value) => is.listOf(is.number(0, 1)).accepts(value) && value.length === 2 && value[0] < value[1],
);
const table = is.type<TableInput>('a table', (value) => typeof value === 'object' && value !== null);
const className = is.type<Cell>(
  'a class',
  (value) => ['string', 'number', 'boolean', 'bigint'].includes(typeof value) || value instanceof Date,
);
const plainJson = is.type<object>('an object of plain JSON, with dates as text and finite numbers', (value) => {
  try {
    return isRecord(asSaved(value));
  } catch {
    return false;
  }
});
const signal = is.type<AbortSignal>('an AbortSignal', (value) => value instanceof AbortSignal);
const zone = is.type<string>(
  "a time zone such as 'UTC' or 'Europe/Paris'",
  (value) => typeof value === 'string' && isTimeZone(value),
);

const mergingOfColumns = is.type<Record<string, boolean | 'auto'>>(
  'an object with one of those for each column',
  (value) => isRecord(value) && Object.values(value).every(merging.accepts),
);

export const FIT_SETTINGS = {
  ...CALL_SETTINGS,
  dfTest: setting(is.falseOr(table), false, 'More rows to prepare in the same call.'),
  labelsColumn: setting(
    is.either(is.boolean, columnRef, columnGroups),
    false,
    'The label column or columns. True takes the last, and { mode, columns } consolidates several.',
  ),
  task: setting(
    is.oneOf('classification', 'regression', null),
    null,
    'What the label holds, if its values leave it open.',
  ),
  positiveLabel: setting(is.either(className, is.oneOf(null)), null, 'Which of two classes is 1.'),
  ignore: setting(is.either(columnRef, is.listOf(columnRef)), [], 'Columns to leave out unread.'),
  trainIdColumn: setting(idColumns, false, 'Columns to set aside, or [set aside, also kept as features].'),
  valpercent: setting(is.either(share, span), 0, 'The share, or the span, of rows held out for validation.'),
  stratify: setting(is.oneOf(true, false, null), null, 'Gives the held-out rows their share of each class.'),
  groupColumn: setting(is.falseOr(columnRef), false, 'A column of groups, none of which is split. It is no feature.'),
  timeColumn: setting(is.falseOr(columnRef), false, 'A column of dates or numbers, whose latest rows are held out.'),
  floatprecision: setting(is.oneOf(16, 32, 64, null), null, 'The bits of each continuous output; 32 if absent.'),
  catType: setting(is.boolean, false, 'Returns categoric codes as text.'),
  shuffletrain: setting(is.oneOf(true, false, 'traintest'), true, 'Which sets have their rows shuffled.'),
  duplRows: setting(whichSets, false, 'Which sets keep only the first of rows with equal features.'),
  trainLabelFreqLevel: setting(whichSets, false, 'Which sets have their rarer classes oversampled.'),
  preset: setting(
    is.oneOf(false, 'adaptive', 'model'),
    false,
    'Chooses categories for the best model, not as Automunge does.',
  ),
  powertransform: setting(is.oneOf(...POWER_MODES), false, 'Another way to choose the default categories.'),
  binstransform: setting(is.boolean, false, 'Adds bins of standard deviations to each nmbr column.'),
  evalRatio: setting(is.positive, 1, 'The share, or above 1 the number, of rows read to choose a category.'),
  numbercategoryheuristic: setting(is.falseOr(is.integer(0)), 255, 'The most levels that are encoded, not hashed.'),
  narwMarker: setting(is.boolean, true, 'Adds a column that marks the gaps of each feature.'),
  mlInfill: setting(is.boolean, true, 'Fills gaps with a model of the other features.'),
  infilliterate: setting(
    is.either(is.integer(1), is.oneOf(null)),
    null,
    'The most rounds of ML infill; 1 or 2 if absent.',
  ),
  mlCmnd: setting(objectOf<MlCmnd>(), {}, 'The learner, its parameters and its tuning.'),
  threads: setting(is.integer(0, 256), 0, 'The threads that train models. 0 uses every core.'),
  featureselection: setting(
    is.oneOf(false, true, 'pct', 'metric', 'report'),
    false,
    'Measures the importance of each feature, and perhaps keeps only the best.',
  ),
  featurethreshold: setting(
    is.number(0, 1),
    0,
    "The share of features that 'pct' keeps, or the metric that 'metric' needs.",
  ),
  binary: setting(is.falseOr(is.either(binaryMode, columnGroups)), false, 'Consolidates categoric columns into one.'),
  pcaNComponents: setting(
    is.either(is.integer(1), properShare, is.oneOf(false, null)),
    false,
    'The principal components to return: a count, a share of the variance, or null for one to every two rows.',
  ),
  pcaExcl: setting(is.either(columnRef, is.listOf(columnRef)), [], 'Columns that PCA leaves alone.'),
  origHeaders: setting(is.boolean, false, "Gives a feature's sole encoded column the source's name."),
  safeNames: setting(is.boolean, false, 'Gives outputs names that LightGBM and XGBoost accept.'),
  exclSuffix: setting(is.boolean, false, 'Keeps the suffix on columns passed through by excl.'),
  assigncat: setting(objectOf<AssignCat>(), {}, 'The columns of each root category.'),
  assignparam: setting(objectOf<AssignParam>(), {}, 'Parameters, by category and column.'),
  assigninfill: setting(objectOf<AssignInfill>(), {}, 'The columns of each infill method.'),
  assignnan: setting(objectOf<AssignNan>(), {}, 'Values to treat as gaps.'),
  transformdict: setting(objectOf<Readonly<Record<string, TreeEntry>>>(), {}, 'Family trees of your own.'),
  processdict: setting(objectOf<ProcessDict>(), {}, 'Categories of your own.'),
  evalcat: setting(is.falseOr(is.function<EvalCat>()), false, 'Your own choice of default categories.'),
  ppdAppend: setting(is.falseOr(objectOf<PostprocessDict>()), false, 'An earlier dict to add these features to.'),
  metadata: setting(is.falseOr(plainJson), false, 'Your own notes, such as a data version, to keep in the dict.'),
  privacyEncode: setting(
    is.oneOf(false, true, 'private'),
    false,
    'Hides the names and the order of the returned columns.',
  ),
  encryptKey: setting(
    is.falseOr(is.either(is.oneOf(...KEY_SIZES), key)),
    false,
    'Encrypts the dict with this key, or with a new one of so many bytes.',
  ),
  dayFirst: setting(is.oneOf(true, false, null), null, 'Whether 03/05 is 3 May, where no cell settles it.'),
  decimalMark: setting(is.oneOf('.', ',', null), null, 'The decimal mark, where no cell settles it.'),
  firstYear: setting(
    is.nullOr(is.integer(1, 9900)),
    null,
    'The first of the hundred years that a year of two digits stands for.',
  ),
  mergeSpellings: setting(
    is.nullOr(is.either(merging, mergingOfColumns)),
    null,
    'Whether levels that differ only in letter case or blanks are one level.',
  ),
  timeZone: setting(zone, 'UTC', 'The zone of times that state none, and of the features made from them.'),
  onProgress: setting(is.falseOr(is.function<(progress: Progress) => void>()), false, 'Is told how far the fit is.'),
  signal: setting(is.falseOr(signal), false, 'Stops the fit.'),
};

export type FitSettings = ValuesOf<typeof FIT_SETTINGS>;

export type AutomungeOptions<Form extends OutputForm = OutputForm> = Spelled<Omit<FitSettings, 'output'>> & {
  output?: Form;
};

export const conventionsOf = (
  settings: Pick<FitSettings, 'dayFirst' | 'decimalMark' | 'firstYear' | 'timeZone'>,
): Conventions => ({
  dayFirst: settings.dayFirst ?? undefined,
  decimalMark: settings.decimalMark ?? undefined,
  firstYear: settings.firstYear ?? undefined,
  timeZone: settings.timeZone,
});

function checkSplitOptions({ valpercent, stratify, groupColumn, timeColumn }: FitSettings): void {
  if (stratify && timeColumn !== false) {
    throw new MungeError('INVALID_OPTION', 'A split by timeColumn cannot be stratified. Keep one of the two options.');
  }
  if (typeof valpercent !== 'number' && (stratify || groupColumn !== false || timeColumn !== false)) {
    throw new MungeError(
      'INVALID_OPTION',
      'A span in valpercent leaves no choice to stratify, groupColumn or timeColumn. Give a share, such as 0.2.',
    );
  }
}

/** The options of a call that may name its label first: `(options)`, `(label)` or `(label, options)`. */
export function withLabel(labelOrOptions: unknown, options?: unknown): unknown {
  if (typeof labelOrOptions !== 'string') {
    if (options === undefined) return labelOrOptions;
    if (labelOrOptions === undefined) return options;
    const message = `The label is ${show(labelOrOptions)}, where a column name was expected before the options. For several labels, set labelsColumn.`;
    throw new MungeError('INVALID_OPTION', message);
  }
  if (options === undefined) return { labelsColumn: labelOrOptions };
  if (!isRecord(options)) return options;
  const entries = Object.entries(options);
  const isLabelKey = (key: string): boolean => matchKey(key, ['labelsColumn']) !== undefined;
  if (entries.some(([key, value]) => isLabelKey(key) && value !== undefined && value !== labelOrOptions)) {
    throw new MungeError(
      'INVALID_OPTION',
      `The label is ${show(labelOrOptions)}, but labelsColumn names another. Keep one.`,
    );
  }
  return { ...Object.fromEntries(entries.filter(([key]) => !isLabelKey(key))), labelsColumn: labelOrOptions };
}

export function readFitOptions(labelOrOptions: unknown, options?: unknown): FitSettings {
  const settings = readSettings(FIT_SETTINGS, withLabel(labelOrOptions, options), 'option');
  for (const rival of ['powertransform', 'numbercategoryheuristic'] as const) {
    if (!settings.preset || settings[rival] === FIT_SETTINGS[rival].fallback) continue;
    throw new MungeError('INVALID_OPTION', `preset and ${rival} both steer the choice of categories. Keep one.`);
  }
  checkSplitOptions(settings);
  return settings;
}
