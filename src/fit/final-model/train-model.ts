import { MungeError } from '../../base/errors.ts';
import { checkSettings, matchKey } from '../../base/settings.ts';
import { runTask, runTaskAsync, type Task, taskOptions } from '../../base/task.ts';
import { ignoreWarning } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { TableInput } from '../../data/table/input.ts';
import { frameOf } from '../../data/table/output-table.ts';
import { type AutomungeResult, automunge } from '../automunge.ts';
import { copySettings } from '../options/copy-options.ts';
import { type AutomungeOptions, FIT_SETTINGS, type FitSettings, readFitOptions } from '../options/fit-options.ts';
import { keysOfRows, readSplitKeys } from '../split/keys.ts';
import { trainingFrame } from '../training-frame.ts';
import { addModel, requireBothSides } from './add-model.ts';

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
    preset: isSteered ? settings.preset : 'adaptive',
    mlCmnd: { ...Object.fromEntries(unsaid.map((name) => [name, false])), ...settings.mlCmnd },
  };
}

/** The work of `trainModel`, on settings from `readTrainOptions`. */
export function* trainModelTask(table: TableInput, settings: FitSettings): Task<PostprocessDict> {
  const frame = yield* trainingFrame(table, settings.ignore);
  const fitted = automunge(frame, {
    ...settings,
    ...(settings.valpercent === 0 && { stratify: null, timeColumn: false }),
    output: 'sheet',
  }) as AutomungeResult<'sheet'>;
  requireBothSides(fitted.postprocessDict);
  const positions = Int32Array.from(fitted.trainId.arrays.at(-1) as Int32Array);
  const keys = keysOfRows(readSplitKeys(frame, settings, ignoreWarning), positions);
  const rows = { features: frameOf(fitted.train), labels: frameOf(fitted.labels), keys };
  return yield* addModel(fitted.postprocessDict, rows, { ...settings, encryptKey: settings.encryptKey as false });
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
