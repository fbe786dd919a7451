import { readSettings } from '../../base/settings.ts';
import type { Spelled } from '../../base/spellings.ts';
import { runTask, runTaskAsync, type Task, taskOptions } from '../../base/task.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { TableInput } from '../../data/table/input.ts';
import { readEncoded } from '../../serve/final-model/encoded-table.ts';
import { openDict } from '../../serve/load/load-dict.ts';
import { addModel, MODEL_SETTINGS, type ModelSettings, requireBothSides } from './add-model.ts';

export type AutomodelOptions = Spelled<ModelSettings>;

/** The labels that a fit returned. One column may come as a plain list. */
type EncodedLabels = TableInput | ArrayLike<number>;

function* automodelTask(
  train: TableInput,
  labels: EncodedLabels,
  saved: PostprocessDict,
  settings: ModelSettings,
): Task<PostprocessDict> {
  const dict = openDict(saved, settings.encryptKey);
  requireBothSides(dict);
  const featureFrame = readEncoded(train, dict.finalColumnsTrain);
  const labelFrame = readEncoded(labels, dict.finalColumnsLabels);
  return yield* addModel(saved, { features: featureFrame, labels: labelFrame }, settings);
}

/** Trains a model on the sets that `automunge` returned, and returns a new dict that holds it. */
export function automodel(
  train: TableInput,
  labels: EncodedLabels,
  postprocessDict: PostprocessDict,
  options?: AutomodelOptions,
): PostprocessDict {
  const settings = readSettings(MODEL_SETTINGS, options, 'option');
  return runTask(automodelTask(train, labels, postprocessDict, settings), taskOptions(settings));
}

/** As `automodel`, with the same result, pausing often to let the event loop run. */
export async function automodelAsync(
  train: TableInput,
  labels: EncodedLabels,
  postprocessDict: PostprocessDict,
  options?: AutomodelOptions,
): Promise<PostprocessDict> {
  const settings = readSettings(MODEL_SETTINGS, options, 'option');
  return runTaskAsync(automodelTask(train, labels, postprocessDict, settings), taskOptions(settings));
}
