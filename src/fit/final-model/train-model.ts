import { MungeError } from '../../base/errors.ts';
import { checkSettings, matchKey } from '../../base/settings.ts';
import { runTask, runTaskAsync, type Task, taskOptions } from '../../base/task.ts';
import { ignoreWarning } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import { Frame } from '../../data/columns/frame.ts';
import type { TableInput } from '../../data/table/input.ts';
import { frameOf } from '../../data/table/output-table.ts';
import { type AutomungeResult, automungeTask } from '../automunge.ts';
import { copySettings } from '../options/copy-options.ts';
import { type AutomungeOptions, FIT_SETTINGS, type FitSettings, readFitOptions } from '../options/fit-options.ts';
import { readSplitKeys } from '../split/keys.ts';
import { trainingFrame } from '../training-frame.ts';
import { addModel, type ModelSettings, requireBothSides } from './add-model.ts';
import { classColumn, type KeysReader } from './scoring.ts';

export type TrainModelOptions = AutomungeOptions;

const NOISE_KEYS = ['stochasticImputeNumeric', 'stochasticImputeCategoric'];

/** `automunge`'s settings, with the defaults that suit a model in place of those that were not given. */
export function readTrainOptions(labelOrOptions: unknown, options?: unknown): FitSettings {
  const settings = readFitOptions(labelOrOptions, options);
  const given = checkSettings(FIT_SETTINGS, typeof labelOrOptions === 'string' ? options : labelOrOptions, 'option');
  if (settings.labelsColumn === false) {
    throw new MungeError('INVALID_OPTION', 'A model needs a label to predict. Name its column in labelsColumn.');
  }
  if (typeof settings.encryptKey === 'number') {
    throw new MungeError('INVALID_OPTION', 'trainModel returns only the dict, so a new key would be lost. Pass a key.');
  }
  const isSteered = ['preset', 'powertransform', 'numbercategoryheuristic'].some((name) => name in given);
  const unsaid = NOISE_KEYS.filter((name) => !Object.keys(settings.mlCmnd).some((key) => matchKey(key, [name])));
  return {
    ...settings,
    mlInfill: given.mlInfill ?? false,
    preset: isSteered ? settings.preset : 'model',
    mlCmnd: { ...Object.fromEntries(unsaid.map((name) => [name, false])), ...settings.mlCmnd },
  };
}

/** `positions` gives the row of the table that each prepared row came from. */
const keysReader =
  (frame: Frame, positions: Int32Array, settings: FitSettings): KeysReader =>
  (target, warn) => {
    const label = target.classes ? classColumn(target) : settings.stratify ? target.column : undefined;
    const isKeyed = settings.groupColumn !== false || settings.timeColumn !== false;
    const rows = isKeyed ? frame.take(positions) : new Frame([], [], positions.length);
    // The split for valpercent has already warned of whatever the keys lack.
    const keys = readSplitKeys(rows, settings, settings.valpercent === 0 ? warn : ignoreWarning, label);
    // Copies of one row, from oversampling or noise, must stay on one side.
    const hasCopies = !keys.groups && positions.toSorted().some((row, at, sorted) => row === sorted[at - 1]);
    return hasCopies ? { ...keys, groups: positions } : keys;
  };

/** The work of `trainModel`, on settings from `readTrainOptions`. */
export function* trainModelTask(table: TableInput, settings: FitSettings): Task<PostprocessDict> {
  const frame = yield* trainingFrame(table, settings.ignore);
  const unsplit = settings.valpercent === 0 && { stratify: null, timeColumn: false as const };
  const fitted = (yield* automungeTask(frame, {
    ...settings,
    ...unsplit,
    output: 'sheet',
  })) as AutomungeResult<'sheet'>;
  requireBothSides(fitted.postprocessDict);
  const rows = {
    features: frameOf(fitted.train),
    labels: frameOf(fitted.labels),
    readKeys: keysReader(frame, Int32Array.from(fitted.trainId.arrays.at(-1) as Int32Array), settings),
    validation:
      fitted.val.rowCount > 0 ? { features: frameOf(fitted.val), labels: frameOf(fitted.valLabels) } : undefined,
  };
  return yield* addModel(fitted.postprocessDict, rows, settings as ModelSettings);
}

/**
 * Fits a preparation and a model of the label to a raw table, and returns the dict that `predict` takes.
 * A string names the label column, and the options may then follow it.
 */
export function trainModel(
  table: TableInput,
  labelOrOptions: TrainModelOptions | string,
  options?: TrainModelOptions,
): PostprocessDict {
  const settings = readTrainOptions(labelOrOptions, options);
  return runTask(trainModelTask(table, settings), taskOptions(settings));
}

/** As `trainModel`, with the same result, pausing often to let the event loop run. */
export async function trainModelAsync(
  table: TableInput,
  labelOrOptions: TrainModelOptions | string,
  options?: TrainModelOptions,
): Promise<PostprocessDict> {
  const settings = copySettings(readTrainOptions(labelOrOptions, options));
  return runTaskAsync(trainModelTask(table, settings), taskOptions(settings));
}
