import { MungeError, show } from '../base/errors.ts';
import { sampleRows, seededRandom } from '../base/random.ts';
import type { Task } from '../base/task.ts';
import { ignoreWarning, type Warn } from '../base/warnings.ts';
import type { Model } from '../contract/model-format.ts';
import { type FeatureColumn, rowCountOf, takeRows } from '../data/columns/column.ts';
import { asNumbers } from '../data/columns/convert.ts';
import { type LoadedModel, loadModel } from '../serve/predictors/load-model.ts';
import { binFeatures, type Feature } from './binning.ts';
import { chooseLearner, trainingSeed } from './choose.ts';
import { canLearn, FEWEST_ROWS, learn } from './learner.ts';
import { prepareLesson } from './lesson.ts';
import { checkMlCmnd } from './ml-cmnd.ts';
import { describeTarget } from './target.ts';
import { MOST_CLASSES, MOST_ROWS } from './trees/scratch.ts';
import { reporting, type Work } from './work.ts';

export type { Feature };

export interface TrainOptions {
  /** The `mlCmnd` option, as the user gave it. */
  mlCmnd?: unknown;
  /** Whether the target's numbers are codes, to be classified. Text always is. */
  isCoded?: boolean;
  seed: number;
  /** 0, the default, picks the number of cores. */
  threads?: number;
  warn: Warn;
}

const CAPS = { rows: MOST_ROWS, inputs: 1000, classes: MOST_CLASSES };

function* train(features: readonly Feature[], { name, column }: Feature, options: TrainOptions): Work<Model> {
  const { isCoded = false, threads = 0, warn } = options;
  const settings = checkMlCmnd(options.mlCmnd);
  const learner = chooseLearner(settings, { threads, warn });
  const seed = trainingSeed(settings, options.seed);
  const rowCount = rowCountOf(column);
  const target = describeTarget(name, column, isCoded, CAPS.classes);
  const table = yield* binFeatures(features, sampleRows(rowCount, CAPS.rows, seededRandom(seed, 'model')));
  const lesson = yield* prepareLesson(table, target, [...table.inputs.keys()], CAPS, `${seed} model`);
  if (lesson.problem.rowCount === 0) {
    throw new MungeError('INVALID_DATA', 'It has no values for a model to learn. Give rows with labels.', {
      column: name,
    });
  }

  const note = (code: string, what: string) =>
    warn({ code, column: name, message: `The model of ${show(name)} ${what}.` });
  if (rowCount > CAPS.rows) note('MODEL_CAPPED', `trains on a sample of ${CAPS.rows} of the ${rowCount} rows`);
  if (table.inputs.length > CAPS.inputs) note('MODEL_CAPPED', `reads only the ${CAPS.inputs} most telling features`);
  if (target.droppedShare > 0) note('MODEL_CAPPED', `predicts only the ${CAPS.classes} commonest classes`);
  if (!canLearn(lesson)) {
    note('CONSTANT_MODEL', `is a constant: it needs ${FEWEST_ROWS} rows, on which the label and some feature vary`);
  }
  const [{ estimator }] = yield* learn(learner, [lesson], { isScored: false, threads });
  return { kinds: table.kinds, inputs: table.inputs, kind: column.kind, outcome: target.outcome, estimator };
}

/** Trains the learner that `mlCmnd` names on the rows where the target has a value. `loadModel` uses the result. */
export const trainModel = (features: readonly Feature[], target: Feature, options: TrainOptions): Task<Model> =>
  reporting(train(features, target, options), { stage: 'model', done: 0, total: 1 });

/** Rows to train on, and rows to score the result on. */
export interface Fold {
  train: Int32Array;
  val: Int32Array;
}

export interface Scored {
  model: Model;
  /** For each fold, the answers for its held-out rows of a model that did not train on them. */
  heldOut: Float64Array[];
}

/** Row by row, a number, or the probability of each class by its code. */
export function answersFor(model: LoadedModel, columns: readonly FeatureColumn[], codeCount: number): Float64Array {
  if (codeCount === 0) return asNumbers(model.predict(columns)).values;
  const shares = model.probabilities(columns);
  const codes = model.classes as number[];
  const answers = new Float64Array((shares.length / codes.length) * codeCount);
  for (let at = 0; at < shares.length; at++) {
    answers[Math.floor(at / codes.length) * codeCount + codes[at % codes.length]] = shares[at];
  }
  return answers;
}

function* score(features: readonly Feature[], target: Feature, options: ScoredOptions): Work<Scored> {
  const heldOut: Float64Array[] = [];
  for (const fold of options.folds) {
    const part = ({ name, column }: Feature): Feature => ({ name, column: takeRows(column, fold.train) });
    const model = yield* train(features.map(part), part(target), { ...options, warn: ignoreWarning });
    const columns = features.map(({ column }) => takeRows(column, fold.val));
    heldOut.push(answersFor(loadModel(model, options.mlCmnd), columns, options.codeCount));
  }
  return { model: yield* train(features, target, options), heldOut };
}

export interface ScoredOptions extends TrainOptions {
  folds: readonly Fold[];
  /** The target's classes are the codes below this. 0 for numbers. */
  codeCount: number;
}

export const trainScored = (features: readonly Feature[], target: Feature, options: ScoredOptions): Task<Scored> =>
  reporting(score(features, target, options), { stage: 'model', done: 0, total: 1 });
