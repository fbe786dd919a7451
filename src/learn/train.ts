import { MungeError, show } from '../base/errors.ts';
import { sampleRows, seededRandom } from '../base/random.ts';
import type { Task } from '../base/task.ts';
import type { Warn } from '../base/warnings.ts';
import type { Model } from '../contract/model-format.ts';
import { rowCountOf } from '../data/columns/column.ts';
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
