// Trains one model of a target: the stack, or the learner that `mlCmnd` names.
import { MungeError, show } from '../base/errors.ts';
import { permutation, sampleRows, seededRandom } from '../base/random.ts';
import type { Progress, Task } from '../base/task.ts';
import { ignoreWarning, type Warn, type WarningCode } from '../base/warnings.ts';
import type { Model } from '../contract/model-format.ts';
import { type FeatureColumn, rowCountOf, takeRows } from '../data/columns/column.ts';
import { asNumbers } from '../data/columns/convert.ts';
import { saveEnsemble } from '../serve/predictors/ensemble.ts';
import { type LoadedModel, loadModel } from '../serve/predictors/load-model.ts';
import { unstandardize } from '../serve/predictors/outcome.ts';
import { type BinnedTable, binFeatures, type Feature } from './binning.ts';
import { chooseLearner, trainingSeed } from './choose.ts';
import { ROLES } from './commands.ts';
import { FEWEST_ROWS, learn } from './learner.ts';
import { prepareLesson } from './lesson.ts';
import { checkMlCmnd, learnerType } from './ml-cmnd.ts';
import { type Effort, effortFor } from './stack/effort.ts';
import { type Fold, type Merged, trainStack } from './stack/stack.ts';
import { describeTarget, type Target } from './target.ts';
import { MOST_CLASSES, MOST_ROWS } from './trees/scratch.ts';
import { reporting, type Work } from './work.ts';

export type { Feature, Fold };

/** How a model is scored on rows that it did not train on. */
export interface Scoring {
  /** Splits the rows into about `count` folds or, for 1, holds out `share` of them. It may give none. */
  split(count: number, share: number): Fold[];
  /** For each row, when its label becomes known. Rows with the same number do not learn from each other. */
  turns?: Float64Array;
}

export interface TrainOptions {
  /** The `mlCmnd` option, as the user gave it. */
  mlCmnd?: unknown;
  /** Whether the target's numbers are codes, to be classified. Text always is. */
  isCoded?: boolean;
  /** The least number that may be predicted. */
  floor?: number;
  seed: number;
  /** 0, the default, picks the number of cores. */
  threads?: number;
  warn: Warn;
  /** With this the model is scored, and the stack takes the time for its best predictions. */
  scoring?: Scoring;
}

/** The answers for a fold's held-out rows: a number for each, or the probabilities of `classes` for each. */
export interface HeldOut extends Fold {
  classes: readonly (string | number)[];
  answers: Float64Array;
}

export interface Trained {
  model: Model;
  heldOut: HeldOut[];
  /** The model that answered for the first of those folds. */
  firstFoldModel?: Model;
}

const CAPS = { rows: MOST_ROWS, inputs: 1000, classes: MOST_CLASSES };
/** Past this many rows times classes, the stack's scores would take too much memory, and forests do the work. */
const MOST_STACK_SCORES = 2e7;
const FOLDS_OF_NAMED_LEARNERS = 3;

/** Whether `mlCmnd` leaves every target to the default learner. */
export function isDefaultLearner(mlCmnd: unknown): boolean {
  const settings = checkMlCmnd(mlCmnd);
  return ROLES.every((role) => learnerType(settings, role) === 'blend');
}

export const answersOf = (model: LoadedModel, columns: readonly FeatureColumn[]): Omit<HeldOut, keyof Fold> => ({
  classes: model.classes,
  answers: model.classes.length > 0 ? model.probabilities(columns) : asNumbers(model.predict(columns)).values,
});

/** What is known of a task before a learner takes it up. */
interface Study {
  table: BinnedTable;
  target: Target;
  /** For each row of the table, a standardized number or the place of a class, or `NaN`. */
  labels: Float64Array;
  /** The rows of the table that have a label, in random order. */
  rows: Int32Array;
  seed: string;
}

/** The folds as rows of the table, in the study's order. Where none of those asked for will do, they are cut from that order. */
function foldsOf(
  { table, rows, target }: Study,
  effort: Effort,
  scoring?: Scoring,
): { folds: Fold[]; isAsked: boolean } {
  const among = (members: Int32Array): Int32Array => {
    const isMember = new Uint8Array(rowCountOf(target.column));
    for (let at = 0; at < members.length; at++) isMember[members[at]] = 1;
    return rows.filter((row) => isMember[table.rows[row]]);
  };
  const asked = (scoring?.split(effort.folds, effort.heldOutShare) ?? [])
    .map(({ train, val }) => ({ train: among(train), val: among(val) }))
    .filter(({ train, val }) => train.length > 0 && val.length > 0);
  if (asked.length > 0) return { folds: asked.slice(-effort.foldsRun), isAsked: true };
  const share = effort.folds > 1 ? 1 / effort.folds : effort.heldOutShare;
  const folds = Array.from({ length: Math.min(effort.folds, effort.foldsRun) }, (_, fold) => {
    const [from, to] = [fold, fold + 1].map((edge) => Math.round(edge * share * rows.length));
    const train = rows.slice(0, rows.length - (to - from));
    train.set(rows.subarray(to), from);
    return { train, val: rows.subarray(from, to) };
  });
  return { folds, isAsked: false };
}

function* byStack(
  study: Study,
  effort: Effort,
  { scoring, threads = 0 }: TrainOptions,
  progress: Progress,
): Work<Trained> {
  const { table, target, labels, rows, seed } = study;
  const { outcome } = target;
  const classes = 'classes' in outcome ? outcome.classes : [];
  const { folds, isAsked } = foldsOf(study, effort, scoring);
  const { final, firstFold, heldOut } = yield* trainStack({
    course: {
      table,
      labels,
      classCount: classes.length,
      turns: scoring?.turns,
      mostInputs: CAPS.inputs,
      hasNumbers: effort.fitsLines && effort.terms.length > 0,
    },
    ...{ effort, rows, folds, seed, threads },
    onShare(share) {
      progress.done = Math.floor(share * progress.total);
    },
  });
  const modelOf = ({ inputs, ensemble }: Merged): Model => {
    const estimator = { inputs: [...inputs.keys()], ensembles: [saveEnsemble(ensemble)] };
    return { kinds: table.kinds, inputs, kind: target.column.kind, outcome, estimator };
  };
  if (!isAsked) return { model: modelOf(final), heldOut: [] };
  const inFeatures = (places: Int32Array): Int32Array => places.map((place) => table.rows[place]);
  return {
    model: modelOf(final),
    firstFoldModel: modelOf(firstFold),
    heldOut: folds.map(({ train, val }, fold) => ({
      train: inFeatures(train),
      val: inFeatures(val),
      classes,
      answers: 'classes' in outcome ? heldOut[fold] : heldOut[fold].map((score) => unstandardize(outcome, score)),
    })),
  };
}

/** Scores any learner, by training it afresh on each fold. */
function* crossValidate(
  features: readonly Feature[],
  target: Feature,
  options: TrainOptions,
  progress: Progress,
): Work<Omit<Trained, 'model'>> {
  const heldOut: HeldOut[] = [];
  let firstFoldModel: Model | undefined;
  const folds = options.scoring?.split(FOLDS_OF_NAMED_LEARNERS, 0) ?? [];
  const plain = { ...options, scoring: undefined, warn: ignoreWarning };
  for (const fold of folds) {
    const part = ({ name, column }: Feature): Feature => ({ name, column: takeRows(column, fold.train) });
    const { model } = yield* train(features.map(part), part(target), plain, { ...progress });
    firstFoldModel ??= model;
    const columns = features.map(({ column }) => takeRows(column, fold.val));
    heldOut.push({ ...fold, ...answersOf(loadModel(model, options.mlCmnd), columns) });
    progress.done = Math.floor((progress.total * heldOut.length) / (folds.length + 1));
  }
  return { heldOut, firstFoldModel };
}

function* train(
  features: readonly Feature[],
  { name, column }: Feature,
  options: TrainOptions,
  progress: Progress,
): Work<Trained> {
  const { isCoded = false, threads = 0, floor, warn } = options;
  const settings = checkMlCmnd(options.mlCmnd);
  const learner = chooseLearner(settings, { threads, warn });
  const seed = trainingSeed(settings, options.seed);
  const rowCount = rowCountOf(column);
  const target = describeTarget(name, column, isCoded, CAPS.classes);
  if (floor !== undefined) target.outcome = { ...target.outcome, floor };
  const classCount = 'classes' in target.outcome ? target.outcome.classes.length : 0;
  const sampled = sampleRows(rowCount, CAPS.rows, seededRandom(seed, 'model'));
  const labels = new Float64Array(sampled.length);
  for (let row = 0; row < labels.length; row++) labels[row] = target.valueAt(sampled[row]);
  const order = permutation(labels.length, seededRandom(seed, 'order'));
  const rows = labels.includes(Number.NaN) ? order.filter((row) => !Number.isNaN(labels[row])) : order;
  if (rows.length === 0) {
    throw new MungeError('INVALID_DATA', 'It has no values for a model to learn. Give rows with labels.', {
      column: name,
    });
  }
  const size = { rows: rows.length, features: Math.min(features.length, CAPS.inputs), classCount };
  const isStacked =
    learnerType(settings, classCount > 0 ? 'Classifier' : 'Regressor') === 'blend' &&
    rows.length * classCount <= MOST_STACK_SCORES;
  const effort = isStacked ? effortFor(size, !!options.scoring) : undefined;
  const table = yield* binFeatures(features, sampled, undefined, effort?.bins);

  const note = (code: WarningCode, what: string) =>
    warn({ code, column: name, message: `The model of ${show(name)} ${what}.` });
  if (rowCount > CAPS.rows) note('MODEL_CAPPED', `trains on a sample of ${CAPS.rows} of the ${rowCount} rows`);
  if (table.inputs.length > CAPS.inputs) note('MODEL_CAPPED', `reads only the ${CAPS.inputs} most telling features`);
  if (target.droppedShare > 0) note('MODEL_CAPPED', `predicts only the ${CAPS.classes} commonest classes`);
  const canLearn =
    rows.length >= FEWEST_ROWS && table.inputs.length > 0 && rows.some((row) => labels[row] !== labels[rows[0]]);
  if (!canLearn)
    note('CONSTANT_MODEL', `is a constant: it needs ${FEWEST_ROWS} rows, on which the label and some feature vary`);
  if (canLearn && effort)
    return yield* byStack({ table, target, labels, rows, seed: `${seed} model` }, effort, options, progress);

  const scored = canLearn ? yield* crossValidate(features, { name, column }, options, progress) : { heldOut: [] };
  const lesson = yield* prepareLesson(table, target, [...table.inputs.keys()], CAPS, `${seed} model`);
  const [{ estimator }] = yield* learn(learner, [lesson], { isScored: false, threads });
  return {
    model: { kinds: table.kinds, inputs: table.inputs, kind: column.kind, outcome: target.outcome, estimator },
    ...scored,
  };
}

/** Trains on the rows where the target has a value. `loadModel` uses the model. */
export function* trainScored(features: readonly Feature[], target: Feature, options: TrainOptions): Task<Trained> {
  const progress = { stage: 'model', done: 0, total: 100 };
  const trained = yield* reporting(train(features, target, options, progress), progress);
  yield { ...progress, done: progress.total };
  return trained;
}

export function* trainModel(features: readonly Feature[], target: Feature, options: TrainOptions): Task<Model> {
  return (yield* trainScored(features, target, options)).model;
}
