// Permutation importance (Breiman, 2001): how much worse a model predicts held-out rows once a feature is shuffled.
import { takeRows } from '../columns/column.ts';
import { asNumbers } from '../columns/convert.ts';
import { columnFromCells } from '../columns/from-cells.ts';
import type { SetPlan } from '../dict/format.ts';
import { MungeError, plural } from '../errors.ts';
import { finalColumnsOf } from '../fit/name-outputs.ts';
import type { Journal } from '../journal.ts';
import { asSaved } from '../json.ts';
import { type FeatureColumn, type LoadedModel, loadModel } from '../learners/load.ts';
import { type Feature, trainModel } from '../learners/train.ts';
import { learnerColumn } from '../model/encoded-table.ts';
import { type Target, targetsOf } from '../model/targets.ts';
import { permutation, type Random, seededRandom } from '../random.ts';
import { finalSheet, type Outputs } from '../replay/encode-set.ts';
import { summarize } from '../stats/describe.ts';
import { frameOf, type OutputArray } from '../table/sheet.ts';
import type { Task } from '../task.ts';
import type { ColumnImportance, Importance } from './format.ts';

/** Rows as a set's sources encode them, before any reduction. */
export interface EncodedSet {
  plan: SetPlan;
  outputs: Outputs;
}

export interface Evaluation {
  mlCmnd: unknown;
  seed: number;
  threads?: number;
  journal: Journal;
}

const FEWEST_ROWS = 10;
const HELD_OUT_SHARE = 0.2;
const MOST_TRAINING_ROWS = 20_000;
/** Fewer held-out rows than this are shuffled several times over, to steady the result. */
const SCORED_ROWS = 2000;
const MOST_SHUFFLES = 10;

interface Split {
  training: Int32Array;
  /** The held-out rows, once for each shuffle. */
  scored: Int32Array;
  /** For each of those, the row whose value it gets in a shuffle. */
  donors: Int32Array;
}

function split(rows: Int32Array, random: Random): Split {
  const order = permutation(rows.length, random).map((position) => rows[position]);
  const size = Math.min(SCORED_ROWS, Math.ceil(rows.length * HELD_OUT_SHARE));
  const shuffles = Array.from({ length: Math.min(MOST_SHUFFLES, Math.floor(SCORED_ROWS / size)) }, () =>
    permutation(size, random),
  );
  const positions = new Int32Array(size * shuffles.length).map((_, at) => at);
  return {
    training: order.subarray(size, size + MOST_TRAINING_ROWS),
    scored: positions.map((at) => order[at % size]),
    donors: positions.map((at) => order[shuffles[Math.floor(at / size)][at % size]]),
  };
}

/** Accuracy for classes, and otherwise R². */
function scorer(
  { column, classes }: Target,
  rows: Int32Array,
  model: LoadedModel,
): (inputs: FeatureColumn[]) => number {
  const truth = asNumbers(takeRows(column, rows)).values;
  const { count, deviation } = summarize(truth);
  return (inputs) => {
    const guesses = asNumbers(model.predict(inputs)).values;
    let loss = 0;
    for (let i = 0; i < truth.length; i++) {
      if (Number.isNaN(truth[i])) continue;
      loss += classes ? Number(guesses[i] !== truth[i]) : ((guesses[i] - truth[i]) / (deviation || 1)) ** 2;
    }
    return 1 - loss / Math.max(1, classes ? count : count - 1);
  };
}

function isSame(a: FeatureColumn, b: FeatureColumn): boolean {
  const [first, second] = [a, b].map((column) => (column.kind === 'levels' ? column.codes : column.values));
  return first.every((value: number, row: number) => Object.is(value, second[row]));
}

function report({ featureImportance, importanceBase }: Importance, { info }: Journal): void {
  info(`Feature importance, from a base ${importanceBase.measure} of ${importanceBase.score.toFixed(4)}:`);
  for (const { column, metric } of featureImportance) info(`${metric.toFixed(4).padStart(9)}  ${column}`);
}

/** Trains on most of `rows`, and measures each feature on the rest. */
export function* measureImportance(
  features: EncodedSet,
  labels: EncodedSet,
  rows: Int32Array,
  { journal, ...learning }: Evaluation,
): Task<Importance> {
  const sources = features.plan.sources.filter(({ outputs }) => outputs.length > 0);
  if (rows.length < FEWEST_ROWS || sources.length === 0) {
    throw new MungeError(
      'INVALID_DATA',
      `Feature importance needs a feature and ${FEWEST_ROWS} labelled rows, and has ${plural(sources.length, 'feature')} and ${plural(rows.length, 'row')}. Pass more.`,
    );
  }
  const { training, scored, donors } = split(rows, seededRandom(learning.seed, 'importance'));
  const inputs = sources
    .flatMap(({ outputs }) => outputs)
    .map((output): Feature => {
      const { name } = output;
      return { name, column: learnerColumn(columnFromCells(features.outputs.get(name) as OutputArray), output) };
    });
  const forTraining = ({ name, column }: Feature): Feature => ({ name, column: takeRows(column, training) });
  const plan = { ...labels.plan, reductions: [], columns: finalColumnsOf(labels.plan.sources) };
  const targets = targetsOf(plan, frameOf(finalSheet({ plan }, labels.outputs, rows.length)));
  const scorers: ReturnType<typeof scorer>[] = [];
  for (const target of targets) {
    const options = { ...learning, isCoded: !!target.classes, warn: journal.warn };
    const model = yield* trainModel(inputs.map(forTraining), forTraining(target), options);
    scorers.push(scorer(target, scored, loadModel(model, learning.mlCmnd)));
  }

  const [intact, shuffled] = [scored, donors].map((taken) => inputs.map(({ column }) => takeRows(column, taken)));
  const scoreWith = (moved: ReadonlySet<number>): number => {
    const columns = intact.map((column, at) => (moved.has(at) ? shuffled[at] : column));
    return scorers.reduce((sum, score) => sum + score(columns), 0) / scorers.length;
  };
  const base = scoreWith(new Set());
  const lossFrom = (places: number[]): number => (places.length === 0 ? 0 : base - scoreWith(new Set(places)));

  const columns: ColumnImportance[] = [];
  let first = 0;
  for (const { name: column, outputs } of sources) {
    const places = outputs.map((_, at) => first + at);
    // A column that a shuffle leaves as it was, such as the marker of a feature with no gaps, needs no trial.
    const varying = places.filter((place) => !isSame(intact[place], shuffled[place]));
    const metric = lossFrom(varying);
    const found: ColumnImportance['outputs'] = [];
    for (const place of places) {
      yield { stage: 'importance', done: place, total: inputs.length };
      const metric2 = varying.includes(place) ? lossFrom(varying.filter((other) => other !== place)) : metric;
      found.push({ name: inputs[place].name, metric2 });
    }
    columns.push({ column, metric, outputs: found.sort((a, b) => a.metric2 - b.metric2) });
    first += outputs.length;
  }
  const [measure, other] = new Set(targets.map(({ classes }) => (classes ? 'accuracy' : 'r2')));
  const importance = asSaved<Importance>({
    featureImportance: columns.sort((a, b) => b.metric - a.metric),
    importanceBase: { measure: other ? 'mixed' : measure, score: base },
  });
  report(importance, journal);
  return importance;
}
