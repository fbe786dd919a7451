// Permutation importance (Breiman, 2001): how much worse a model predicts held-out rows once a feature is shuffled.
import { takeRows } from '../columns/column.ts';
import { columnFromCells } from '../columns/from-cells.ts';
import type { SetPlan } from '../dict/format.ts';
import { MungeError, plural } from '../errors.ts';
import { finalColumnsOf } from '../fit/name-outputs.ts';
import type { Journal } from '../journal.ts';
import { asSaved } from '../json.ts';
import { loadModel } from '../learners/load.ts';
import { type Feature, trainModel } from '../learners/train.ts';
import { learnerColumn } from '../model/encoded-table.ts';
import { targetsOf } from '../model/targets.ts';
import { seededRandom } from '../random.ts';
import { finalSheet, type Outputs } from '../replay/encode-set.ts';
import { frameOf, type OutputArray } from '../table/sheet.ts';
import type { Task } from '../task.ts';
import type { ColumnImportance, Importance } from './format.ts';
import { type Losses, lossesOf, splitOf, Trials } from './trials.ts';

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
  const split = splitOf(rows, seededRandom(learning.seed, 'importance'));
  const inputs = sources
    .flatMap(({ outputs }) => outputs)
    .map((output): Feature => {
      const { name } = output;
      return { name, column: learnerColumn(columnFromCells(features.outputs.get(name) as OutputArray), output) };
    });
  const forTraining = ({ name, column }: Feature): Feature => ({ name, column: takeRows(column, split.training) });
  const plan = { ...labels.plan, reductions: [], columns: finalColumnsOf(labels.plan.sources) };
  const targets = targetsOf(plan, frameOf(finalSheet({ plan }, labels.outputs, rows.length)));
  if (targets.length === 0) {
    throw new MungeError(
      'INVALID_OPTION',
      'Feature importance needs a label with an output. Give the label another category.',
    );
  }
  const losses: Losses[] = [];
  for (const target of targets) {
    const options = { ...learning, isCoded: !!target.classes, warn: journal.warn };
    const model = yield* trainModel(inputs.map(forTraining), forTraining(target), options);
    losses.push(lossesOf(target, split.scored, loadModel(model, learning.mlCmnd)));
  }

  const trials = new Trials(
    inputs.map(({ column }) => column),
    split,
    losses,
  );
  const columns: ColumnImportance[] = [];
  let first = 0;
  for (const { name: column, outputs } of sources) {
    const places = outputs.map((_, at) => first + at);
    // A column that a shuffle leaves as it was, such as the marker of a feature with no gaps, needs no trial.
    const varying = places.filter((place) => trials.changedBy([place]).length > 0);
    const metric = trials.lossFrom(varying);
    const found: ColumnImportance['outputs'] = [];
    for (const place of places) {
      yield { stage: 'importance', done: place, total: inputs.length };
      const metric2 = varying.includes(place) ? trials.lossFrom(varying.filter((other) => other !== place)) : metric;
      found.push({ name: inputs[place].name, metric2 });
    }
    columns.push({ column, metric, outputs: found.sort((a, b) => a.metric2 - b.metric2) });
    first += outputs.length;
  }
  const [measure, other] = new Set(targets.map(({ classes }) => (classes ? 'accuracy' : 'r2')));
  const importance = asSaved<Importance>({
    featureImportance: columns.sort((a, b) => b.metric - a.metric),
    importanceBase: { measure: other ? 'mixed' : measure, score: trials.baseScore },
  });
  report(importance, journal);
  return importance;
}
