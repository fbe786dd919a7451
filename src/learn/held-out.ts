import { EnsembleScorer, softmax } from '../serve/predictors/ensemble.ts';
import { BLOCK_ROWS } from '../serve/predictors/leaves.ts';
import { bestClass } from '../serve/predictors/outcome.ts';
import type { Grown } from './trees/job.ts';
import type { Problem, RowRange } from './trees/problem.ts';
import type { Work } from './work.ts';

/** Row by row, the number or the class probabilities that the ensembles together predict. */
export function* scoreRows(problem: Problem, ensembles: readonly Grown[], [from, to]: RowRange): Work<Float64Array> {
  const { bins, numbers = new Float64Array(0), binCounts, rowCount, classCount } = problem;
  const width = classCount || 1;
  const scores = new Float64Array((to - from) * width);
  for (const ensemble of ensembles) {
    const scorer = new EnsembleScorer(ensemble, binCounts.length);
    for (let first = from; first < to; first += BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, to - first);
      scorer.addTo(scores, (first - from) * width, { bins, numbers, first, count, stride: rowCount });
      yield;
    }
  }
  return scores;
}

/** Row by row, the scores of one ensemble before any softmax. */
export const rawScores = (problem: Problem, ensemble: Grown, range: RowRange): Work<Float64Array> =>
  scoreRows(problem, [{ ...ensemble, softmax: false }], range);

type Labelled = Pick<Problem, 'target' | 'classCount'>;

/**
 * Labels are doubted as if this many of all the rows were of a random class. Where the rows at hand can be told apart
 * perfectly, a model would otherwise be rewarded for ruling out what the next rows may well hold.
 */
const DOUBTED_ROWS = 1.5;

/**
 * Returns the squared errors or log losses of raw scores, summed, and writes their derivative by each score.
 * The scores are those of the last rows of `target`.
 */
export function lossGradient({ target, classCount }: Labelled, scores: Float64Array, gradient: Float64Array): number {
  const doubt = DOUBTED_ROWS / (target.length + 2 * DOUBTED_ROWS);
  let loss = 0;
  gradient.set(scores);
  for (let at = 0, row = target.length - scores.length / (classCount || 1); at < scores.length; row++) {
    if (classCount === 0) {
      const error = scores[at] - target[row];
      loss += error * error;
      gradient[at++] = 2 * error;
      continue;
    }
    softmax(gradient, at, at + classCount);
    const likeliest = at + bestClass(scores, at, classCount);
    loss += scores[likeliest] - Math.log(gradient[likeliest]);
    for (let k = 0; k < classCount; k++, at++) {
      const belief = doubt / classCount + (target[row] === k ? 1 - doubt : 0);
      loss -= belief * scores[at];
      gradient[at] -= belief;
    }
  }
  return loss;
}

export const totalLoss = (labelled: Labelled, scores: Float64Array): number =>
  lossGradient(labelled, scores, new Float64Array(scores.length));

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
