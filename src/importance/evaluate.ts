import type { Frame } from '../columns/frame.ts';
import type { PostprocessDict } from '../dict/format.ts';
import type { LoadedDict } from '../dict/load.ts';
import { MungeError } from '../errors.ts';
import { labelledRows } from '../fit/labels.ts';
import type { Journal } from '../journal.ts';
import { checkSettings } from '../kernel/settings.ts';
import { ML_CMND } from '../learners/ml-cmnd.ts';
import { rowRange } from '../random.ts';
import { readSources, sourceArrays } from '../replay/encode-set.ts';
import type { LoadedSet } from '../replay/load-set.ts';
import { presenceIn, runOn } from '../replay/replay-rows.ts';
import { runTask } from '../task.ts';
import { ignoreWarning } from '../warnings.ts';
import type { Importance } from './format.ts';
import { type EncodedSet, measureImportance } from './permute.ts';

const LEARNER_KEY = /^(autoMlType|mlInfillCmnd|hyperparamTuner|randomCv|optuna)/;

const keysOf = (mlCmnd: unknown): object => checkSettings(ML_CMND, mlCmnd ?? undefined, 'option', 'mlCmnd');

/** The part of `mlCmnd` that names and tunes the learner, as a dict keeps it for `featureeval`. */
export function savedLearner(mlCmnd: unknown): Pick<PostprocessDict, 'learner'> {
  const entries = Object.entries(keysOf(mlCmnd)).filter(([key]) => LEARNER_KEY.test(key));
  return entries.length > 0 ? { learner: JSON.parse(JSON.stringify(Object.fromEntries(entries))) } : {};
}

/** Feature importance on new rows, from a model that is trained on them. */
export function evaluateFeatures(
  loaded: LoadedDict,
  frame: Frame,
  randomseed: number | false,
  journal: Journal,
): Importance {
  const { dict, code } = loaded;
  if (dict.privacyEncode) {
    throw new MungeError(
      'INVALID_OPTION',
      'featureeval would name the columns that privacyEncode hides. Leave it out.',
    );
  }
  const presence = presenceIn(frame, loaded);
  if (!presence.labels || !presence.features) {
    throw new MungeError(
      'INVALID_OPTION',
      'featureeval needs features and labels. Fit with labelsColumn, and pass rows that have it.',
    );
  }
  const seed = randomseed === false ? dict.randomseed : randomseed;
  const run = runOn(frame, { traindata: 'test_no_noise', randomseed: seed });
  const encoded = (set: LoadedSet): EncodedSet => ({
    plan: set.plan,
    outputs: sourceArrays(set, readSources(set, frame, ignoreWarning), run),
  });
  const rows = labelledRows(dict.labels.sources, frame, rowRange(0, frame.rowCount), 'featureeval', journal.warn);
  const mlCmnd = { ...dict.learner, ...keysOf(code.mlCmnd) };
  return runTask(measureImportance(encoded(loaded.features), encoded(loaded.labels), rows, { mlCmnd, seed, journal }));
}
