import type { Frame } from './columns/frame.ts';
import { sealed } from './dict/checksum.ts';
import { FORMAT_VERSION, type PostprocessDict } from './dict/format.ts';
import { type LoadedDict, openDict, rememberCode } from './dict/load.ts';
import { summariesOf } from './dict/summaries.ts';
import { joinProfiles, profileTraining } from './drift/profile.ts';
import { plural } from './errors.ts';
import { joinPlans } from './fit/append.ts';
import { type FittedTable, fitTable } from './fit/fit-table.ts';
import { savedLearner } from './importance/evaluate.ts';
import { type Journal, openJournal } from './journal.ts';
import { asSaved } from './json.ts';
import { type AutomungeOptions, type FitSettings, readFitOptions } from './options/fit-options.ts';
import { withoutColumnMap, withPrivacy } from './privacy/anonymize.ts';
import { keyBytes, randomBytes } from './privacy/cipher.ts';
import { encryptDict } from './privacy/encrypt-dict.ts';
import { Entropy } from './privacy/entropy.ts';
import { freshSeed, rowRange, seededRandom } from './random.ts';
import { finalSheet } from './replay/encode-set.ts';
import { isRowIndependent, loadSet } from './replay/load-set.ts';
import { type Arrival, receive, replayRows, runOn } from './replay/replay-rows.ts';
import { arrange, augment } from './sets/arrange.ts';
import { formOf, idSheet, idTypeOf, NO_SETS, presentSets, type Sets } from './sets/sets.ts';
import { type TableInput, toFrameInSteps } from './table/input.ts';
import { type MixedOutput, type OutputForm, type OutputForms, present } from './table/output.ts';
import { runTask, runTaskAsync, type Task, taskOptions } from './task.ts';
import { ignoreWarning, type Warn } from './warnings.ts';

/** A set that does not apply is an empty table. */
export interface AutomungeResult<Form extends OutputForm = 'table'> {
  train: OutputForms[Form];
  trainId: MixedOutput<Form>;
  labels: OutputForms[Form];
  val: OutputForms[Form];
  valId: MixedOutput<Form>;
  valLabels: OutputForms[Form];
  test: OutputForms[Form];
  testId: MixedOutput<Form>;
  testLabels: OutputForms[Form];
  postprocessDict: PostprocessDict;
  /** The key that was generated, if `encryptKey` gave a size. The dict does not hold it. */
  encryptKey?: Uint8Array;
}

/** The dict of this fit alone, before it has its warnings and its checksum. */
function draftDict(fitted: FittedTable, frame: Frame, settings: FitSettings, seed: number): LoadedDict {
  const features = loadSet(fitted.features.plan, fitted.code);
  const labels = loadSet(fitted.labels.plan, fitted.code);
  const dict: PostprocessDict = {
    formatVersion: FORMAT_VERSION,
    checksum: '',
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
      profile: profileTraining([fitted.features, fitted.labels], fitted.trainRows.length),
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
      rowIndependent: earlier.rowIndependent && draft.rowIndependent,
      inputColumns: [...earlier.inputColumns, ...draft.inputColumns],
      ...summariesOf(features, earlier.labels),
      ...(earlier.profile && draft.profile && { profile: joinProfiles(earlier.profile, draft.profile) }),
      warnings: [...earlier.warnings, ...warnings],
      features,
    }),
  );
}

function trainSets(fitted: FittedTable, loaded: LoadedDict, settings: FitSettings, warn: Warn): Sets {
  const { trainFrame: frame, trainRows, idColumns, features, labels } = fitted;
  const seed = loaded.dict.randomseed;
  const first = {
    features: finalSheet(features, features.outputs, frame.rowCount),
    ids: idSheet(frame, idColumns, trainRows),
    labels: finalSheet(labels, labels.outputs, frame.rowCount),
  };
  const all = augment(first, settings.noiseAugment, (copy, noise) => {
    const random: typeof fitted.run.random = (...purpose) => fitted.run.random('copy', copy, ...purpose);
    return replayRows(loaded, { frame, idColumns }, trainRows, { ...fitted.run, noise, random }, ignoreWarning);
  });
  const isAsked = (option: boolean | string): boolean => option === true || option === 'traintest';
  return arrange(all, {
    dropsRepeats: isAsked(settings.duplRows),
    levelBy: isAsked(settings.trainLabelFreqLevel) ? labels.plan : undefined,
    shuffle: settings.shuffletrain ? seededRandom(seed, 'shuffle', 'train') : undefined,
    warn,
  });
}

function heldOutSets(
  set: 'validation' | 'test',
  arrival: Arrival,
  rows: Int32Array,
  loaded: LoadedDict,
  settings: FitSettings,
  warnOfAny: Warn,
  entropy?: Entropy,
): Sets {
  const seed = loaded.dict.randomseed;
  const warn: Warn = (warning) => warnOfAny({ ...warning, message: `In the ${set} rows: ${warning.message}` });
  const sets = replayRows(
    loaded,
    arrival,
    rows,
    runOn(arrival.frame, { traindata: false, randomseed: seed, entropy }, set),
    warn,
  );
  const isAsked = (option: boolean | string): boolean => set === 'test' && typeof option === 'string';
  const shuffles = set === 'test' ? settings.shuffletrain === 'traintest' : settings.shuffletrain;
  return arrange(sets, {
    dropsRepeats: isAsked(settings.duplRows),
    levelBy: isAsked(settings.trainLabelFreqLevel) ? loaded.labels.plan : undefined,
    shuffle: shuffles ? seededRandom(seed, 'shuffle', set) : undefined,
    warn,
  });
}

function* automungeTask(
  dfTrain: TableInput,
  given: FitSettings,
): Task<Partial<Record<keyof AutomungeResult, unknown>>> {
  const { encryptKey, ppdAppend } = given;
  const isNewKey = typeof encryptKey === 'number';
  const key = isNewKey ? randomBytes(encryptKey) : encryptKey !== false && keyBytes(encryptKey);
  const earlier = ppdAppend && openDict(ppdAppend, ppdAppend.encrypted && !isNewKey ? key : false);
  const settings = withPrivacy({ ...given, ppdAppend: earlier });
  const entropy = Entropy.of(settings);
  const journal = openJournal(settings);
  const { warn } = journal;
  const seed = settings.randomseed === false ? freshSeed() : settings.randomseed;
  const frame = yield* toFrameInSteps(dfTrain);
  const fitted = yield* fitTable(frame, settings, seed, journal, entropy);
  const loaded = draftDict(fitted, frame, settings, seed);

  const { valRows, idColumns } = fitted;
  yield { stage: 'arrange', done: 0, total: 1 };
  const forTrain = trainSets(fitted, loaded, settings, warn);
  const forVal =
    valRows.length === 0
      ? NO_SETS
      : heldOutSets('validation', { frame: frame.take(valRows), idColumns }, valRows, loaded, settings, warn, entropy);
  const arrival = settings.dfTest && receive(loaded, settings.dfTest, settings.testIdColumn);
  if (!arrival && settings.testIdColumn !== false) {
    warn({ code: 'UNUSED_OPTION', message: 'testIdColumn has no effect without dfTest.' });
  }
  const forTest = arrival
    ? heldOutSets('test', arrival, rowRange(0, arrival.frame.rowCount), loaded, settings, warn, entropy)
    : NO_SETS;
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
  ].map((sets) =>
    presentSets(settings.featureselection === 'report' ? NO_SETS : sets, loaded.dict, formOf(settings), present),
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
 * A string in place of the options names the label column.
 */
export function automunge<Form extends OutputForm = 'table'>(
  dfTrain: TableInput,
  options?: AutomungeOptions<Form> | string,
): AutomungeResult<Form> {
  const settings = readFitOptions(options);
  return runTask(automungeTask(dfTrain, settings), taskOptions(settings)) as AutomungeResult<Form>;
}

/** As `automunge`, with the same result, pausing often to let the event loop run. */
export async function automungeAsync<Form extends OutputForm = 'table'>(
  dfTrain: TableInput,
  options?: AutomungeOptions<Form> | string,
): Promise<AutomungeResult<Form>> {
  const settings = readFitOptions(options);
  return (await runTaskAsync(automungeTask(dfTrain, settings), taskOptions(settings))) as AutomungeResult<Form>;
}
