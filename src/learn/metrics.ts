import { rowRange } from '../base/random.ts';
import { summarize } from '../base/stats/describe.ts';
import type { ClassMetrics, NumberMetrics } from '../contract/evaluation-format.ts';
import { bestClass } from '../serve/predictors/outcome.ts';

/** Keeps the log loss finite where a model rules out the true class. */
export const LEAST_PROBABILITY = 1e-15;

/** The chance that a row of the second class outranks one of the first. A tie counts as half. */
function areaUnderCurve(actual: ArrayLike<number>, probabilities: Float64Array): number | undefined {
  const scoreOf = (row: number): number => probabilities[2 * row + 1];
  const order = rowRange(0, actual.length).sort((a, b) => scoreOf(a) - scoreOf(b));
  let [wins, negatives, positives] = [0, 0, 0];
  for (let start = 0, end = 0; start < order.length; start = end) {
    let [tiedNegatives, tiedPositives] = [0, 0];
    do {
      if (actual[order[end]] === 1) tiedPositives++;
      else tiedNegatives++;
    } while (++end < order.length && scoreOf(order[end]) === scoreOf(order[start]));
    wins += tiedPositives * (negatives + tiedNegatives / 2);
    negatives += tiedNegatives;
    positives += tiedPositives;
  }
  return negatives > 0 && positives > 0 ? wins / negatives / positives : undefined;
}

/**
 * `actual` holds the place of each row's class, or -1 for a class that the model lacks.
 * `probabilities` holds those of every class, row by row.
 */
export function classMetrics(actual: ArrayLike<number>, probabilities: Float64Array): ClassMetrics {
  const rowCount = actual.length;
  const width = probabilities.length / rowCount;
  let [loss, hits] = [0, 0];
  for (let row = 0; row < rowCount; row++) {
    loss -= Math.log(Math.max(LEAST_PROBABILITY, actual[row] < 0 ? 0 : probabilities[row * width + actual[row]]));
    if (bestClass(probabilities, row * width, width) === actual[row]) hits++;
  }
  const auc = width === 2 ? areaUnderCurve(actual, probabilities) : undefined;
  return { logLoss: loss / rowCount, accuracy: hits / rowCount, ...(auc !== undefined && { auc }) };
}

/** Where the actual values are all equal, `r2` is 1 for no error and 0 for any. */
export function numberMetrics(actual: Float64Array, predicted: Float64Array): NumberMetrics {
  const { mean, min, max } = summarize(actual);
  // Errors are summed in units of the range, so that the squares of huge numbers stay finite.
  const unit = max / 2 - min / 2 || 1;
  let [squares, distances, spread] = [0, 0, 0];
  for (let row = 0; row < actual.length; row++) {
    const error = actual[row] / unit - predicted[row] / unit;
    squares += error * error;
    distances += Math.abs(error);
    spread += (actual[row] / unit - mean / unit) ** 2;
  }
  return {
    rmse: Math.sqrt(squares / actual.length) * unit,
    mae: (distances / actual.length) * unit,
    r2: spread > 0 ? 1 - squares / spread : Number(squares === 0),
  };
}
