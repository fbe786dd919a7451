import { plural, show } from '../base/errors.ts';
import { summarize } from '../base/stats/describe.ts';
import { ignoreWarning, type Warn } from '../base/warnings.ts';
import type { NumberColumn, TextColumn } from '../data/columns/column.ts';
import { asNumbers, asText } from '../data/columns/convert.ts';
import type { Frame } from '../data/columns/frame.ts';
import { readSource } from '../serve/replay/read-source.ts';
import type { FittedSource } from './fit-source.ts';
import type { Root } from './plan/assign-roots.ts';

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
export function widenForExactness({ plan, values }: FittedSource): void {
  const [reader] = plan.readers;
  if (reader.type !== 'number' && reader.type !== 'date') return;
  const { min, max } = summarize(asNumbers(values.valid).values);
  const decimals = reader.type === 'number' ? (reader.decimals ?? Infinity) : Infinity;
  if (Math.max(-min, max) * 10 ** decimals <= STEPS_IN_FLOAT32) return;
  for (const output of plan.outputs) if (output.type === 'float32') output.type = 'float64';
}

/** Keeps a missing or unseen label from passing for a class, where nothing else would tell them apart. */
export function markStrays({ plan }: FittedSource): void {
  const [only, ...others] = plan.outputs;
  if (plan.levels && others.length === 0 && (only?.yields === 'singlct' || only?.yields === 'binary')) {
    plan.marksStrays = true;
  }
}

/** A label as target encodings see it. */
export const targetOf = ({ values: { valid } }: FittedSource): NumberColumn | TextColumn =>
  valid.kind === 'levels' ? asText(valid) : asNumbers(valid);
