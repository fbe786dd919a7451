// Sets a model's held-out answers beside the true labels, in the labels' original form.
import { rowRange } from '../../base/random.ts';
import { summarize } from '../../base/stats/describe.ts';
import { ignoreWarning } from '../../base/warnings.ts';
import { type Column, numberColumn } from '../../data/columns/column.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import { readColumn } from '../../data/reader/reader.ts';
import { frameOf } from '../../data/table/output-table.ts';
import type { Fold, HeldOut } from '../../learn/train.ts';
import { labelTable } from '../../serve/final-model/label-model.ts';
import { classLabels, type Label } from '../../serve/final-model/predict.ts';
import { invert } from '../../serve/invert/invert-side.ts';
import type { LoadedDict } from '../../serve/load/load-dict.ts';
import { type Outcomes, type Scores, scoreClasses, scoreNumbers } from './evaluate.ts';
import type { Target } from './targets.ts';

/** The mean of the labels, or the share of each class. A class counts half a row more, so that none is ruled out. */
function constantGuess(labels: Float64Array, classCount: number): Float64Array {
  if (classCount === 0) return Float64Array.of(summarize(labels).mean);
  const counts = new Float64Array(classCount).fill(0.5);
  for (const place of labels) counts[place]++;
  return counts.map((count) => count / (labels.length + classCount / 2));
}

/** The held-out rows of all the folds, with what a constant guess from each fold's training rows predicts. */
export function gather(
  target: { column: Column; classes?: readonly unknown[] },
  folds: readonly Fold[],
  answers: readonly Float64Array[],
): Outcomes {
  const { values } = asNumbers(target.column);
  const classCount = target.classes?.length ?? 0;
  const width = classCount || 1;
  const rowCount = folds.reduce((sum, { val }) => sum + val.length, 0);
  const [actual, predicted, constant] = [1, width, width].map((each) => new Float64Array(rowCount * each));
  let count = 0;
  for (const [fold, { train, val }] of folds.entries()) {
    const known = new Float64Array(train).map((row) => values[row]).filter(Number.isFinite);
    const guess = constantGuess(known, classCount);
    for (const [at, row] of val.entries()) {
      if (!Number.isFinite(values[row])) continue;
      predicted.set(answers[fold].subarray(at * width, (at + 1) * width), count * width);
      constant.set(guess, count * width);
      actual[count++] = values[row];
    }
  }
  const size = count * width;
  return { actual: actual.slice(0, count), predicted: predicted.slice(0, size), constant: constant.slice(0, size) };
}

/** A model's probabilities are of the classes that it knows, commonest first. These are of all, by their place. */
function inOrderOfPlaces({ classes, answers }: HeldOut, classCount: number): Float64Array {
  if (classCount === 0) return answers;
  const shares = new Float64Array((answers.length / classes.length) * classCount);
  for (let at = 0; at < answers.length; at++) {
    shares[Math.floor(at / classes.length) * classCount + Number(classes[at % classes.length])] = answers[at];
  }
  return shares;
}

/** Validation rows as one fold of a target in which they follow the training rows. */
export function asOneFold(target: Target, validation: Target, answers: Omit<HeldOut, keyof Fold>): [Target, HeldOut[]] {
  const known = target.classes?.map(String);
  const places = validation.classes?.map((cells) => known?.indexOf(String(cells)));
  const before = asNumbers(target.column).values;
  const after = asNumbers(validation.column).values.map((value) => (places ? (places[value] ?? Number.NaN) : value));
  const column = numberColumn(Float64Array.from([...before, ...after]));
  const fold = { train: rowRange(0, before.length), val: rowRange(before.length, column.values.length) };
  return [{ ...target, column }, [{ ...fold, ...answers }]];
}

const textOf = (label: Label): string => (typeof label === 'object' ? JSON.stringify(label) : String(label));

/** The scores of the answers for each fold's held-out rows. A label that inverts to no class or number has none. */
export function scoreHeldOut(loaded: LoadedDict, target: Target, folds: readonly HeldOut[]): Scores | undefined {
  const outcomes = gather(
    target,
    folds,
    folds.map((fold) => inOrderOfPlaces(fold, target.classes?.length ?? 0)),
  );
  const recover = (values: Float64Array) => {
    const encoded = labelTable(loaded, [target], [numberColumn(values)], values.length);
    return invert(loaded, frameOf(encoded), 'labels', ignoreWarning).frame.columns;
  };
  const recovered = outcomes.actual.length > 0 ? recover(outcomes.actual) : [];
  if (recovered.length === 0) return undefined;
  if (target.classes) return scoreClasses(outcomes, (classLabels(loaded, [target]) ?? []).map(textOf));
  const [reader] = loaded.labels.plan.sources[0].readers;
  // Durations and times of day come back as text, and are scored in seconds.
  const isClock = reader.type === 'number' && recovered[0].kind === 'levels' && !!reader.clock;
  if (recovered.length > 1 || (recovered[0].kind !== 'number' && !isClock)) return undefined;
  const [actual, predicted, constant] = [recovered, recover(outcomes.predicted), recover(outcomes.constant)].map(
    ([column]) => asNumbers(isClock ? readColumn(column, reader, ignoreWarning) : column).values,
  );
  if (![actual, predicted, constant].every((values) => values.every(Number.isFinite))) return undefined;
  const { bands, ...scores } = scoreNumbers({ actual, predicted, constant }, !!loaded.dict.privacyEncode);
  return isClock ? scores : { ...scores, bands };
}
