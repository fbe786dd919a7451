// The work that `trainModel` and `automodel` share: from encoded rows to a dict with a model and its scores.
import { MungeError, plural, show } from '../../base/errors.ts';
import { openJournal } from '../../base/journal.ts';
import { asSaved } from '../../base/json.ts';
import { seededRandom } from '../../base/random.ts';
import type { ValuesOf } from '../../base/settings.ts';
import type { Task } from '../../base/task.ts';
import type { Warn } from '../../base/warnings.ts';
import { sealed } from '../../contract/checksum.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { Evaluation } from '../../contract/evaluation-format.ts';
import type { FinalModel, Join } from '../../contract/model-format.ts';
import { takeRows } from '../../data/columns/column.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { answersOf, type Feature, isDefaultLearner, type Trained, trainScored } from '../../learn/train.ts';
import { learnerColumn } from '../../serve/final-model/encoded-table.ts';
import { joinColumns, type Returned } from '../../serve/final-model/joins.ts';
import { keyBytes } from '../../serve/load/cipher.ts';
import { codeOf, type LoadedDict, loadDict, rememberCode } from '../../serve/load/load-dict.ts';
import { CODE_SETTINGS } from '../../serve/options/shared.ts';
import { loadModel } from '../../serve/predictors/load-model.ts';
import { FIT_SETTINGS } from '../options/fit-options.ts';
import { encryptDict } from '../privacy/encrypt-dict.ts';
import { findJoins, joinsBySource, placesOf } from './find-joins.ts';
import { floorOf } from './floor.ts';
import { asOneFold, scoreHeldOut } from './held-out.ts';
import { warnOfLeaks } from './leaks.ts';
import { measureReliance } from './reliance.ts';
import { checkLabels, type KeysReader, scoringOf } from './scoring.ts';
import { type Target, targetsOf } from './targets.ts';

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
}

/** Rows that `trainModel` prepared itself, so that it knows how to hold some out. */
export interface TrainingRows extends EncodedRows {
  /** With this the model is scored, and takes the time for its best predictions. */
  readKeys?: KeysReader;
  /** Rows to score the finished model on, in place of the folds. */
  validation?: EncodedRows;
}

export function requireBothSides({ finalColumnsTrain, finalColumnsLabels, features }: PostprocessDict): void {
  if (finalColumnsLabels.length > 0 && finalColumnsTrain.length > 0) return;
  const [dropped] = features.sources;
  if (finalColumnsLabels.length > 0 && dropped) {
    const message = `Every feature was dropped, so a model has nothing to learn from. One is ${show(dropped.name)}. ${dropped.reason} Add other columns, or keep it with assigncat.`;
    throw new MungeError('INVALID_DATA', message);
  }
  throw new MungeError(
    'INVALID_DICT',
    'A model needs features and a label. Fit a table that has both, with labelsColumn.',
  );
}

function returnedBy({ features: { columns } }: PostprocessDict, encoded: Frame): Returned {
  return {
    numbers: (place) => asNumbers(encoded.column(columns[place].name)).values,
    column: (place) => learnerColumn(encoded.column(columns[place].name), columns[place]),
  };
}

function featuresOf(dict: PostprocessDict, joins: readonly Join[], encoded: Frame): Feature[] {
  const returned = returnedBy(dict, encoded);
  return joins.map((join) => ({
    name: dict.finalColumnsTrain[placesOf(join)[0]],
    column: joinColumns(join, returned),
  }));
}

interface Examination {
  loaded: LoadedDict;
  joins: readonly Join[];
  features: readonly Feature[];
  validation?: EncodedRows;
  mlCmnd: unknown;
  seed: number;
  warn: Warn;
}

function* evaluate(target: Target, trained: Trained, examination: Examination): Task<Evaluation | undefined> {
  const { loaded, joins, features, validation, seed, warn } = examination;
  const { dict } = loaded;
  const columns = features.map(({ column }) => column);
  const sources = joinsBySource(dict.features, joins);
  warnOfLeaks(target, columns, sources, seededRandom(seed, 'leaks'), warn);

  // A model, and rows that it has not seen: on its own rows it would seem to rely on whatever it memorized.
  const examined = validation ? trained.model : trained.firstFoldModel;
  if (!examined) return undefined;
  const model = loadModel(examined, examination.mlCmnd);
  const unseen = validation
    ? featuresOf(dict, joins, validation.features).map(({ column }) => column)
    : columns.map((column) => takeRows(column, trained.heldOut[0].val));
  const [scored, folds] = validation
    ? asOneFold(target, targetsOf(dict.labels, validation.labels)[0], answersOf(model, unseen))
    : [target, trained.heldOut];
  const scores = scoreHeldOut(loaded, scored, folds);
  if (!scores) return undefined;
  const read = new Set(examined.inputs.map(({ feature }) => feature));
  const used = new Map([...sources].filter(([, places]) => places.some((place) => read.has(place))));
  const importance = yield* measureReliance(model, unseen, used, seededRandom(seed, 'reliance'));
  return { ...scores, folds: folds.length, importance };
}

export function* addModel(saved: PostprocessDict, rows: TrainingRows, settings: ModelSettings): Task<PostprocessDict> {
  const loaded = loadDict(saved, { encryptKey: settings.encryptKey });
  const { dict } = loaded;
  const { rowCount } = rows.labels;
  if (rows.features.rowCount !== rowCount) {
    throw new MungeError(
      'INVALID_TABLE',
      `There are ${plural(rows.features.rowCount, 'row')} of features and ${rowCount} of labels. Pass the train and labels of one call.`,
    );
  }
  const journal = openJournal(settings);
  const { warn } = journal;
  const { mlCmnd, threads } = settings;
  const seed = settings.randomseed === false ? dict.randomseed : settings.randomseed;
  const toLearn = targetsOf(dict.labels, rows.labels);
  if (rows.readKeys) checkLabels(loaded, toLearn, warn);
  const scoring = rows.readKeys && scoringOf(rows.readKeys(toLearn[0], warn), seed, warn);
  // A learner that the user named is given the columns that the user sees.
  const found = isDefaultLearner(mlCmnd) ? findJoins(dict.features, returnedBy(dict, rows.features)) : undefined;
  const joins = found ?? dict.finalColumnsTrain.map((_, column) => ({ column }));
  const features = featuresOf(dict, joins, rows.features);
  const finalModel: FinalModel = { features: dict.finalColumnsTrain, joins: found, targets: [] };
  for (const target of toLearn) {
    const { columns, classes } = target;
    const options = { mlCmnd, seed, threads, warn, scoring, isCoded: !!classes, floor: floorOf(loaded, target) };
    const trained = yield* trainScored(features, target, options);
    finalModel.targets.push({ columns, classes, model: trained.model });
    if (!scoring || toLearn.length > 1) continue;
    const { validation } = rows;
    finalModel.evaluation = yield* evaluate(target, trained, {
      loaded,
      joins,
      features,
      validation,
      mlCmnd,
      seed,
      warn,
    });
  }
  journal.info(`Trained ${plural(toLearn.length, 'model')} on ${plural(rowCount, 'row')}.`);

  const finished = sealed({ ...dict, ...asSaved({ warnings: [...dict.warnings, ...journal.warnings], finalModel }) });
  const result = settings.encryptKey === false ? finished : encryptDict(finished, keyBytes(settings.encryptKey));
  const code = codeOf(saved);
  rememberCode(result, { ...code, mlCmnd: { ...code?.mlCmnd, ...settings.mlCmnd } });
  return result;
}
