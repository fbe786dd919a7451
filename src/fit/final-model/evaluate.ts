// Turns a model's answers for held-out rows into what the dict keeps of them.
import { rowRange } from '../../base/random.ts';
import { quantile } from '../../base/stats/describe.ts';
import type { CalibrationBin, Evaluation, ResidualBand } from '../../contract/evaluation-format.ts';
import { classMetrics, numberMetrics } from '../../learn/metrics.ts';
import { bestClass } from '../../serve/predictors/outcome.ts';

export type Scores = Omit<Evaluation, 'folds' | 'importance'>;

/** Row by row: a number each, or the place of a class against the probabilities of all. */
export interface Outcomes {
  actual: Float64Array;
  predicted: Float64Array;
  /** What a guess from the training labels alone predicts. */
  constant: Float64Array;
}

const MOST_CLASSES_SHOWN = 100;
const CALIBRATION_BINS = 10;
const SAMPLED_ROWS = 300;
const MOST_BANDS = 8;
const FEWEST_ROWS_IN_A_BAND = 400;
/** With these, the quantiles of an interval of 0.9, 0.95 or 0.99 are among those kept. */
const RESIDUALS_KEPT = 399;

function calibrationOf({ actual, predicted }: Outcomes, width: number): CalibrationBin[] {
  const bins = Array.from({ length: CALIBRATION_BINS }, () => ({ rows: 0, predicted: 0, actual: 0 }));
  for (let row = 0; row < actual.length; row++) {
    const place = width === 2 ? 1 : bestClass(predicted, row * width, width);
    const probability = predicted[row * width + place];
    const bin = bins[Math.min(CALIBRATION_BINS - 1, Math.floor(probability * CALIBRATION_BINS))];
    bin.rows++;
    bin.predicted += probability;
    bin.actual += Number(actual[row] === place);
  }
  return bins
    .filter(({ rows }) => rows > 0)
    .map(({ rows, predicted, actual }) => ({ rows, predicted: predicted / rows, actual: actual / rows }));
}

function confusionOf({ actual, predicted }: Outcomes, width: number): number[][] {
  const counts = Array.from({ length: width }, () => new Array<number>(width).fill(0));
  for (let row = 0; row < actual.length; row++) {
    if (actual[row] >= 0) counts[actual[row]][bestClass(predicted, row * width, width)]++;
  }
  return counts;
}

export function scoreClasses(outcomes: Outcomes, classes: string[]): Scores {
  const { actual, predicted, constant } = outcomes;
  return {
    rows: actual.length,
    metrics: classMetrics(actual, predicted),
    constant: classMetrics(actual, constant),
    calibration: calibrationOf(outcomes, classes.length),
    ...(classes.length <= MOST_CLASSES_SHOWN && { classes, confusion: confusionOf(outcomes, classes.length) }),
  };
}

/** Errors often grow with the prediction, so each band of predictions keeps its own. */
function bandsOf({ actual, predicted }: Outcomes): ResidualBand[] {
  const sorted = predicted.toSorted();
  const count = Math.max(1, Math.min(MOST_BANDS, Math.floor(sorted.length / FEWEST_ROWS_IN_A_BAND)));
  const starts = [sorted[0]];
  for (let band = 1, first = 0; band < count; band++) {
    // Equal predictions stay together, and no band is left short.
    const at = sorted.indexOf(sorted[Math.floor((band * sorted.length) / count)]);
    if (at - first < FEWEST_ROWS_IN_A_BAND) continue;
    starts.push(sorted[at]);
    first = at;
  }
  const errors = actual.map((value, row) => value - predicted[row]);
  return starts.map((from, band) => {
    const to = starts[band + 1] ?? Infinity;
    const own = errors.filter((_, row) => predicted[row] >= from && predicted[row] < to).sort();
    const kept = Math.min(own.length, RESIDUALS_KEPT);
    const shareOf = (place: number): number =>
      (((place + 1) * (own.length + 1)) / (kept + 1) - 1) / (own.length - 1 || 1);
    return {
      from,
      residuals: Array.from({ length: kept }, (_, at) => Number(quantile(own, shareOf(at)).toPrecision(6))),
    };
  });
}

export function scoreNumbers(outcomes: Outcomes, isPrivate: boolean): Scores {
  const { actual, predicted, constant } = outcomes;
  const size = Math.min(actual.length, SAMPLED_ROWS);
  const sampled = [...rowRange(0, size)].map((at) => Math.floor((at * actual.length) / size));
  const sample = { actual: sampled.map((row) => actual[row]), predicted: sampled.map((row) => predicted[row]) };
  return {
    rows: actual.length,
    metrics: numberMetrics(actual, predicted),
    constant: numberMetrics(actual, constant),
    bands: bandsOf(outcomes),
    ...(!isPrivate && { sample }),
  };
}
