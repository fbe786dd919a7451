// Judges an infill model by its answers for held-out rows, beside a constant fill.
import { summarize } from '../../base/stats/describe.ts';
import type { InfillScore } from '../../contract/infill-format.ts';
import type { Lesson } from '../../learn/lesson.ts';
import { standardize } from '../../serve/predictors/outcome.ts';

/** Row by row, how far the model and the constant miss. A wrong level misses by 1. */
function missesOf({ target: { outcome }, problem }: Lesson, answers: Float64Array): [Float64Array, Float64Array] {
  const constant = 'classes' in outcome ? 0 : standardize(outcome, outcome.mean);
  const miss = (answer: number, row: number): number =>
    'classes' in outcome ? Number(answer !== problem.target[row]) : Math.abs(answer - problem.target[row]);
  return [answers.map(miss), answers.map((_, row) => miss(constant, row))];
}

export function scoreOf(lesson: Lesson, answers: Float64Array): InfillScore {
  const { name: column, outcome, droppedShare } = lesson.target;
  const [model, constant] = missesOf(lesson, answers).map((misses) => {
    const mean = misses.reduce((sum, miss) => sum + miss * miss, 0) / misses.length;
    if ('classes' in outcome) return droppedShare + (1 - droppedShare) * mean;
    return Math.min(Number.MAX_VALUE, Math.sqrt(mean) * outcome.spread);
  });
  return { column, metric: 'classes' in outcome ? 'errorRate' : 'rmse', model, constant };
}

/** The standard errors by which a model must gain: in squared error or else, since outliers can swamp that, in plain error. */
const MARGINS = [
  { power: 2, errors: 1 },
  { power: 1, errors: 3 },
];

export function beatsConstant(lesson: Lesson, answers: Float64Array): boolean {
  const [model, constant] = missesOf(lesson, answers);
  return MARGINS.some(({ power, errors }) => {
    const { mean, deviation } = summarize(model.map((miss, row) => constant[row] ** power - miss ** power));
    return mean > 0 && mean * Math.sqrt(answers.length) >= errors * deviation;
  });
}
