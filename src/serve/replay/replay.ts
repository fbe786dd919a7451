// `postmunge` up to the point where its tables take the form that was asked for.

import { MungeError, plural } from '../../base/errors.ts';
import { type Journal, openJournal } from '../../base/journal.ts';
import { rowRange } from '../../base/random.ts';
import { checkSettings, defaultsOf } from '../../base/settings.ts';
import { ignoreWarning, type Warning } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { DriftReports } from '../../contract/drift-format.ts';
import type { Importance } from '../../contract/importance-format.ts';
import { cellsOf } from '../../data/columns/column.ts';
import type { Frame } from '../../data/columns/frame.ts';
import type { TableInput } from '../../data/table/input.ts';
import type { OutputForm } from '../../data/table/output.ts';
import { joinOutputs, type OutputTable } from '../../data/table/output-table.ts';
import type { Presenter } from '../../data/table/plain-output.ts';
import { invert } from '../invert/invert-side.ts';
import { type LoadedDict, loadDict } from '../load/load-dict.ts';
import { type Inversion, REPLAY_SETTINGS, type ReplaySettings } from '../options/replay-options.ts';
import { arrange, augment } from './arrange.ts';
import { Entropy } from './entropy.ts';
import { type Arrival, receive } from './intake.ts';
import { formOf, NOTHING_PREPARED, type PreparedRows, presentPrepared, withCatType } from './prepared-rows.ts';
import { replayRows, runOn } from './replay-rows.ts';

/** The entries on drift and importance are there if `driftreport` and `featureeval` asked for them. */
export interface Reports extends Partial<Importance>, Partial<DriftReports> {
  warnings: Warning[];
  finalColumnsTest: string[];
}

export interface InversionReports {
  warnings: Warning[];
  /** The encoded columns that each recovered column was read from. */
  paths: Record<string, string[]>;
}

export interface Replayed<Numbers, Mixed> {
  test: Numbers;
  testId: Mixed;
  testLabels: Numbers;
  reports: Reports;
}

export interface Inverted<Mixed> {
  recovered: Mixed;
  recoveredColumns: string[];
  reports: InversionReports;
}

/** What the main entry point adds to replay, and the runtime leaves out to stay small. */
export interface Analyses {
  reportDrift(loaded: LoadedDict, rows: Frame, encoded: PreparedRows | undefined, journal: Journal): DriftReports;
  evaluateFeatures(loaded: LoadedDict, rows: Frame, seed: number | false, journal: Journal): Partial<Importance>;
}

const DEFAULTS = defaultsOf(REPLAY_SETTINGS);

/** These only bear on encoding, so an inversion would have to ignore them. */
const FORWARD_ONLY = [
  'dayFirst',
  'decimalMark',
  'traindata',
  'shuffletrain',
  'duplRows',
  'trainLabelFreqLevel',
  'noiseAugment',
  'returnedsets',
  'testIdColumn',
  'driftreport',
  'featureeval',
  'entropySeeds',
  'randomGenerator',
  'samplingDict',
] as const;

function inverted(
  loaded: LoadedDict,
  table: TableInput,
  settings: ReplaySettings,
  journal: Journal,
): Inverted<OutputTable> {
  const idle = FORWARD_ONLY.find((name) => settings[name] !== DEFAULTS[name]);
  if (idle) throw new MungeError('INVALID_OPTION', `${idle} has no meaning in an inversion. Leave it out.`);
  const { frame, paths } = invert(loaded, table, settings.inversion as Inversion, journal.warn);
  const { names, columns, rowCount } = frame;
  journal.info(`Recovered ${plural(names.length, 'column')} of ${plural(rowCount, 'row')}.`);
  return {
    recovered: { names, arrays: columns.map(cellsOf), rowCount },
    recoveredColumns: [...names],
    reports: { warnings: journal.warnings, paths },
  };
}

/** The rows encoded once and in their order, and then as the options arrange them. */
function encoded(
  loaded: LoadedDict,
  arrival: Arrival,
  settings: ReplaySettings,
  journal: Journal,
): { plain: PreparedRows; prepared: PreparedRows } {
  const { warn, info } = journal;
  const entropy = Entropy.of(settings);
  const runSettings = { traindata: settings.traindata, randomseed: settings.randomseed, entropy };
  const rows = rowRange(0, arrival.frame.rowCount);
  const run = runOn(arrival.frame, runSettings, 'test');
  const plain = replayRows(loaded, arrival, rows, run, warn);
  const all = augment(plain, settings.noiseAugment, (copy, noise) => {
    const forCopy = runOn(arrival.frame, runSettings, 'copy', copy);
    return replayRows(loaded, arrival, rows, { ...forCopy, noise: noise && run.noise }, ignoreWarning);
  });
  entropy?.report(journal);
  const shuffles = settings.shuffletrain || loaded.dict.privacyEncode === 'private';
  const prepared = arrange(all, {
    dropsRepeats: settings.duplRows,
    levelBy: settings.trainLabelFreqLevel ? loaded.labels.plan : undefined,
    shuffle: shuffles ? runOn(arrival.frame, settings, 'test').random('shuffle') : undefined,
    warn,
  });
  info(`Encoded ${plural(prepared.ids.rowCount, 'row')} as ${plural(prepared.features.names.length, 'feature')}.`);
  return { plain, prepared };
}

const ANALYSES = ['driftreport', 'featureeval'] as const;

function checkAnalysesAsked(settings: ReplaySettings, analyses?: Analyses): void {
  const asked = ANALYSES.find((name) => settings[name] !== false);
  if (!asked || (analyses && settings.returnedsets === true)) return;
  const message = analyses
    ? `${asked} needs reports to be returned. Leave out returnedsets.`
    : `${asked} is not part of mungetree/runtime. Import postmunge from 'mungetree'.`;
  throw new MungeError('INVALID_OPTION', message);
}

/** The rows are still encoded, as in Python. */
function withholdAnalyses(settings: ReplaySettings, { warn }: Journal): void {
  for (const name of ANALYSES.filter((each) => settings[each] !== false)) {
    warn({ code: 'UNUSED_OPTION', message: `${name} is left out, since it would show what privacyEncode hides.` });
    settings[name] = false;
  }
}

export function presentReplayed(
  prepared: PreparedRows,
  dict: PostprocessDict,
  form: OutputForm,
  warnings: Warning[],
  presenter: Presenter,
): Replayed<unknown, unknown> {
  const [test, testId, testLabels] = presentPrepared(prepared, dict, form, presenter);
  return { test, testId, testLabels, reports: { warnings, finalColumnsTest: [...prepared.features.names] } };
}

export function replay(
  dict: PostprocessDict,
  table: TableInput,
  options: unknown,
  presenter: Presenter,
  analyses?: Analyses,
): unknown {
  const settings = { ...DEFAULTS, ...checkSettings(REPLAY_SETTINGS, options, 'option') };
  const invertsLabels = settings.inversion === 'labels' || settings.inversion === 'denselabels';
  const loaded = loadDict(dict, settings, invertsLabels ? 'labels' : 'all');
  const journal = openJournal(settings);
  const form = formOf(settings);
  const { floatprecision } = loaded.dict;
  if (settings.inversion !== false) {
    const result = inverted(loaded, table, settings, journal);
    return { ...result, recovered: presenter(result.recovered, form, floatprecision, true) };
  }
  checkAnalysesAsked(settings, analyses);
  if (loaded.dict.privacyEncode) withholdAnalyses(settings, journal);
  const { returnedsets, driftreport } = settings;
  const arrival = receive(loaded, table, settings.testIdColumn, journal.warn);
  const rows = driftreport === 'report_effic' ? undefined : encoded(loaded, arrival, settings, journal);
  const prepared = rows && driftreport !== 'report_full' ? rows.prepared : NOTHING_PREPARED;
  if (returnedsets === true) {
    const result = presentReplayed(prepared, loaded.dict, form, journal.warnings, presenter);
    const derived = driftreport === 'efficient' ? undefined : rows?.plain;
    if (driftreport) Object.assign(result.reports, analyses?.reportDrift(loaded, arrival.frame, derived, journal));
    if (settings.featureeval) {
      Object.assign(result.reports, analyses?.evaluateFeatures(loaded, arrival.frame, settings.randomseed, journal));
    }
    return result;
  }
  const { features, ids, labels } = withCatType(prepared, loaded.dict);
  const asks = (part: string): boolean => returnedsets !== false && returnedsets.includes(part);
  const joined = joinOutputs([features, ...(asks('ID') ? [ids] : []), ...(asks('labels') ? [labels] : [])]);
  return presenter(joined, form, floatprecision, false);
}
