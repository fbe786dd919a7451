import { plural } from '../base/errors.ts';
import { type Journal, openJournal } from '../base/journal.ts';
import { asSaved } from '../base/json.ts';
import { freshSeed, rowRange, seededRandom } from '../base/random.ts';
import { runTask, runTaskAsync, type Task, taskOptions } from '../base/task.ts';
import { VERSION } from '../base/version.ts';
import type { Warn } from '../base/warnings.ts';
import { sealed } from '../contract/checksum.ts';
import { FORMAT_VERSION, type PostprocessDict } from '../contract/dict-format.ts';
import { summariesOf } from '../contract/summaries.ts';
import type { Frame } from '../data/columns/frame.ts';
import type { TableInput } from '../data/table/input.ts';
import { type MixedOutput, type OutputForm, type OutputForms, present } from '../data/table/output.ts';
import type { AtPrecision, KnownPrecision, Precision } from '../data/table/precision.ts';
import { keyBytes, randomBytes } from '../serve/load/cipher.ts';
import { type LoadedDict, openDict, rememberCode } from '../serve/load/load-dict.ts';
import { isRowIndependent, loadSide } from '../serve/load/load-side.ts';
import { arrange, augment } from '../serve/replay/arrange.ts';
import { finalTable } from '../serve/replay/encode-side.ts';
import { Entropy } from '../serve/replay/entropy.ts';
import { type Arrival, presenceIn, receive } from '../serve/replay/intake.ts';
import {
  formOf,
  idTable,
  idTypeOf,
  NOTHING_PREPARED,
  type PreparedRows,
  presentPrepared,
} from '../serve/replay/prepared-rows.ts';
import { replayRows, runOn } from '../serve/replay/replay-rows.ts';
import { catTypeAfter, joinPlans } from './append.ts';
import { type FittedTable, fitTable } from './fit-table.ts';
import { savedLearner } from './importance/evaluate.ts';
import { copySettings } from './options/copy-options.ts';
import { type AutomungeOptions, type FitSettings, readFitOptions } from './options/fit-options.ts';
import { withoutRestatedDefaults } from './options/ml-defaults.ts';
import { withoutColumnMap, withPrivacy } from './privacy/anonymize.ts';
import { encryptDict } from './privacy/encrypt-dict.ts';
import { withoutCells } from './privacy/private-warning.ts';
import { joinSketches, sketchTraining } from './sketch.ts';
import { trainingFrame } from './training-frame.ts';

/** Options from which `Bits` is inferred. It stays 32 if they do not name `floatprecision`. */
type InferringOptions<Form extends OutputForm, Bits> = AutomungeOptions<Form> & {
  floatprecision?: Bits | (number & {});
};

/** A set that does not apply is an empty table. */
export interface AutomungeResult<Form extends OutputForm = 'table', Bits extends Precision = Precision> {
  train: AtPrecision<OutputForms[Form], Bits>;
  trainId: MixedOutput<Form>;
  labels: AtPrecision<OutputForms[Form], Bits>;
  val: AtPrecision<OutputForms[Form], Bits>;
  valId: MixedOutput<Form>;
  valLabels: AtPrecision<OutputForms[Form], Bits>;
  test: AtPrecision<OutputForms[Form], Bits>;
  testId: MixedOutput<Form>;
  testLabels: AtPrecision<OutputForms[Form], Bits>;
  postprocessDict: PostprocessDict & KnownPrecision<Bits>;
  /** The key that was generated, if `encryptKey` gave a size. The dict does not hold it. */
  encryptKey?: Uint8Array;
}

/** The dict of this fit alone, before it has its warnings and its checksum. */
function draftDict(fitted: FittedTable, frame: Frame, settings: FitSettings, seed: number): LoadedDict {
  const features = loadSide(fitted.features.plan, fitted.code);
  const labels = loadSide(fitted.labels.plan, fitted.code);
  const dict: PostprocessDict = {
    formatVersion: FORMAT_VERSION,
    mungetreeVersion: VERSION,
    checksum: '',
    ...(settings.metadata && { metadata: asSaved(settings.metadata) as PostprocessDict['metadata'] }),
    rowIndependent: isRowIndependent(features) && labels.sources.every(({ lookback }) => lookback === 0),
    randomseed: seed,
    floatprecision: settings.floatprecision ?? 32,
    catType: settings.catType,
    ...(settings.privacyEncode && { privacyEncode: settings.privacyEncode }),
    trainRowCount: fitted.trainRows.length,
    inputColumns: [...frame.names],
    idColumns: fitted.idColumns,
    idTypes: fitted.idColumns.map((name) => idTypeOf(frame.column(name))),
    ...summariesOf(features.plan, labels.plan),
    ...(!settings.privacyEncode && {
      profile: sketchTraining([fitted.features, fitted.labels], fitted.trainRows.length),
    }),
    ...fitted.importance,
    ...savedLearner(settings.mlCmnd),
    warnings: [],
    labels: labels.plan,
    features: features.plan,
  };
  return { dict, features, labels, code: fitted.code };
}

function finishDict(draft: PostprocessDict, earlier: PostprocessDict | false, journal: Journal): PostprocessDict {
  const warnings = asSaved(journal.warnings);
  if (!earlier) return sealed(withoutColumnMap({ ...draft, warnings }));
  const features = joinPlans(earlier.features, draft.features);
  return sealed(
    withoutColumnMap({
      ...earlier,
      mungetreeVersion: VERSION,
      ...(draft.metadata && { metadata: { ...earlier.metadata, ...draft.metadata } }),
      // One array holds a row of both fits' features, so it needs the greater precision.
      floatprecision: Math.max(earlier.floatprecision, draft.floatprecision) as 16 | 32 | 64,
      rowIndependent: earlier.rowIndependent && draft.rowIndependent,
      inputColumns: [...earlier.inputColumns, ...draft.inputColumns],
      ...summariesOf(features, earlier.labels),
      ...(earlier.profile && draft.profile && { profile: joinSketches(earlier.profile, draft.profile) }),
      warnings: [...earlier.warnings, ...warnings],
      features,
    }),
  );
}

/** Rows of the training table, which have every column. */
const ownRows = (frame: Frame, idColumns: string[], loaded: LoadedDict): Arrival => ({
  frame,
  idColumns,
  presence: presenceIn(frame, loaded),
});

function preparedTraining(fitted: FittedTable, loaded: LoadedDict, settings: FitSettings, warn: Warn): PreparedRows {
  const { trainFrame: frame, trainRows, idColumns, features, labels } = fitted;
  const seed = loaded.dict.randomseed;
  const first = {
    features: finalTable(features, features.outputs, frame.rowCount),
    ids: idTable(frame, idColumns, trainRows),
    labels: finalTable(labels, labels.outputs, frame.rowCount),
  };
  // A copy would only repeat the first's warnings, except where its own noise makes a new combination.
  const warnOfCopy: Warn = (warning) => {
    if (warning.code === 'UNSEEN_COMBINATION') warn({ ...warning, message: `In a noised copy: ${warning.message}` });
  };
  const all = augment(first, settings.noiseAugment, (copy, noise) => {
    const random: typeof fitted.run.random = (...purpose) => fitted.run.random('copy', copy, ...purpose);
    return replayRows(
      loaded,
      ownRows(frame, idColumns, loaded),
      trainRows,
      { ...fitted.run, noise, random },
      warnOfCopy,
    );
  });
  const isAsked = (option: boolean | string): boolean => option === true || option === 'traintest';
  return arrange(all, {
    dropsRepeats: isAsked(settings.duplRows),
    levelBy: isAsked(settings.trainLabelFreqLevel) ? labels.plan : undefined,
    shuffle: settings.shuffletrain ? seededRandom(seed, 'shuffle', 'train') : undefined,
    warn,
  });
}

function preparedHeldOut(
  split: 'validation' | 'test',
  arrival: Arrival,
  rows: Int32Array,
  loaded: LoadedDict,
  settings: FitSettings,
  warnOfAny: Warn,
  entropy?: Entropy,
): PreparedRows {
  const seed = loaded.dict.randomseed;
  const warn: Warn = (warning) => {
    const { message } = settings.privacyEncode ? withoutCells(warning) : warning;
    warnOfAny({ ...warning, message: `In the ${split} rows: ${message}` });
  };
  const prepared = replayRows(
    loaded,
    arrival,
    rows,
    runOn(arrival.frame, { traindata: false, randomseed: seed, entropy }, split),
    warn,
  );
  const isAsked = (option: boolean | string): boolean => split === 'test' && typeof option === 'string';
  const shuffles = split === 'test' ? settings.shuffletrain === 'traintest' : settings.shuffletrain;
  return arrange(prepared, {
    dropsRepeats: isAsked(settings.duplRows),
    levelBy: isAsked(settings.trainLabelFreqLevel) ? loaded.labels.plan : undefined,
    shuffle: shuffles ? seededRandom(seed, 'shuffle', split) : undefined,
    warn,
  });
}

export function* automungeTask(
  dfTrain: TableInput,
  given: FitSettings,
  borrows = false,
): Task<Partial<Record<keyof AutomungeResult, unknown>>> {
  const { encryptKey, ppdAppend } = given;
  const isNewKey = typeof encryptKey === 'number';
  const key = isNewKey ? randomBytes(encryptKey) : encryptKey !== false && keyBytes(encryptKey);
  const earlier = ppdAppend && openDict(ppdAppend, ppdAppend.encrypted && !isNewKey ? key : false);
  const journal = openJournal(given);
  const { warn } = journal;
  const settings = withPrivacy(
    {
      ...given,
      ppdAppend: earlier,
      catType: catTypeAfter(earlier, given.catType),
      mlCmnd: withoutRestatedDefaults(given.mlCmnd),
    },
    warn,
  );
  const entropy = Entropy.of(settings);
  const seed = settings.randomseed === false ? freshSeed() : settings.randomseed;
  const frame = yield* trainingFrame(dfTrain, settings.ignore, borrows);
  const fitted = yield* fitTable(frame, settings, seed, journal, entropy);
  const loaded = draftDict(fitted, frame, settings, seed);

  const { valRows, idColumns } = fitted;
  yield { stage: 'arrange', done: 0, total: 1 };
  const forTrain = preparedTraining(fitted, loaded, settings, warn);
  const forVal =
    valRows.length === 0
      ? NOTHING_PREPARED
      : preparedHeldOut(
          'validation',
          ownRows(frame.take(valRows), idColumns, loaded),
          valRows,
          loaded,
          settings,
          warn,
          entropy,
        );
  const arrival = settings.dfTest && receive(loaded, settings.dfTest, settings.testIdColumn, warn);
  if (!arrival && settings.testIdColumn !== false) {
    warn({ code: 'UNUSED_OPTION', message: 'testIdColumn has no effect without dfTest.' });
  }
  const forTest = arrival
    ? preparedHeldOut('test', arrival, rowRange(0, arrival.frame.rowCount), loaded, settings, warn, entropy)
    : NOTHING_PREPARED;
  entropy?.report(journal);

  const finished = finishDict(loaded.dict, earlier, journal);
  const postprocessDict = key ? encryptDict(finished, key) : finished;
  rememberCode(postprocessDict, fitted.code);
  journal.info(
    `Fitted ${plural(frame.names.length, 'column')} on ${plural(fitted.trainRows.length, 'row')}, giving ${plural(forTrain.features.names.length, 'feature')} and ${plural(forTrain.labels.names.length, 'label column')}.`,
  );
  const [[train, trainId, labels], [val, valId, valLabels], [test, testId, testLabels]] = [
    forTrain,
    forVal,
    forTest,
  ].map((prepared) =>
    presentPrepared(
      settings.featureselection === 'report' ? NOTHING_PREPARED : prepared,
      loaded.dict,
      formOf(settings),
      present,
    ),
  );
  yield { stage: 'arrange', done: 1, total: 1 };
  return {
    train,
    trainId,
    labels,
    val,
    valId,
    valLabels,
    test,
    testId,
    testLabels,
    postprocessDict,
    ...(isNewKey && { encryptKey: key }),
  };
}

/**
 * Fits a preparation to a table, and returns the prepared rows with the dict that replays it.
 * A string names the label column, and the options may then follow it.
 */
export function automunge<Form extends OutputForm = 'table', Bits extends Precision = 32>(
  dfTrain: TableInput,
  labelOrOptions?: InferringOptions<Form, Bits> | string,
  options?: InferringOptions<Form, Bits>,
): AutomungeResult<Form, Bits> {
  const settings = readFitOptions(labelOrOptions, options);
  return runTask(automungeTask(dfTrain, settings, true), taskOptions(settings)) as AutomungeResult<Form, Bits>;
}

/** As `automunge`, with the same result, pausing often to let the event loop run. */
export async function automungeAsync<Form extends OutputForm = 'table', Bits extends Precision = 32>(
  dfTrain: TableInput,
  labelOrOptions?: InferringOptions<Form, Bits> | string,
  options?: InferringOptions<Form, Bits>,
): Promise<AutomungeResult<Form, Bits>> {
  const settings = copySettings(readFitOptions(labelOrOptions, options));
  return (await runTaskAsync(automungeTask(dfTrain, settings), taskOptions(settings))) as AutomungeResult<Form, Bits>;
}
