import type { Warn } from '../../../base/warnings.ts';
import type { GapRule } from '../../../contract/category.ts';
import type { OutputType } from '../../../contract/dict-format.ts';
import { type Expr, of } from '../../../contract/expression.ts';
import { cutsBelow, roundedToEven, saturated, valueOfKey } from '../../../contract/lowering.ts';
import { type Column, gapMask, numberColumn } from '../../../data/columns/column.ts';
import { asNumbers, asText, levelText } from '../../../data/columns/convert.ts';
import { levelsToNumbers } from '../../../data/columns/map.ts';
import { castNumber } from '../../../serve/replay/cast.ts';
import type { Refusal } from './refusals.ts';

export interface Computed {
  kind: 'number' | 'date';
  formula: Expr;
}

/** A value with few possibilities. They are the rows of a real column, so that the product itself can be run on them. */
export interface Listed {
  place: Expr;
  column: Column;
}

/** What a column of the replay is in an export. */
export type Value = Computed | Listed;

/** Is told of whatever an export cannot do, or does otherwise than the replay. */
export interface Findings {
  refuse(refusal: Refusal): void;
  warn: Warn;
}

export const isListed = (value: Value): value is Listed => 'place' in value;

export const kindOf = (value: Value): Column['kind'] => (isListed(value) ? value.column.kind : value.kind);

export const numbersOf = (value: Value): Expr =>
  isListed(value) ? value.place.pick(Array.from(asNumbers(value.column).values)) : value.formula;

export const gapsOf = (value: Value): Expr =>
  isListed(value) ? value.place.pick(Array.from(gapMask(value.column))).equals(1) : value.formula.isGap();

/** The number or time whose text is this level, or `NaN`. */
export function valueSpelled(level: string, kind: Computed['kind']): number {
  const value = kind === 'date' ? new Date(level).getTime() : Number(level);
  return Number.isFinite(value) && levelText(kind === 'date' ? new Date(value) : value) === level ? value : Number.NaN;
}

/** The number of a value's level. Any other level, and a gap, gets 0. */
export function numberOfLevel(value: Value, numbers: ReadonlyMap<string, number>): Expr {
  if (isListed(value)) {
    const { values } = levelsToNumbers(asText(value.column), (level) => numbers.get(level) ?? 0, 0);
    return value.place.pick(Array.from(values));
  }
  const byValue = [...numbers].map(([level, number]) => [valueSpelled(level, value.kind), number] as const);
  return valueOfKey(value.formula, new Map(byValue.filter(([key]) => !Number.isNaN(key))), 0);
}

const NUMBER_RULES: Partial<Record<GapRule, (x: Expr) => Expr>> = {
  numeric: () => of(1),
  integer: (x) => (x.isWhole ? of(1) : x.equals(x.floor())),
  positivenumeric: (x) => x.above(0),
  nonnegativenumeric: (x) => x.atLeast(0),
  nonzeronumeric: (x) => x.equals(0).not(),
};

/** `applyGapRule` for numbers. */
export function underGapRule(x: Expr, rule: GapRule): Expr {
  const passes = NUMBER_RULES[rule];
  if (!passes) return x;
  const finite = x.low > -Infinity && x.high < Infinity ? x : x.keepIf(x.abs().below(Infinity));
  return finite.keepIf(passes(finite));
}

const LARGEST_HALF = 65_504;

function halfPrecision(x: Expr): Expr {
  const kept = x.clamp(-LARGEST_HALF, LARGEST_HALF);
  const steps = Array.from({ length: 30 }, (_, at) => 2 ** (at - 24));
  const step = cutsBelow(
    steps.slice(1).map((each) => each * 1024),
    kept.abs(),
  ).pick(steps);
  return roundedToEven(kept.over(step)).times(step).float();
}

/** `castNumber` as a formula. */
export function cast(value: Value, type: OutputType, keepsGaps: boolean): Expr {
  if (isListed(value)) {
    const values = asNumbers(value.column).values.map((each) => castNumber(each, type, keepsGaps));
    return numbersOf({ place: value.place, column: numberColumn(values) });
  }
  const filled = keepsGaps ? value.formula : value.formula.orElse(0);
  if (type === 'float32') return filled.float();
  if (type === 'float16') return halfPrecision(filled);
  return type === 'cell' ? filled : saturated(filled);
}
