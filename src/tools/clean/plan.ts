// States a cleaning as options of `automunge`. Each column's root passes it through, and its friends are the extras.

import type { ProcessEntry } from '../../contract/custom-category.ts';
import { asText } from '../../data/columns/convert.ts';
import { usedLevels } from '../../data/reader/tallies.ts';
import { resolveColumns } from '../../data/table/column-refs.ts';
import type { AutomungeOptions } from '../../fit/options/fit-options.ts';
import type { TreeEntry } from '../../fit/registry/registry.ts';
import type { CleanSettings } from './options.ts';
import { gapMethodOf, type ReadColumn } from './read-columns.ts';

export interface Treatment extends ReadColumn {
  /** Absent where gaps stay gaps. */
  fill?: Exclude<ReturnType<typeof gapMethodOf>, false | 'delete'>;
  isWinsorized: boolean;
  extra?: 'onehot' | 'label' | 'parts';
  /** Whether the column was to be encoded, but has too many levels. */
  isTooVaried: boolean;
}

const MOST_FOR_ONE_HOT = 9;
const MOST_FOR_LABELS = 20;

const CONSTANT_FILLS: Partial<Record<string, 'meaninfill' | 'medianinfill' | 'modeinfill'>> = {
  mean: 'meaninfill',
  median: 'medianinfill',
  most_frequent: 'modeinfill',
};

const isModelled = ({ fill }: Treatment): boolean => fill !== undefined && !CONSTANT_FILLS[fill];

function encodingFor({ values }: ReadColumn): Treatment['extra'] {
  const count = usedLevels(asText(values)).length;
  if (count <= MOST_FOR_ONE_HOT) return 'onehot';
  return count <= MOST_FOR_LABELS ? 'label' : undefined;
}

export function chooseTreatments(columns: readonly ReadColumn[], settings: CleanSettings): Treatment[] {
  const { encodeCateg, outliers, extractDatetime } = settings;
  const [encoding, refs] = typeof encodeCateg === 'object' ? encodeCateg : [encodeCateg];
  const names = columns.map(({ name }) => name);
  const named = refs && resolveColumns(refs, names, 'encodeCateg');
  return columns.map((column) => {
    const { name, type } = column;
    if (type === 'empty') return { ...column, isWinsorized: false, isTooVaried: false };
    const method = gapMethodOf(column, settings);
    const asked = (named ? named.includes(name) : type === 'levels') && encoding;
    const encoded = asked === 'auto' ? encodingFor(column) : asked || undefined;
    return {
      ...column,
      fill: method === false || method === 'delete' ? undefined : method,
      // Numbers that are encoded are codes, and have no outliers.
      isWinsorized: type === 'number' && !encoded && (outliers === 'auto' || outliers === 'winz'),
      extra: encoded ?? (type === 'date' && extractDatetime ? 'parts' : undefined),
      isTooVaried: asked === 'auto' && !encoded,
    };
  });
}

/** Whether a column is copied as it came. Models read every column, so with any model none is. */
export const isUntouched = (treatment: Treatment, all: readonly Treatment[]): boolean =>
  treatment.type === 'empty' || !(treatment.fill || treatment.isWinsorized || treatment.extra || all.some(isModelled));

function passThrough({ type, fill, isWinsorized }: Treatment): ProcessEntry {
  const defaultinfill = (fill && CONSTANT_FILLS[fill]) ?? 'naninfill';
  if (type === 'number') return { functionpointer: isWinsorized ? 'winz' : 'rndf', defaultinfill };
  // A kind that takes infill. The finished dict lists the column as a pass-through again.
  return {
    functionpointer: 'pslv',
    defaultinfill,
    mlInfilltype: 'singlct',
    narowtype: type === 'date' ? 'datetime' : 'justNaN',
  };
}

function extrasOf({ extractDatetime }: CleanSettings): Record<string, ProcessEntry> {
  const granularity = extractDatetime === 'auto' ? 's' : extractDatetime || 's';
  return {
    onehot: { functionpointer: 'text', defaultparams: { frequencySort: false } },
    parts: { functionpointer: 'dprt', defaultparams: { granularity }, defaultinfill: 'naninfill' },
    // Codes from 1, less 1, so that an unseen level is -1 and no trained level.
    label: { functionpointer: 'ordl' },
    lab: { functionpointer: 'sbtr', mlInfilltype: 'integer', defaultinfill: 'naninfill' },
  };
}

function learnersOf({ missingNum, missingCateg }: CleanSettings): Record<string, unknown> {
  const backedByNeighbours = { nNeighbors: 3 };
  return {
    autoMlType: missingNum === 'knn' ? 'knn' : 'linear',
    classifierType: missingCateg === 'knn' ? 'knn' : 'linear',
    mlInfillCmnd: {
      ...(missingNum === 'auto' && { linearRegressor: backedByNeighbours }),
      ...(missingCateg === 'auto' && { linearClassifier: backedByNeighbours }),
    },
    stochasticImputeNumeric: false,
    stochasticImputeCategoric: false,
  };
}

export function engineOptions(treatments: readonly Treatment[], settings: CleanSettings): AutomungeOptions<'sheet'> {
  const {
    randomseed,
    dayFirst,
    decimalMark,
    firstYear,
    timeZone,
    mergeSpellings,
    outlierParam,
    missingNum,
    missingCateg,
  } = settings;
  const processdict = extrasOf(settings);
  const transformdict: Record<string, TreeEntry> = { label: { coworkers: ['lab'] } };
  const assigncat: Record<string, string[]> = {};
  const assigninfill = { mlInfill: [] as string[], naninfill: [] as string[] };
  for (const treatment of treatments) {
    const { name, type, fill, isWinsorized, extra } = treatment;
    let root = type === 'empty' && (missingNum || missingCateg) ? 'null' : 'excl';
    if (!isUntouched(treatment, treatments)) {
      root = [type, isWinsorized && 'winz', extra].filter(Boolean).join('-');
      processdict[root] = { ...passThrough(treatment), ...(isWinsorized && { defaultparams: { outlierParam } }) };
      transformdict[root] = {
        parents: [root],
        ...(extra && { [extra === 'label' ? 'niecesnephews' : 'friends']: [extra] }),
      };
      if (isModelled(treatment)) assigninfill.mlInfill.push(name);
      // A gap that stays is a gap in every output, but for one-hot columns of text, where it is all zeros.
      else if (!fill && (extra !== 'onehot' || type === 'number')) assigninfill.naninfill.push(name);
    }
    assigncat[root] ??= [];
    assigncat[root].push(name);
  }
  return {
    ...{ processdict, transformdict, assigncat, assigninfill, randomseed },
    ...{ dayFirst, decimalMark, firstYear, timeZone, mergeSpellings },
    mlCmnd: learnersOf(settings),
    mlInfill: false,
    shuffletrain: false,
    floatprecision: 64,
    output: 'sheet',
  };
}
