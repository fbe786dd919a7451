import type { Metrics } from '../../contract/evaluation-format.ts';
import { numberColumn } from '../../data/columns/column.ts';
import { asNumbers, asText } from '../../data/columns/convert.ts';
import { classMetrics, numberMetrics } from '../../learn/metrics.ts';
import type { Answers, Label } from '../../serve/final-model/predict.ts';
import { gather } from '../final-model/held-out.ts';
import type { Split } from '../split/split.ts';
import type { KnownLabel } from './known-label.ts';

export interface CrossValidation {
  /** Over all the held-out rows together. */
  metrics: Metrics;
  /** The same for a guess of each fold's training mean, or of its shares of the classes. */
  constant: Metrics;
  /** `rows` are the held-out positions in the table. */
  folds: { rows: number[]; metrics: Metrics }[];
  /** Each row's label as predicted without it, or `null` for a row that was never held out. */
  predictions: Label[];
  /** For a label of classes. */
  classes?: Label[];
  /** `probabilities[row][i]` is that of `classes[i]`. */
  probabilities?: (number[] | null)[];
}

/** The actual labels and each fold's answers, as numbers on one scale. */
interface Aligned {
  actual: Float64Array;
  answers: Float64Array[];
  classes?: Label[];
}

/** A fold's model may lack a class, or list them in another order. */
function alignClasses(label: KnownLabel, answered: readonly Answers[]): Aligned {
  const placeOf = new Map<string, number>();
  const classes: Label[] = [];
  const lists = answered.map((each) => each.classes ?? []);
  for (const list of lists.toSorted((a, b) => b.length - a.length)) {
    for (const [at, level] of label.levelsOf(list).entries()) {
      if (!placeOf.has(level)) placeOf.set(level, classes.push(list[at]) - 1);
    }
  }
  const answers = answered.map(({ probabilities = [] }, fold) => {
    const places = label.levelsOf(lists[fold]).map((level) => placeOf.get(level) as number);
    const shares = new Float64Array(probabilities.length * classes.length);
    for (const [row, own] of probabilities.entries()) {
      for (const [at, place] of places.entries()) shares[row * classes.length + place] += own[at];
    }
    return shares;
  });
  const { codes, levels } = asText(label.column);
  return { actual: Float64Array.from(codes, (code) => placeOf.get(levels[code]) ?? -1), answers, classes };
}

/** `splits` count among the label's rows, and `rowCount` is that of the whole table. */
export function scoreFolds(
  label: KnownLabel,
  splits: readonly Split[],
  answered: readonly Answers[],
  rowCount: number,
): CrossValidation {
  const { actual, answers, classes }: Aligned = label.hasClasses
    ? alignClasses(label, answered)
    : { actual: asNumbers(label.column).values, answers: answered.map(({ labels }) => label.numbersOf(labels)) };
  const target = { column: numberColumn(actual), classes };
  const measure = classes ? classMetrics : numberMetrics;
  const predictions = new Array<Label>(rowCount).fill(null);
  const probabilities = classes && new Array<number[] | null>(rowCount).fill(null);
  const folds = splits.map((split, fold) => {
    const rows = Array.from(split.val, (row) => label.rows[row]);
    const width = classes?.length ?? 1;
    for (const [at, row] of rows.entries()) {
      predictions[row] = answered[fold].labels[at];
      if (probabilities) probabilities[row] = Array.from(answers[fold].subarray(at * width, (at + 1) * width));
    }
    const own = gather(target, [split], [answers[fold]]);
    return { rows, metrics: measure(own.actual, own.predicted) };
  });
  const all = gather(target, splits, answers);
  return {
    metrics: measure(all.actual, all.predicted),
    constant: measure(all.actual, all.constant),
    folds,
    predictions,
    ...(classes && { classes, probabilities }),
  };
}
