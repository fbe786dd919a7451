import { MungeError } from '../../base/errors.ts';
import { openJournal } from '../../base/journal.ts';
import { freshSeed, rowRange, seededRandom } from '../../base/random.ts';
import { checkSettings, is, setting } from '../../base/settings.ts';
import { runTask, runTaskAsync, type Task, taskOptions } from '../../base/task.ts';
import type { Warning } from '../../base/warnings.ts';
import type { TableInput } from '../../data/table/input.ts';
import { type Answers, predict } from '../../serve/final-model/predict.ts';
import { readTrainOptions, type TrainModelOptions, trainModelTask } from '../final-model/train-model.ts';
import { copySettings } from '../options/copy-options.ts';
import { FIT_SETTINGS, type FitSettings, withLabel } from '../options/fit-options.ts';
import { readSplitKeys } from '../split/keys.ts';
import { makeFolds } from '../split/split.ts';
import { trainingFrame } from '../training-frame.ts';
import { KnownLabel } from './known-label.ts';
import { type CrossValidation, scoreFolds } from './score-folds.ts';

export type CrossValidateOptions = TrainModelOptions & { folds?: number };

export interface CrossValidated extends CrossValidation {
  warnings: Warning[];
}

type Settings = FitSettings & { folds: number };

const FOLDS = setting(is.integer(2), 5, 'How many times a model is trained, each without one part of the rows.');

/** Options of a fit that cross-validation could only ignore, with the reason. */
const REFUSED = {
  valpercent: 'The folds hold rows out',
  dfTest: 'It predicts only the rows of its own table',
  encryptKey: 'It returns no dict',
  ppdAppend: 'The earlier dict may have seen the held-out rows',
} as const;

function readOptions(labelOrOptions: unknown, options: unknown): Settings {
  const given = checkSettings({ ...FIT_SETTINGS, folds: FOLDS }, withLabel(labelOrOptions, options), 'option');
  const { folds = FOLDS.fallback, ...forTraining } = given;
  for (const [name, reason] of Object.entries(REFUSED)) {
    if (!given[name as keyof typeof REFUSED]) continue;
    throw new MungeError('INVALID_OPTION', `${name} has no meaning in cross-validation. ${reason}, so leave it out.`);
  }
  return { ...readTrainOptions(forTraining), folds };
}

/** A task whose progress says which fold it is in. */
function* inFold<Result>(task: Task<Result>, fold: string): Task<Result> {
  try {
    for (let step = task.next(); ; step = task.next()) {
      if (step.done) return step.value;
      yield { ...step.value, stage: `${fold}: ${step.value.stage}` };
    }
  } finally {
    task.return(undefined as never);
  }
}

function* crossValidateTask(table: TableInput, { folds: foldCount, ...settings }: Settings): Task<CrossValidated> {
  const { warn, warnings, info } = openJournal(settings);
  const seed = settings.randomseed === false ? freshSeed() : settings.randomseed;
  const whole = yield* trainingFrame(table, settings.ignore);
  if (whole.rowCount === 0) throw new MungeError('INVALID_TABLE', 'The table has no rows.');
  const label = new KnownLabel(whole, settings, seed, warn);
  const frame = label.rows.length === whole.rowCount ? whole : whole.take(label.rows);
  label.requireClasses(rowRange(0, frame.rowCount), 'Every row', 'Check that this is the label.');
  const keys = readSplitKeys(frame, settings, warn, label.hasClasses || settings.stratify ? label.column : undefined);
  const splits = makeFolds(keys, foldCount, seededRandom(seed, 'cross-validation'));
  for (const [fold, { train }] of splits.entries()) {
    label.requireClasses(train, `Every training row of fold ${fold + 1}`, 'Add rows of the other classes.');
  }
  label.warnOfRareClasses(foldCount, warn);

  const inner: FitSettings = {
    ...settings,
    // Part of the rows could suggest another task than all of them do.
    task: settings.task ?? (label.hasClasses ? 'classification' : null),
    randomseed: seed,
    strict: false,
    printstatus: 'silent',
    logger: false,
  };
  const answered: Answers[] = [];
  for (const [fold, { train, val }] of splits.entries()) {
    const name = `fold ${fold + 1} of ${foldCount}`;
    const dict = yield* inFold(trainModelTask(frame.take(train), inner), name);
    // Most warnings recur in every fold, with other counts.
    const known = new Set(warnings.map(({ code, column }) => `${code} ${column}`));
    for (const warning of dict.warnings.filter(({ code, column }) => !known.has(`${code} ${column}`))) {
      warn({ ...warning, message: `In fold ${fold + 1}: ${warning.message}` });
    }
    answered.push(predict(dict, frame.take(val), { printstatus: 'silent' }));
    info(`Scored ${name}.`);
  }
  return { ...scoreFolds(label, splits, answered, whole.rowCount), warnings };
}

/**
 * Scores `trainModel` on rows that it has not seen. Each fold's preparation and model are fitted without the fold's rows.
 * A string names the label column, and the options may then follow it.
 */
export function crossValidate(
  table: TableInput,
  labelOrOptions: CrossValidateOptions | string,
  options?: CrossValidateOptions,
): CrossValidated {
  const settings = readOptions(labelOrOptions, options);
  return runTask(crossValidateTask(table, settings), taskOptions(settings));
}

/** As `crossValidate`, with the same result, pausing often to let the event loop run. */
export async function crossValidateAsync(
  table: TableInput,
  labelOrOptions: CrossValidateOptions | string,
  options?: CrossValidateOptions,
): Promise<CrossValidated> {
  const settings = copySettings(readOptions(labelOrOptions, options));
  return runTaskAsync(crossValidateTask(table, settings), taskOptions(settings));
}
