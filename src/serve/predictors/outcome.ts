import { isRecord } from '../../base/json.ts';
import type { Outcome, Quantity } from '../../contract/model-format.ts';
import { expectSaved, isListOf, unsignedZero } from '../../contract/saved-checks.ts';
import type { FeatureColumn } from '../../data/columns/column.ts';

export const outputCountOf = (outcome: Outcome): number => ('classes' in outcome ? outcome.classes.length : 1);

// Halving first keeps a difference of two huge numbers finite.
export const standardize = ({ center, spread }: Quantity, value: number): number =>
  ((value / 2 - center / 2) / spread) * 2;

export const unstandardize = ({ center, spread, floor = -Infinity }: Quantity, score: number): number =>
  Math.max(floor, (center / 2 + (score / 2) * spread) * 2);

/** The nearest value that training could have held. */
export function plausible({ min, max, step }: Quantity, value: number): number {
  const rounded = step > 0 ? Math.round(value / step) * step : value;
  return unsignedZero(Math.min(max, Math.max(min, rounded)));
}

/** The first of the highest among `count` scores. */
export function bestClass(scores: Float64Array, first: number, count: number): number {
  let best = 0;
  for (let k = 1; k < count; k++) if (scores[first + k] > scores[first + best]) best = k;
  return best;
}

export function checkOutcome(outcome: Outcome, kind: FeatureColumn['kind']): void {
  expectSaved(isRecord(outcome), 'target');
  if ('classes' in outcome) {
    const { classes, counts } = outcome;
    const isClass = kind === 'levels' ? (level: unknown) => typeof level === 'string' : Number.isFinite;
    const isCount = (count: unknown): boolean => Number.isSafeInteger(count) && (count as number) > 0;
    expectSaved(isListOf(classes, isClass) && isListOf(counts, isCount), 'classes');
    expectSaved(classes.length > 0 && new Set<unknown>(classes).size === counts.length, 'classes');
    expectSaved(classes.length === counts.length, 'classes');
  } else {
    const { center, spread, mean, min, max, step, floor = 0 } = outcome;
    const isFiniteAll = [center, spread, mean, min, max, step, floor].every(Number.isFinite);
    expectSaved(kind !== 'levels' && isFiniteAll && min <= max && spread > 0 && (step === 0 || step >= 1), 'range');
  }
}
