// `Predictor` for an export.
import { type Expr, greatest, of, weightedSum } from '../../../contract/expression.ts';
import { cutsBelow } from '../../../contract/lowering.ts';
import type { Estimator, Input, LinearModel, Outcome, Quantity, Scale, View } from '../../../contract/model-format.ts';
import { DAY } from '../../../data/reader/calendar.ts';
import { MEAN_YEAR } from '../../../serve/predictors/inputs.ts';
import { outputCountOf } from '../../../serve/predictors/outcome.ts';
import { FARTHEST } from '../../../serve/predictors/points.ts';
import { ensembleScores, type ModelInput } from './ensembles.ts';
import { gapsOf, numberOfLevel, numbersOf, type Value } from './values.ts';

const VIEWS: Record<View, (value: Expr) => Expr> = {
  value: (value) => value,
  dayOfYear: (time) => time.modulo(MEAN_YEAR).over(DAY).floor(),
  weekday: (time) => time.over(DAY).floor().plus(3).modulo(7),
  timeOfDay: (time) => time.modulo(DAY),
};

export function modelInput(input: Input, columns: readonly Value[]): ModelInput {
  const column = columns[input.feature];
  if ('levels' in input) {
    const bin = numberOfLevel(column, new Map(input.levels.map((level, at) => [level, input.bins?.[at] ?? at + 1])));
    return { bin, value: bin.keepIf(gapsOf(column).not()) };
  }
  const value = VIEWS[input.view](numbersOf(column));
  return { value, bin: cutsBelow(input.edges, value).plus(1).orElse(0), edges: input.edges };
}

/** Why a model cannot be exported, if it cannot. */
export function faultOf({ custom, classic }: Estimator): string | undefined {
  if (custom) return 'is your own JavaScript';
  return classic?.neighbours && 'searches the training rows for neighbours';
}

function softmax(scores: readonly Expr[]): Expr[] {
  const largest = greatest(scores);
  const powers = scores.map((score) => score.minus(largest).call('exp'));
  const total = weightedSum(powers);
  return powers.map((power) => power.over(total));
}

function linearScores(
  { widths, weights }: LinearModel,
  scales: readonly Scale[],
  inputs: readonly ModelInput[],
  width: number,
): Expr[] {
  const terms = inputs.flatMap(({ value }, at) => {
    const scale = scales[at];
    if (!scale) return Array.from({ length: widths[at] }, (_, term) => value.equals(term + 1).asNumber());
    const score = value
      .over(2)
      .minus(scale[0] / 2)
      .over(scale[1])
      .times(2);
    return Array.from({ length: widths[at] }, () => score.clamp(-FARTHEST, FARTHEST).orElse(0));
  });
  return Array.from({ length: width }, (_, k) =>
    weightedSum(
      terms,
      terms.map((_, term) => weights[(term + 1) * width + k]),
    ).plus(weights[k]),
  );
}

/** The score of each output, or nothing from a model that predicts a constant. */
export function scoresOf(
  estimator: Estimator,
  outcome: Outcome,
  all: readonly ModelInput[],
  isNeeded: Expr,
): Expr[] | undefined {
  const inputs = estimator.inputs.map((place) => all[place]);
  const { classic, ensembles } = estimator;
  if (classic?.linear) {
    const scores = linearScores(classic.linear, classic.scales, inputs, outputCountOf(outcome));
    return 'classes' in outcome ? softmax(scores) : scores;
  }
  const parts = ensembles.map((ensemble) => {
    const scores = ensembleScores(ensemble, inputs, isNeeded);
    return (ensemble.softmax ? softmax(scores) : scores).map((score) => score.times(ensemble.weight));
  });
  return parts.length === 0 ? undefined : parts.reduce((totals, part) => totals.map((total, k) => total.plus(part[k])));
}

/** The place of the first of the highest scores. */
export function bestClass(scores: readonly Expr[] = [of(0)]): Expr {
  const best = greatest(scores);
  return scores
    .slice(0, -1)
    .reduceRight((later, score, k) => score.equals(best).choose(k, later), of(scores.length - 1));
}

export function predictedNumber({ center, spread, mean, floor = -Infinity }: Quantity, scores?: readonly Expr[]): Expr {
  if (!scores) return of(mean);
  const half = scores[0].over(2).times(spread);
  return half
    .plus(center / 2)
    .times(2)
    .clamp(floor, Infinity);
}
