import { EnsembleScorer } from '../serve/predictors/ensemble.ts';
import { bestClass } from '../serve/predictors/outcome.ts';
import type { Grown } from './trees/job.ts';
import type { Problem, RowRange } from './trees/problem.ts';
import type { Work } from './work.ts';

const ROWS_BETWEEN_PAUSES = 250;

/** Row by row, the number or the class probabilities that the ensembles together predict. */
export function* scoreRows(problem: Problem, ensembles: readonly Grown[], [from, to]: RowRange): Work<Float64Array> {
  const { bins, binCounts, rowCount, classCount } = problem;
  const width = classCount || 1;
  const scores = new Float64Array((to - from) * width);
  for (const ensemble of ensembles) {
    const scorer = new EnsembleScorer(ensemble, binCounts.length);
    for (let row = from; row < to; row++) {
      scorer.addTo(scores, (row - from) * width, bins, row, rowCount);
      if (row % ROWS_BETWEEN_PAUSES === 0) yield;
    }
  }
  return scores;
}

/** The sum of the squared errors of scores that start at row `from`. For classes, that is the Brier score. */
export function squaredError({ target, classCount }: Problem, scores: Float64Array, from: number): number {
  let sum = 0;
  for (let at = 0, row = from; at < scores.length; row++) {
    if (classCount === 0) sum += (scores[at++] - target[row]) ** 2;
    for (let k = 0; k < classCount; k++) sum += (scores[at++] - Number(target[row] === k)) ** 2;
  }
  return sum;
}

/** For each row of scores, the standardized number or the place of the likeliest class. */
export function answersOf({ classCount }: Problem, scores: Float64Array): Float64Array {
  if (classCount === 0) return scores;
  return new Float64Array(scores.length / classCount).map((_, i) => bestClass(scores, i * classCount, classCount));
}
