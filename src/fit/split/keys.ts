import { MungeError, plural, show } from '../../base/errors.ts';
import { present } from '../../base/stats/describe.ts';
import type { Warn } from '../../base/warnings.ts';
import { type Column, cellAt, countMarked, GAP, gapMask } from '../../data/columns/column.ts';
import { asText } from '../../data/columns/convert.ts';
import { distinctNumbers } from '../../data/columns/distinct.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { Survey } from '../../data/reader/survey.ts';
import { resolveColumn } from '../../data/table/column-refs.ts';
import { conventionsOf, type FitSettings } from '../options/fit-options.ts';

/** What a split must respect, row by row. */
export interface SplitKeys {
  rowCount: number;
  /** Codes from 0, of which each side gets its share. */
  strata?: Int32Array;
  /** Codes from 0, of which none is on both sides. */
  groups?: Int32Array;
  /** The held-out rows have later ones than the training rows. A row with `NaN` is never held out. */
  times?: Float64Array;
}

const MOST_VALUES_AS_STRATA = 20;
const RANGES_OF_NUMBERS = 10;

/** Each class is a stratum, and so is each tenth of a label with many numbers. Gaps are one more. */
function strataOf(label: Column): Int32Array {
  if (label.kind === 'levels') return label.codes.map((code) => code - GAP);
  const few = distinctNumbers(label.values, MOST_VALUES_AS_STRATA);
  if (few) return few.codes.map((code) => code - GAP);
  const sorted = present(label.values).slice().sort();
  const starts = Array.from(
    { length: RANGES_OF_NUMBERS },
    (_, range) => sorted[Math.floor((range * sorted.length) / RANGES_OF_NUMBERS)],
  );
  return Int32Array.from(label.values, (value) => starts.filter((start) => start <= value).length);
}

function warnOfGaps(values: Column, column: string, fate: string, warn: Warn): void {
  const count = countMarked(gapMask(values));
  if (count === 0) return;
  const message = `Column ${show(column)}, by which the rows are split, is missing in ${plural(count, 'row')}. ${fate}`;
  warn({ code: 'MISSING_SPLIT_KEY', message, column, count });
}

function groupsOf(survey: Survey, warn: Warn): Int32Array {
  const groups = asText(survey.read('levels'));
  if (survey.type === 'empty') {
    throw new MungeError('INVALID_DATA', 'groupColumn has no values.', { column: survey.name });
  }
  warnOfGaps(groups, survey.name, 'Each such row is a group of its own.', warn);
  let unused = groups.levels.length;
  return groups.codes.map((code) => (code === GAP ? unused++ : code));
}

function timesOf(survey: Survey, warn: Warn): Float64Array {
  const times = survey.type === 'date' || survey.type === 'number' ? survey.read(survey.type, warn) : undefined;
  if (!times || times.kind === 'levels') {
    const found =
      survey.type === 'empty'
        ? 'no values'
        : `cells such as ${show(cellAt(survey.column, gapMask(survey.column).indexOf(0)))}`;
    throw new MungeError('INVALID_DATA', `timeColumn needs dates or numbers, and this column has ${found}.`, {
      column: survey.name,
    });
  }
  warnOfGaps(times, survey.name, 'Such a row is never held out.', warn);
  return times.values;
}

/**
 * Reads `groupColumn` and `timeColumn`. The rows are stratified by `label` if it is given, unless `stratify` is
 * false or the split is by time.
 */
export function readSplitKeys(frame: Frame, settings: FitSettings, warn: Warn, label?: Column): SplitKeys {
  const surveyOf = (option: 'groupColumn' | 'timeColumn'): Survey | undefined => {
    if (settings[option] === false) return undefined;
    const name = resolveColumn(settings[option], frame.names, option);
    return new Survey(name, frame.column(name), conventionsOf(settings));
  };
  const [group, time] = [surveyOf('groupColumn'), surveyOf('timeColumn')];
  return {
    rowCount: frame.rowCount,
    strata: label && settings.stratify !== false && !time ? strataOf(label) : undefined,
    groups: group && groupsOf(group, warn),
    times: time && timesOf(time, warn),
  };
}

/** The keys of some of the rows, for a split of those alone. */
export const keysOfRows = ({ strata, groups, times }: SplitKeys, rows: Int32Array): SplitKeys => ({
  rowCount: rows.length,
  strata: strata && rows.map((row) => strata[row]),
  groups: groups && rows.map((row) => groups[row]),
  times: times && Float64Array.from(rows, (row) => times[row]),
});
