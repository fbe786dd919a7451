import { MungeError, plural, show } from '../../base/errors.ts';
import { readSettings } from '../../base/settings.ts';
import { collectWarnings, type Warn, type Warning } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import { isCategoric, isOrdinal } from '../../contract/summaries.ts';
import { type Cell, type Column, cellsOf } from '../../data/columns/column.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import { Frame } from '../../data/columns/frame.ts';
import { mapNumbers } from '../../data/columns/map.ts';
import { type TableInput, toFrame } from '../../data/table/input.ts';
import type { OutputTable } from '../../data/table/output-table.ts';
import { type Row, toRows } from '../../data/table/plain-output.ts';
import { type LoadedDict, loadDict } from '../load/load-dict.ts';
import type { LoadedSide } from '../load/load-side.ts';
import type { CodeOptions } from '../options/replay-options.ts';
import { CODE_SETTINGS } from '../options/shared.ts';
import {
  bitOf,
  classOf,
  namesScores,
  rowsOfFlat,
  SCORE_SETTINGS,
  type ScoreSettings,
  warnOfScores,
} from './class-scores.ts';
import { invert } from './invert-side.ts';
import { invalidPredictions, layoutOf, type Tensor } from './prediction-rows.ts';

/** One number for each row, a row of scores for each, a tensor of either, or a table of the encoded label columns. */
export type Predictions = ArrayLike<number | bigint | null> | readonly ArrayLike<number>[] | Tensor | TableInput;

export type InvertLabelsOptions = CodeOptions & Partial<ScoreSettings>;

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

/** How many scores a row would have in a flat list of them. */
function scoreCount(side: LoadedSide): number {
  const columns = predictedColumns(side);
  const codes = classCount(side);
  if (codes !== undefined) return codes - firstClass(side, codes - 1);
  const isOneHot = side.sources.length === 1 && columns.every(({ yields }) => yields === 'multirt');
  return isOneHot ? columns.length : 1;
}

/** The code of the first of so many classes. It is 1 where the encoding keeps 0 for gaps. */
function firstClass(side: LoadedSide, classes: number): number {
  const { sources, reductions } = side;
  const areAll = reductions.length > 0 || (sources.length === 1 && sources[0].levels?.size === classes);
  return Number(areAll && classCount(side) === classes + 1 && predictedColumns(side)[0].yields !== 'binary');
}

/** Turns the score in each column of two classes into a code. The other columns must be amounts or one-hot scores. */
function withBitsDecided(table: TableInput, side: LoadedSide, settings: ScoreSettings, warn: Warn): TableInput {
  const frame = toFrame(table, { only: new Set(side.plan.columns.map(({ name }) => name)) });
  const codeCount = classCount(side);
  const hasTwoCodes = codeCount !== undefined && scoreCount(side) === 2;
  const first = hasTwoCodes ? firstClass(side, 2) : 0;
  const decided = new Map<string, Column>();
  for (const { name, yields } of predictedColumns(side)) {
    const column = frame.find(name);
    if (!column) continue;
    if (codeCount && !settings.from) warnOfScores(asNumbers(column).values, codeCount, name, warn);
    if (!namesScores(settings)) continue;
    if (hasTwoCodes || yields === 'binary' || yields === '1010') {
      decided.set(
        name,
        mapNumbers(asNumbers(column), (score) => first + bitOf(score, settings)),
      );
    } else if (isOrdinal(yields)) {
      throw invalidPredictions(`${show(name)} needs a score for each of its classes, and has one number for each row.`);
    }
  }
  if (decided.size === 0) return table;
  const columns = frame.names.map((name, position) => decided.get(name) ?? frame.columns[position]);
  return new Frame(frame.names, columns, frame.rowCount);
}

function checkScoreSettings(side: LoadedSide, { from, threshold }: ScoreSettings): void {
  const kinds = predictedColumns(side).map(({ yields }) => yields);
  if (kinds.length === 0) return;
  if (from !== null && !kinds.some(isCategoric)) {
    throw new MungeError('INVALID_OPTION', `from is ${show(from)}, but the label has no classes. Leave it out.`);
  }
  const hasTwoClasses = kinds.includes('binary') || (kinds.length === 1 && scoreCount(side) === 2);
  if (threshold !== null && (from === 'codes' || !hasTwoClasses)) {
    throw new MungeError('INVALID_OPTION', 'threshold needs the scores of a label of two classes in one column.');
  }
}

/** Predictions as a table of the encoded label columns. */
export function asLabelTable(
  predictions: Predictions,
  side: LoadedSide,
  settings: ScoreSettings,
  warn: Warn,
): TableInput {
  checkScoreSettings(side, settings);
  const { flat, rows = flat && rowsOfFlat(flat, scoreCount(side), settings, warn) } = layoutOf(predictions);
  if (!rows) return withBitsDecided(predictions as TableInput, side, settings, warn);
  const columns = predictedColumns(side);
  const width = rows[0]?.length ?? columns.length;
  const ragged = rows.findIndex((row) => row?.length !== width);
  if (ragged >= 0) {
    throw invalidPredictions(
      `Prediction ${ragged} is ${show(rows[ragged])}, where the first has ${plural(width, 'number')}.`,
    );
  }
  const classes = classCount(side);
  const areScores = width > 1 && settings.from !== 'codes' && (classes === width || firstClass(side, width) === 1);
  const matching = [columns, side.plan.columns].find((each) => each.length === width || each.length === 0);
  if (matching && !(areScores && namesScores(settings))) {
    const cells = matching.map((_, position) => rows.map((row) => row[position]));
    return withBitsDecided(Object.fromEntries(matching.map(({ name }, at) => [name, cells[at]])), side, settings, warn);
  }
  const [{ name }] = columns;
  const first = firstClass(side, width);
  if (areScores) return { [name]: rows.map((row) => first + classOf(row, settings)) };
  const scores = settings.from === 'codes' ? '' : ` or ${classes} class scores`;
  const expected = classes === undefined ? `${columns.length}` : `one class code${scores}`;
  throw invalidPredictions(
    `Each prediction has ${plural(width, 'number')}, where ${expected} were expected for ${show(name)}.`,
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
export function invertLabels(dict: PostprocessDict, predictions: Predictions, options?: InvertLabelsOptions): Labels {
  const settings = readSettings({ ...CODE_SETTINGS, ...SCORE_SETTINGS }, options, 'option');
  const loaded = loadDict(dict, settings, 'labels');
  const { warnings, warn } = collectWarnings(settings.strict);
  const frame = recoverLabels(loaded, asLabelTable(predictions, loaded.labels, settings, warn), warn);
  const finished: OutputTable = { names: frame.names, arrays: frame.columns.map(cellsOf), rowCount: frame.rowCount };
  const labels = frame.names.length === 1 ? finished.arrays[0] : toRows(finished);
  return Object.defineProperty(labels, 'warnings', { value: warnings }) as Labels;
}
