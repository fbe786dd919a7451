import { MungeError, plural } from '../../base/errors.ts';
import { openJournal } from '../../base/journal.ts';
import { asSaved } from '../../base/json.ts';
import { readSettings, type ValuesOf } from '../../base/settings.ts';
import { runTask, runTaskAsync, type Task, taskOptions } from '../../base/task.ts';
import { sealed } from '../../contract/checksum.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { TargetModel } from '../../contract/model-format.ts';
import type { TableInput } from '../../data/table/input.ts';
import { trainModel } from '../../learn/train.ts';
import { learnerColumn, readEncoded } from '../../serve/final-model/encoded-table.ts';
import { keyBytes } from '../../serve/load/cipher.ts';
import { codeOf, openDict, rememberCode } from '../../serve/load/load-dict.ts';
import { CODE_SETTINGS } from '../../serve/options/shared.ts';
import { FIT_SETTINGS } from '../options/fit-options.ts';
import { encryptDict } from '../privacy/encrypt-dict.ts';
import { targetsOf } from './targets.ts';

const { mlCmnd, threads, randomseed, strict, printstatus, logger, onProgress, signal } = FIT_SETTINGS;
const { encryptKey } = CODE_SETTINGS;
const MODEL_SETTINGS = { mlCmnd, threads, randomseed, encryptKey, strict, printstatus, logger, onProgress, signal };

type ModelSettings = ValuesOf<typeof MODEL_SETTINGS>;

export type AutomodelOptions = Partial<ModelSettings>;

/** The labels that a fit returned. One column may come as a plain list. */
type EncodedLabels = TableInput | ArrayLike<number>;

function* automodelTask(
  train: TableInput,
  labels: EncodedLabels,
  saved: PostprocessDict,
  settings: ModelSettings,
): Task<PostprocessDict> {
  const dict = openDict(saved, settings.encryptKey);
  const { finalColumnsTrain, finalColumnsLabels } = dict;
  if (finalColumnsLabels.length === 0 || finalColumnsTrain.length === 0) {
    throw new MungeError(
      'INVALID_DICT',
      'A model needs features and a label. Fit a table that has both, with labelsColumn.',
    );
  }
  const featureFrame = readEncoded(train, finalColumnsTrain);
  const labelFrame = readEncoded(labels, finalColumnsLabels);
  const features = dict.features.columns.map((output) => ({
    name: output.name,
    column: learnerColumn(featureFrame.column(output.name), output),
  }));
  const toLearn = targetsOf(dict.labels, labelFrame);
  if (featureFrame.rowCount !== labelFrame.rowCount) {
    throw new MungeError(
      'INVALID_TABLE',
      `There are ${plural(featureFrame.rowCount, 'row')} of features and ${labelFrame.rowCount} of labels. Pass the train and labels of one call.`,
    );
  }

  const journal = openJournal(settings);
  const seed = settings.randomseed === false ? dict.randomseed : settings.randomseed;
  const training = { mlCmnd: settings.mlCmnd, seed, threads: settings.threads, warn: journal.warn };
  const targets: TargetModel[] = [];
  for (const target of toLearn) {
    const { columns, classes } = target;
    targets.push({ columns, classes, model: yield* trainModel(features, target, { ...training, isCoded: !!classes }) });
  }
  journal.info(`Trained ${plural(targets.length, 'model')} on ${plural(labelFrame.rowCount, 'row')}.`);

  const finished = sealed({
    ...dict,
    ...asSaved({
      warnings: [...dict.warnings, ...journal.warnings],
      finalModel: { features: finalColumnsTrain, targets },
    }),
  });
  const result = settings.encryptKey === false ? finished : encryptDict(finished, keyBytes(settings.encryptKey));
  const code = codeOf(saved);
  rememberCode(result, { ...code, mlCmnd: { ...code?.mlCmnd, ...settings.mlCmnd } });
  return result;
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
