import { MungeError, plural, show } from '../base/errors.ts';
import { summarize } from '../base/stats/describe.ts';
import { ignoreWarning, type Warn } from '../base/warnings.ts';
import type { SourcePlan } from '../contract/dict-format.ts';
import { isCategoric } from '../contract/summaries.ts';
import type { NumberColumn, TextColumn } from '../data/columns/column.ts';
import { asNumbers, asText } from '../data/columns/convert.ts';
import type { Frame } from '../data/columns/frame.ts';
import { readSource } from '../serve/replay/read-source.ts';
import { type FittedSource, fitSource } from './fit-source.ts';
import { noteOpenTask } from './label-task.ts';
import type { FitSettings } from './options/fit-options.ts';
import type { Root } from './plan/assign-roots.ts';
import type { Planning } from './plan/grow-tree.ts';
import { orientAsAsked, orientByMeaning } from './positive-class.ts';

/** Those of `rows` that have every label. A made-up label would teach a model something false. */
export function labelledRows(
  labels: readonly Root[],
  frame: Frame,
  rows: Int32Array,
  split: string,
  warn: Warn,
): Int32Array {
  let kept = rows;
  for (const root of labels) {
    const arrived = root.readers.map(({ column }) => frame.column(column));
    const { gaps } = readSource(root, undefined, arrived, ignoreWarning);
    const before = kept.length;
    if (gaps.includes(1)) kept = kept.filter((row) => !gaps[row]);
    const count = before - kept.length;
    if (count === 0) continue;
    const message = `Dropped ${plural(count, `${split} row`)} whose label ${show(root.name)} is missing or cannot be read.`;
    warn({ code: 'DROPPED_ROW', message, column: root.name, count });
  }
  return kept;
}

/** Past this many steps from zero, 32 bits cannot be relied on to tell one value from the next. */
const STEPS_IN_FLOAT32 = 2e6;

/** Gives 64 bits to a continuous label that 32 could not give back exactly. */
function widenForExactness({ plan, values }: FittedSource): void {
  const [reader] = plan.readers;
  if (reader.type !== 'number' && reader.type !== 'date') return;
  const { min, max } = summarize(asNumbers(values.valid).values);
  const decimals = reader.type === 'number' ? (reader.decimals ?? Infinity) : Infinity;
  if (Math.max(-min, max) * 10 ** decimals <= STEPS_IN_FLOAT32) return;
  for (const output of plan.outputs) if (output.type === 'float32') output.type = 'float64';
}

/** Keeps a missing or unseen label from passing for a class, where nothing else would tell them apart. */
function markStrays({ plan }: FittedSource): void {
  const [only, ...others] = plan.outputs;
  if (plan.levels && others.length === 0 && (only?.yields === 'singlct' || only?.yields === 'binary')) {
    plan.marksStrays = true;
  }
}

function checkTask({ name, category, outputs }: SourcePlan, task: FitSettings['task']): void {
  const kinds = outputs.map(({ yields }) => yields).filter((yields) => !yields.endsWith('exclude'));
  if (!task || kinds.length === 0 || kinds.some((kind) => isCategoric(kind) === (task === 'classification'))) return;
  const message = `task is ${show(task)}, which the label's category ${category} does not serve. Leave one of them out.`;
  throw new MungeError('INVALID_OPTION', message, { column: name });
}

/** Whether `assignparam` has said which class is 1. */
function hasAssignedOrder({ name, category }: SourcePlan, { params, registry }: Planning): boolean {
  return category === 'lbbn' && !params.resolve(category, registry.process(category), name, name).values.invert;
}

/** Fits the labels' trees. A label that `assigncat` names keeps the rules of Python Automunge. */
export function fitLabels(
  roots: readonly Root[],
  planning: Planning,
  { task, positiveLabel, floatprecision }: FitSettings,
): FittedSource[] {
  if (roots.length === 0 && (task !== null || positiveLabel !== null)) {
    const option = task ? 'task' : 'positiveLabel';
    throw new MungeError(
      'INVALID_OPTION',
      `${option} is about the label, and none is named. Set labelsColumn (--label).`,
    );
  }
  const labels = roots.map((root) => fitSource(root, planning));
  const plans = labels.map(({ plan }) => plan);
  const oriented = positiveLabel === null ? [] : orientAsAsked(plans, positiveLabel);
  for (const label of labels) {
    const { plan } = label;
    checkTask(plan, task);
    markStrays(label);
    if (floatprecision === null) widenForExactness(label);
    if (planning.isAssigned(plan.name)) continue;
    if (!task) noteOpenTask(label, planning.warn);
    if (!oriented.includes(plan) && !hasAssignedOrder(plan, planning)) orientByMeaning(plan);
  }
  return labels;
}

/** A label as target encodings see it. */
export const targetOf = ({ values: { valid } }: FittedSource): NumberColumn | TextColumn =>
  valid.kind === 'levels' ? asText(valid) : asNumbers(valid);
