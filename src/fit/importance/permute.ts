// Permutation importance (Breiman, 2001): how much worse a model predicts held-out rows once a feature is shuffled.

import { MungeError, plural } from '../../base/errors.ts';
import type { Journal } from '../../base/journal.ts';
import { asSaved } from '../../base/json.ts';
import { seededRandom } from '../../base/random.ts';
import type { Task } from '../../base/task.ts';
import type { SidePlan, SourcePlan } from '../../contract/dict-format.ts';
import type { ColumnImportance, Importance } from '../../contract/importance-format.ts';
import { makerOfSlots } from '../../contract/summaries.ts';
import { takeRows } from '../../data/columns/column.ts';
import { columnFromCells } from '../../data/columns/from-cells.ts';
import { frameOf, type OutputArray } from '../../data/table/output-table.ts';
import { type Feature, trainModel } from '../../learn/train.ts';
import { learnerColumn } from '../../serve/final-model/encoded-table.ts';
import { loadModel } from '../../serve/predictors/load-model.ts';
import { finalTable, type Outputs } from '../../serve/replay/encode-side.ts';
import { targetsOf } from '../final-model/targets.ts';
import { finalColumnsOf } from '../name-outputs.ts';
import { type Losses, lossesOf, splitOf, Trials } from './trials.ts';

/** Rows as a side's sources encode them, before any reduction. */
export interface EncodedSide {
  plan: SidePlan;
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

/** Of a label with several encodings, only the one that its `labelctgy` names is learned. */
function withLabelStep(source: SourcePlan): SourcePlan {
  const makers = makerOfSlots(source);
  const outputs = source.outputs.filter(({ slot }) => source.steps[makers[slot] ?? -1]?.category === source.labelStep);
  return source.labelStep && outputs.length > 0 ? { ...source, outputs } : source;
}

/** Trains on most of `rows`, and measures each feature on the rest. */
export function* measureImportance(
  features: EncodedSide,
  labels: EncodedSide,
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
  const plan = { ...labels.plan, reductions: [], columns: finalColumnsOf(labels.plan.sources.map(withLabelStep)) };
  const targets = targetsOf(plan, frameOf(finalTable({ plan }, labels.outputs, rows.length)));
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
