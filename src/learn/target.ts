import { present, summarize } from '../base/stats/describe.ts';
import type { Outcome, Quantity } from '../contract/model-format.ts';
import { unsignedZero } from '../contract/saved-checks.ts';
import type { FeatureColumn } from '../data/columns/column.ts';
import { GAP, levelColumn, levelCounts } from '../data/columns/column.ts';
import { compareText } from '../data/columns/convert.ts';
import { distinctNumbers } from '../data/columns/distinct.ts';
import { DAY, SECOND } from '../data/reader/calendar.ts';
import { standardize } from '../serve/predictors/outcome.ts';
import { codesByCount, type Feature } from './binning.ts';

/** A column as learners see it. */
export interface Target extends Feature {
  outcome: Outcome;
  /** A standardized number or the place of a class, or `NaN` for a row that cannot be learned from. */
  valueAt(row: number): number;
  /** The share of the present values that are of a class too rare to be kept. */
  droppedShare: number;
}

function commonStep(values: Float64Array, steps: readonly number[]): number {
  const divides = (step: number): boolean => {
    for (let i = 0; i < values.length; i++) if (Math.floor(values[i] / step) * step !== values[i]) return false;
    return true;
  };
  return steps.find(divides) ?? 0;
}

function describeQuantity(all: Float64Array, isDate: boolean): Quantity {
  const values = present(all);
  const { min, max, mean, deviation } = summarize(values);
  // Leaves are rounded about the center, so a value that most rows share should be the center exactly.
  const spaced = new Float64Array(Math.min(values.length, 101));
  for (let i = 0; i < spaced.length; i++) spaced[i] = values[Math.floor((i * values.length) / spaced.length)];
  return {
    center: unsignedZero(spaced.sort()[spaced.length >> 1] ?? 0),
    spread: deviation || 1,
    mean: unsignedZero(mean),
    min: unsignedZero(min),
    max: unsignedZero(max),
    step: commonStep(values, isDate ? [DAY, SECOND, 1] : [1]),
  };
}

function classTarget<Class extends string | number>(
  feature: Feature,
  codes: Int32Array,
  classes: readonly Class[],
  compare: (a: Class, b: Class) => number,
  mostClasses: number,
): Target | undefined {
  const counts = levelCounts(levelColumn(codes, classes));
  const least = Math.max(1, counts.toSorted().at(-mostClasses) ?? 1);
  const kept = codesByCount(counts, least, (a, b) => compare(classes[a], classes[b])).slice(0, mostClasses);
  if (kept.length === 0) return undefined;
  const places = new Float64Array(classes.length).fill(Number.NaN);
  for (const [place, code] of kept.entries()) places[code] = place;
  const keptCounts = kept.map((code) => counts[code]);
  return {
    ...feature,
    outcome: { classes: kept.map((code) => classes[code]) as string[] | number[], counts: keptCounts },
    valueAt: (row) => (codes[row] === GAP ? Number.NaN : places[codes[row]]),
    droppedShare: 1 - keptCounts.reduce((a, b) => a + b) / counts.reduce((a, b) => a + b),
  };
}

/** Describes a column to predict. Text, and numbers that are codes, are classes. A column of gaps is one constant. */
export function describeTarget(name: string, column: FeatureColumn, isCoded: boolean, mostClasses: number): Target {
  if (column.kind === 'levels') {
    const target = classTarget({ name, column }, column.codes, column.levels, compareText, mostClasses);
    const outcome = { classes: [column.levels[0] ?? ''], counts: [1] };
    return target ?? { name, column, outcome, valueAt: () => Number.NaN, droppedShare: 0 };
  }
  if (isCoded) {
    const { codes, values } = distinctNumbers(column.values);
    const target = classTarget({ name, column }, codes, values.map(unsignedZero), (a, b) => a - b, mostClasses);
    if (target) return target;
  }
  const outcome = describeQuantity(column.values, column.kind === 'date');
  return { name, column, outcome, valueAt: (row) => standardize(outcome, column.values[row]), droppedShare: 0 };
}
