import { MungeError, show } from '../../base/errors.ts';
import { getOwn } from '../../base/json.ts';
import type { Warn } from '../../base/warnings.ts';
import { asText, levelText } from '../../data/columns/convert.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { Survey } from '../../data/reader/survey.ts';
import { resolveColumns } from '../../data/table/column-refs.ts';
import type { AutomungeOptions } from '../../fit/options/fit-options.ts';
import { classesOf, cramersV } from './association.ts';
import { chooseMethod, type MethodChoice } from './choose-method.ts';
import { CONVENTIONS, type Label } from './label.ts';
import type { EncoderSettings, Mapping, Method } from './options.ts';

export interface ColumnChoice extends MethodChoice {
  column: string;
}

/** The category behind each method, and the suffix of its outputs. */
const STEPS: Record<Method, { category: string; suffix?: string }> = {
  label: { category: 'mapd', suffix: 'encoded' },
  ohe: { category: 'pool' },
  target: { category: 'trgt', suffix: 'target_encoded' },
  ordinal: { category: 'mapd', suffix: 'ordinal_encoded' },
  binary: { category: '1010', suffix: 'binary' },
  hashing: { category: 'hs10', suffix: 'hashing' },
};

const DEFAULT_FOLDS = 5;
const [FEWEST_HASH_BITS, MOST_HASH_BITS] = [4, 8];

/** The survey of each feature, in the table's order. */
export type Surveys = ReadonlyMap<string, Survey>;

/** A mapping names its levels exactly, so they are never merged. */
const mergingOf = (column: string, { categoryMapping, mergeSpellings }: EncoderSettings): boolean | 'auto' =>
  !Object.hasOwn(categoryMapping ?? {}, column) && mergeSpellings;

export const surveysOf = ({ names, columns }: Frame, settings: EncoderSettings): Surveys =>
  new Map(
    names.map((name, position) => {
      const conventions = { ...CONVENTIONS, mergeSpellings: mergingOf(name, settings) };
      return [name, new Survey(name, columns[position], conventions)];
    }),
  );

function columnsToEncode(surveys: Surveys, settings: EncoderSettings, warn: Warn): Survey[] {
  const { method, columnsToEncode: named, categoryMapping } = settings;
  const names = [...surveys.keys()];
  const mapped = resolveColumns(Object.keys(categoryMapping ?? {}), names, 'categoryMapping');
  const wanted = named
    ? resolveColumns(named, names, 'columnsToEncode').map((name) => surveys.get(name) as Survey)
    : [...surveys.values()].filter(({ name, type }) => mapped.includes(name) || type === 'levels');
  return wanted.filter(({ name: column, levelCounts }) => {
    const lacksMapping = method === 'ordinal' && !mapped.includes(column);
    if (lacksMapping && named) {
      throw new MungeError('INVALID_OPTION', 'The method "ordinal" needs its order. Add it to categoryMapping.', {
        column,
      });
    }
    if (!lacksMapping && levelCounts.size > 0) return true;
    const message = `Column ${show(column)} is left as it is: it has no ${lacksMapping ? 'categoryMapping' : 'values'}.`;
    warn({ code: 'NOT_ENCODED', column, message, count: 1 });
    return false;
  });
}

export function chooseColumns(
  surveys: Surveys,
  label: Label | undefined,
  settings: EncoderSettings,
  warn: Warn,
): ColumnChoice[] {
  const { method, categoryMapping } = settings;
  const classes = method === 'auto' && label ? classesOf(label.values) : undefined;
  return columnsToEncode(surveys, settings, warn).map((survey) => {
    const column = survey.name;
    const hasMapping = Object.hasOwn(categoryMapping ?? {}, column);
    const choice =
      method === 'auto'
        ? chooseMethod({
            levelCount: survey.levelCounts.size,
            rowCount: survey.rowCount,
            association: classes ? cramersV(asText(survey.column), classes) : 0,
            hasMapping,
          })
        : { method, reason: `The method is ${show(method)}.` };
    if (hasMapping && choice.method !== 'ordinal') {
      const message = `categoryMapping is not used for ${show(column)}, whose method is ${show(choice.method)}. Set method to "ordinal" to use it.`;
      warn({ code: 'UNUSED_OPTION', column, message });
    }
    return { column, ...choice };
  });
}

const mappingParams = (mapping: Mapping): object =>
  Array.isArray(mapping.order)
    ? { levels: mapping.order.map(levelText) }
    : { levels: Object.keys(mapping), values: Object.values(mapping) };

function targetParams({ cv, smooth, targetType }: EncoderSettings): object {
  const isSmoothing = cv !== 'auto' && !(Number.isInteger(cv) && cv >= 2);
  if (isSmoothing && smooth !== 'auto') {
    throw new MungeError(
      'INVALID_OPTION',
      `cv is ${cv}, which is no number of folds, and smooth is set too. Keep one.`,
    );
  }
  return { folds: cv === 'auto' || isSmoothing ? DEFAULT_FOLDS : cv, smoothing: isSmoothing ? cv : smooth, targetType };
}

function paramsOf({ column, method }: ColumnChoice, survey: Survey, settings: EncoderSettings): object {
  switch (method) {
    case 'ohe':
      return { minCount: 1, maxLevels: survey.rowCount, separator: '_' };
    case 'ordinal':
      return mappingParams(getOwn(settings.categoryMapping ?? {}, column) as Mapping);
    case 'target':
      return targetParams(settings);
    case 'hashing': {
      const bits = Math.floor(Math.log2(survey.levelCounts.size));
      return { vocabSize: 2 ** Math.max(FEWEST_HASH_BITS, Math.min(MOST_HASH_BITS, bits)) };
    }
    default:
      return {};
  }
}

/** Each method has a root category of its own name, and one-hot has a second that marks gaps. */
const MARKED_ONE_HOT = 'oheWithGaps';
const ROOTS = [...Object.keys(STEPS), MARKED_ONE_HOT];

export const methodOfRoot = (root: string): Method | undefined =>
  root === MARKED_ONE_HOT ? 'ohe' : Object.hasOwn(STEPS, root) ? (root as Method) : undefined;

export function engineOptions(
  surveys: Surveys,
  label: Label | undefined,
  choices: readonly ColumnChoice[],
  settings: EncoderSettings,
): AutomungeOptions {
  const assigncat: Record<string, string[]> = Object.fromEntries([...ROOTS, 'excl'].map((root) => [root, []]));
  const params = new Map<string, [column: string, params: object][]>();
  const assignParams = (category: string, column: string, values: object): void => {
    params.set(category, [...(params.get(category) ?? []), [column, values]]);
  };
  const byColumn = new Map(choices.map((choice) => [choice.column, choice]));
  for (const [column, survey] of surveys) {
    const choice = byColumn.get(column);
    const marksGaps = choice?.method === 'ohe' && survey.hasGaps;
    assigncat[marksGaps ? MARKED_ONE_HOT : (choice?.method ?? 'excl')].push(column);
    if (!choice) continue;
    const { category, suffix } = STEPS[choice.method];
    assignParams(category, column, { suffix, ...paramsOf(choice, survey, settings) });
    if (marksGaps) assignParams('NArw', column, { suffix: 'missing' });
  }
  if (label) assigncat[label.values.kind === 'number' ? 'lbnb' : 'lbor'] = [label.name];
  const treeOf = (root: string) => ({
    auntsuncles: [STEPS[methodOfRoot(root) as Method].category],
    cousins: root === MARKED_ONE_HOT ? ['NArw'] : [],
  });
  return {
    labelsColumn: label?.name ?? false,
    assigncat,
    assignparam: Object.fromEntries(
      [...params].map(([category, entries]) => [category, Object.fromEntries(entries)]),
    ) as AutomungeOptions['assignparam'],
    transformdict: Object.fromEntries(ROOTS.map((root) => [root, treeOf(root)])),
    processdict: Object.fromEntries(ROOTS.map((root) => [root, { functionpointer: treeOf(root).auntsuncles[0] }])),
    mergeSpellings: Object.fromEntries(choices.map(({ column }) => [column, mergingOf(column, settings)])),
    mlInfill: false,
    shuffletrain: false,
    floatprecision: 64,
    randomseed: settings.randomseed,
    output: settings.output,
  };
}
