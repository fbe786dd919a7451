import { openJournal } from '../../base/journal.ts';
import { oncePer } from '../../base/json.ts';
import { rowRange } from '../../base/random.ts';
import { readSettings, type ValuesOf } from '../../base/settings.ts';
import type { Spelled } from '../../base/spellings.ts';
import { ignoreWarning, type Warn, type Warning } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { TargetModel } from '../../contract/model-format.ts';
import { type Cell, cellsOf, numberColumn } from '../../data/columns/column.ts';
import type { Frame } from '../../data/columns/frame.ts';
import type { TableInput } from '../../data/table/input.ts';
import { frameOf, type OutputTable } from '../../data/table/output-table.ts';
import { type Row, toRows } from '../../data/table/plain-output.ts';
import { recoverLabels } from '../invert/invert-labels.ts';
import { type LoadedDict, loadDict } from '../load/load-dict.ts';
import { CALL_SETTINGS, CODE_SETTINGS, CONVENTION_SETTINGS } from '../options/shared.ts';
import { bestClass } from '../predictors/outcome.ts';
import { encodeSide } from '../replay/encode-side.ts';
import { receive } from '../replay/intake.ts';
import { runOn } from '../replay/replay-rows.ts';
import { INTERVAL_SETTING, intervalsOf } from './intervals.ts';
import { finalModelOf, labelTable, loadModels, modelColumns, predictLabels } from './label-model.ts';

const { printstatus, logger } = CALL_SETTINGS;
const PREDICT_SETTINGS = { ...CODE_SETTINGS, ...CONVENTION_SETTINGS, printstatus, logger, interval: INTERVAL_SETTING };

export type PredictOptions = Spelled<ValuesOf<typeof PREDICT_SETTINGS>>;

/** A label in its original form, or an object of them if there are several. */
export type Label = Cell | null | Row;

export interface Answers {
  labels: Label[];
  /** For a label of classes. */
  classes?: Label[];
  /** `probabilities[row][i]` is that of `classes[i]`. */
  probabilities?: number[][];
  /** For a numeric label, if `interval` was given. */
  lower?: number[];
  upper?: number[];
}

export interface Predicted extends Answers {
  warnings: Warning[];
}

/** The original labels, from returned label columns. */
export function originalLabels(loaded: LoadedDict, encoded: OutputTable, warn: Warn): Label[] {
  const { names, columns, rowCount } = recoverLabels(loaded, frameOf(encoded), warn);
  const arrays = columns.map(cellsOf);
  return names.length === 1 ? arrays[0] : toRows({ names, arrays, rowCount });
}

/** The original label of each class, if the targets are one set of classes. */
export function classLabels(loaded: LoadedDict, targets: readonly Omit<TargetModel, 'model'>[]): Label[] | undefined {
  const count = targets.length === 1 && targets[0].classes?.length;
  if (!count) return undefined;
  const places = numberColumn(new Float64Array(rowRange(0, count)));
  return originalLabels(loaded, labelTable(loaded, targets, [places], count), ignoreWarning);
}

const knownClasses = oncePer((loaded: LoadedDict) => ({ labels: classLabels(loaded, finalModelOf(loaded).targets) }));

/** The classes of the dict's model, in the order of its probabilities. */
export const classesOf = (loaded: LoadedDict): Label[] | undefined => knownClasses(loaded).labels?.slice();

function answerClasses(loaded: LoadedDict, encoded: Frame, classes: Label[]): Answers {
  const [model] = loadModels(loaded);
  const shares = model.probabilities(modelColumns(finalModelOf(loaded), encoded));
  const places = model.classes as number[];
  const labels: Label[] = [];
  const probabilities: number[][] = [];
  for (let first = 0; first < shares.length; first += places.length) {
    const row = classes.map(() => 0);
    for (let k = 0; k < places.length; k++) row[places[k]] = shares[first + k];
    labels.push(classes[places[bestClass(shares, first, places.length)]]);
    probabilities.push(row);
  }
  return { labels, classes, probabilities };
}

/** What the dict's model says of rows that are already encoded. */
export function answer(loaded: LoadedDict, encoded: Frame, interval: number | false, warn: Warn): Answers {
  const limitsAbout = interval && intervalsOf(finalModelOf(loaded), interval, warn);
  const classes = classesOf(loaded);
  if (classes) return answerClasses(loaded, encoded, classes);
  const labels = originalLabels(loaded, predictLabels(loaded, encoded), warn);
  if (!limitsAbout) return { labels };
  const limits = labels.map((label) => limitsAbout(label as number));
  return { labels, lower: limits.map(([lower]) => lower), upper: limits.map(([, upper]) => upper) };
}

/** The returned features of raw rows, without noise. */
export const encodeQuietly = ({ features }: LoadedDict, rows: Frame, warn: Warn): Frame =>
  frameOf(encodeSide(features, rows, runOn(rows, { traindata: 'test_no_noise', randomseed: 0 }), warn));

/** Predicts the labels of raw rows. Any labels that the rows have are ignored. */
export function predict(postprocessDict: PostprocessDict, rows: TableInput, options?: PredictOptions): Predicted {
  const settings = readSettings(PREDICT_SETTINGS, options, 'option');
  const loaded = loadDict(postprocessDict, settings);
  finalModelOf(loaded);
  const { warn, warnings } = openJournal(settings);
  // Without its label side, the dict asks the rows for their features and for nothing else.
  const { frame } = receive({ ...loaded, labels: { ...loaded.labels, sources: [] } }, rows, false, warn);
  return { ...answer(loaded, encodeQuietly(loaded, frame, warn), settings.interval, warn), warnings };
}
