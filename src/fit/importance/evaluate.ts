import { MungeError } from '../../base/errors.ts';
import type { Journal } from '../../base/journal.ts';
import { rowRange } from '../../base/random.ts';
import { checkSettings } from '../../base/settings.ts';
import { runTask } from '../../base/task.ts';
import { ignoreWarning } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { Importance } from '../../contract/importance-format.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { ML_CMND } from '../../learn/ml-cmnd.ts';
import type { LoadedDict } from '../../serve/load/load-dict.ts';
import type { LoadedSide } from '../../serve/load/load-side.ts';
import { readSources, sourceArrays } from '../../serve/replay/encode-side.ts';
import { presenceIn } from '../../serve/replay/intake.ts';
import { runOn } from '../../serve/replay/replay-rows.ts';
import { labelledRows } from '../labels.ts';
import { type EncodedSide, measureImportance } from './permute.ts';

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
  const presence = presenceIn(frame, loaded);
  if (!presence.labels || !presence.features) {
    throw new MungeError(
      'INVALID_OPTION',
      'featureeval needs features and labels. Fit with labelsColumn, and pass rows that have it.',
    );
  }
  const seed = randomseed === false ? dict.randomseed : randomseed;
  const run = runOn(frame, { traindata: 'test_no_noise', randomseed: seed });
  const encoded = (side: LoadedSide): EncodedSide => ({
    plan: side.plan,
    outputs: sourceArrays(side, readSources(side, frame, ignoreWarning), run),
  });
  const rows = labelledRows(dict.labels.sources, frame, rowRange(0, frame.rowCount), 'featureeval', journal.warn);
  const mlCmnd = { ...dict.learner, ...keysOf(code.mlCmnd) };
  return runTask(measureImportance(encoded(loaded.features), encoded(loaded.labels), rows, { mlCmnd, seed, journal }));
}
