import { MungeError, show } from '../../base/errors.ts';
import { isRecord } from '../../base/json.ts';
import { readSettings } from '../../base/settings.ts';
import { collectWarnings, type Warn, type Warning } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import { type Cell, cellsOf } from '../../data/columns/column.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { isList, isMatrix, type TableInput } from '../../data/table/input.ts';
import type { OutputTable } from '../../data/table/output-table.ts';
import { type Row, toRows } from '../../data/table/plain-output.ts';
import { type LoadedDict, loadDict } from '../load/load-dict.ts';
import type { LoadedSide } from '../load/load-side.ts';
import type { CodeOptions } from '../options/replay-options.ts';
import { CODE_SETTINGS } from '../options/shared.ts';
import { invert } from './invert-side.ts';

/** One number for each row, a row of scores for each, or a table of the encoded label columns. */
export type Predictions = ArrayLike<number | bigint | null> | readonly ArrayLike<number>[] | TableInput;

/** A label for each row, or an object of them if there are several. `warnings` is not enumerable. */
export type Labels = (Cell | null | Row)[] & { readonly warnings: Warning[] };

/** The columns that a model predicts: the label's own, without any gap marker. */
export const predictedColumns = ({ plan }: Pick<LoadedSide, 'plan'>): SetColumns => {
  const encoded = plan.columns.filter(({ yields }) => yields !== 'boolexclude');
  return encoded.length > 0 ? encoded : plan.columns;
};
type SetColumns = LoadedSide['plan']['columns'];

/** How many codes a label that is one column of class codes has. */
export function classCount(side: LoadedSide): number | undefined {
  const [only, ...others] = predictedColumns(side);
  if (!only || others.length > 0) return undefined;
  if (only.yields === 'binary') return 2;
  const reduced = side.reductions.find(({ reduction }) => reduction.outputs.some(({ name }) => name === only.from));
  if (reduced) return reduced.kernel.codeCount?.(reduced.reduction.state);
  const counts = side.sources.flatMap(({ steps }) =>
    steps.flatMap(({ step, kernel }) => kernel.codeCount?.(step.state) ?? []),
  );
  return only.yields === 'singlct' ? counts.at(-1) : undefined;
}

function likeliest(scores: ArrayLike<unknown>): number {
  let best = 0;
  for (let i = 0; i < scores.length; i++) {
    if (typeof scores[i] !== 'number' || Number.isNaN(scores[i])) return Number.NaN;
    if ((scores[i] as number) > (scores[best] as number)) best = i;
  }
  return best;
}

function rowsOf(predictions: Predictions): readonly ArrayLike<unknown>[] | undefined {
  if (isMatrix(predictions)) {
    const {
      data,
      shape: [height, width],
    } = predictions;
    return Array.from({ length: height }, (_, row) => data.subarray(row * width, (row + 1) * width));
  }
  if (!isList(predictions)) return undefined;
  const first = predictions[0];
  if (isList(first)) return predictions as readonly ArrayLike<unknown>[];
  return isRecord(first) ? undefined : Array.from(predictions as ArrayLike<unknown>, (value) => [value]);
}

/** Predictions as a table of the encoded label columns. */
export function asLabelTable(predictions: Predictions, side: LoadedSide): TableInput {
  const rows = rowsOf(predictions);
  if (!rows) return predictions as TableInput;
  const columns = predictedColumns(side);
  const width = rows[0]?.length ?? columns.length;
  const ragged = rows.findIndex((row) => row?.length !== width);
  if (ragged >= 0) {
    throw new MungeError(
      'INVALID_DATA',
      `Prediction ${ragged} is ${show(rows[ragged])}, where ${width} numbers were expected, as in the first.`,
    );
  }
  const matching = [columns, side.plan.columns].find((each) => each.length === width || each.length === 0);
  if (matching)
    return Object.fromEntries(matching.map(({ name }, position) => [name, rows.map((row) => row[position])]));
  const classes = classCount(side);
  const [{ name }] = columns;
  // An encoding that keeps code 0 for gaps has one code more than a model has classes.
  const keepsZero =
    classes === width + 1 &&
    (side.reductions.length > 0 || (side.sources.length === 1 && side.sources[0].levels?.size === width));
  if (classes === width || keepsZero) return { [name]: rows.map((row) => likeliest(row) + Number(keepsZero)) };
  const expected = classes === undefined ? `${columns.length}` : `one class code or ${classes} class scores`;
  throw new MungeError(
    'INVALID_DATA',
    `Each prediction has ${width} numbers, where ${expected} were expected for ${show(name)}.`,
  );
}

/** The original labels, from a table of the encoded label columns. */
export function recoverLabels(loaded: LoadedDict, encoded: TableInput, warn: Warn): Frame {
  const { frame } = invert(loaded, encoded, 'labels', warn);
  if (frame.names.length === 0) {
    const { name: column, category } = loaded.labels.plan.sources[0];
    throw new MungeError('NOT_INVERTIBLE', 'The label has no inverse. Fit it with a category that has one.', {
      column,
      category,
    });
  }
  return frame;
}

/** Turns a model's raw output (codes, scaled values or rows of class scores) into the original labels. */
export function invertLabels(dict: PostprocessDict, predictions: Predictions, options?: CodeOptions): Labels {
  const settings = readSettings(CODE_SETTINGS, options, 'option');
  const loaded = loadDict(dict, settings, 'labels');
  const { warnings, warn } = collectWarnings(settings.strict);
  const frame = recoverLabels(loaded, asLabelTable(predictions, loaded.labels), warn);
  const finished: OutputTable = { names: frame.names, arrays: frame.columns.map(cellsOf), rowCount: frame.rowCount };
  const labels = frame.names.length === 1 ? finished.arrays[0] : toRows(finished);
  return Object.defineProperty(labels, 'warnings', { value: warnings }) as Labels;
}
