// The work that `trainModel` and `automodel` share: from encoded rows to a dict with a model and its scores.
import { MungeError, plural } from '../../base/errors.ts';
import { openJournal } from '../../base/journal.ts';
import { asSaved } from '../../base/json.ts';
import { seededRandom } from '../../base/random.ts';
import type { ValuesOf } from '../../base/settings.ts';
import type { Task } from '../../base/task.ts';
import { sealed } from '../../contract/checksum.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { FinalModel } from '../../contract/model-format.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { trainScored } from '../../learn/train.ts';
import { learnerColumn } from '../../serve/final-model/encoded-table.ts';
import { keyBytes } from '../../serve/load/cipher.ts';
import { codeOf, loadDict, rememberCode } from '../../serve/load/load-dict.ts';
import { CODE_SETTINGS } from '../../serve/options/shared.ts';
import { FIT_SETTINGS } from '../options/fit-options.ts';
import { encryptDict } from '../privacy/encrypt-dict.ts';
import type { SplitKeys } from '../split/keys.ts';
import { makeFolds, mostFolds } from '../split/split.ts';
import { scoreHeldOut } from './held-out.ts';
import { targetsOf } from './targets.ts';

const { mlCmnd, threads, randomseed, strict, printstatus, logger, onProgress, signal } = FIT_SETTINGS;
const { encryptKey } = CODE_SETTINGS;

export const MODEL_SETTINGS = {
  mlCmnd,
  threads,
  randomseed,
  encryptKey,
  strict,
  printstatus,
  logger,
  onProgress,
  signal,
};

export type ModelSettings = ValuesOf<typeof MODEL_SETTINGS>;

export interface EncodedRows {
  features: Frame;
  labels: Frame;
  /** What the splits must respect. With them, the model is scored. */
  keys?: SplitKeys;
}

export function requireBothSides({ finalColumnsTrain, finalColumnsLabels }: PostprocessDict): void {
  if (finalColumnsLabels.length > 0 && finalColumnsTrain.length > 0) return;
  throw new MungeError(
    'INVALID_DICT',
    'A model needs features and a label. Fit a table that has both, with labelsColumn.',
  );
}

export function* addModel(saved: PostprocessDict, rows: EncodedRows, settings: ModelSettings): Task<PostprocessDict> {
  const { dict } = loadDict(saved, { encryptKey: settings.encryptKey });
  const loaded = loadDict(saved, { encryptKey: settings.encryptKey });
  const { rowCount } = rows.labels;
  if (rows.features.rowCount !== rowCount) {
    throw new MungeError(
      'INVALID_TABLE',
      `There are ${plural(rows.features.rowCount, 'row')} of features and ${rowCount} of labels. Pass the train and labels of one call.`,
    );
  }
  const features = dict.features.columns.map((output) => ({
    name: output.name,
    column: learnerColumn(rows.features.column(output.name), output),
  }));
  const toLearn = targetsOf(dict.labels, rows.labels);
  const journal = openJournal(settings);
  const seed = settings.randomseed === false ? dict.randomseed : settings.randomseed;
  const { keys } = rows;
  const folds = keys ? makeFolds(keys, Math.max(2, Math.min(3, mostFolds(keys))), seededRandom(seed, 'folds')) : [];
  const training = { mlCmnd: settings.mlCmnd, seed, threads: settings.threads, warn: journal.warn, folds };
  const finalModel: FinalModel = { features: dict.finalColumnsTrain, targets: [] };
  for (const target of toLearn) {
    const { columns, classes } = target;
    const codeCount = classes?.length ?? 0;
    const { model, heldOut } = yield* trainScored(features, target, { ...training, isCoded: !!classes, codeCount });
    finalModel.targets.push({ columns, classes, model });
    const scores = toLearn.length === 1 && folds.length > 0 && scoreHeldOut(loaded, target, folds, heldOut);
    if (scores) finalModel.evaluation = { ...scores, folds: folds.length, importance: [] };
  }
  journal.info(`Trained ${plural(toLearn.length, 'model')} on ${plural(rowCount, 'row')}.`);

  const finished = sealed({ ...dict, ...asSaved({ warnings: [...dict.warnings, ...journal.warnings], finalModel }) });
  const result = settings.encryptKey === false ? finished : encryptDict(finished, keyBytes(settings.encryptKey));
  const code = codeOf(saved);
  rememberCode(result, { ...code, mlCmnd: { ...code?.mlCmnd, ...settings.mlCmnd } });
  return result;
}
