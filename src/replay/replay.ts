// `postmunge` up to the point where its sheets take the form that was asked for.

import { cellsOf } from '../columns/column.ts';
import type { PostprocessDict } from '../dict/format.ts';
import { type LoadedDict, loadDict } from '../dict/load.ts';
import type { DriftReports, reportDrift } from '../drift/drift-report.ts';
import { MungeError, plural } from '../errors.ts';
import type { evaluateFeatures } from '../importance/evaluate.ts';
import type { Importance } from '../importance/format.ts';
import { invert } from '../invert/invert-set.ts';
import { type Journal, openJournal } from '../journal.ts';
import { checkSettings, defaultsOf } from '../kernel/settings.ts';
import { type Inversion, REPLAY_SETTINGS, type ReplaySettings } from '../options/replay-options.ts';
import { Entropy } from '../privacy/entropy.ts';
import { rowRange } from '../random.ts';
import { arrange, augment } from '../sets/arrange.ts';
import { formOf, NO_SETS, presentSets, type Sets, withCatType } from '../sets/sets.ts';
import type { TableInput } from '../table/input.ts';
import type { OutputForm } from '../table/output.ts';
import type { Presenter } from '../table/plain-output.ts';
import { joinSheets, type Sheet } from '../table/sheet.ts';
import { ignoreWarning, type Warning } from '../warnings.ts';
import { type Arrival, receive, replayRows, runOn } from './replay-rows.ts';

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
  reportDrift: typeof reportDrift;
  evaluateFeatures: typeof evaluateFeatures;
}

const DEFAULTS = defaultsOf(REPLAY_SETTINGS);

/** These only bear on encoding, so an inversion would have to ignore them. */
const FORWARD_ONLY = [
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

function inverted(loaded: LoadedDict, table: TableInput, settings: ReplaySettings, journal: Journal): Inverted<Sheet> {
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
): { plain: Sets; sets: Sets } {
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
  const sets = arrange(all, {
    dropsRepeats: settings.duplRows,
    levelBy: settings.trainLabelFreqLevel ? loaded.labels.plan : undefined,
    shuffle: shuffles ? runOn(arrival.frame, settings, 'test').random('shuffle') : undefined,
    warn,
  });
  info(`Encoded ${plural(sets.ids.rowCount, 'row')} as ${plural(sets.features.names.length, 'feature')}.`);
  return { plain, sets };
}

function checkAnalysesAsked(settings: ReplaySettings, analyses?: Analyses): void {
  const asked = (['driftreport', 'featureeval'] as const).find((name) => settings[name] !== false);
  if (!asked || (analyses && settings.returnedsets === true)) return;
  const message = analyses
    ? `${asked} needs reports to be returned. Leave out returnedsets.`
    : `${asked} is not part of mungetree/runtime. Import postmunge from 'mungetree'.`;
  throw new MungeError('INVALID_OPTION', message);
}

export function presentReplayed(
  sets: Sets,
  dict: PostprocessDict,
  form: OutputForm,
  warnings: Warning[],
  presenter: Presenter,
): Replayed<unknown, unknown> {
  const [test, testId, testLabels] = presentSets(sets, dict, form, presenter);
  return { test, testId, testLabels, reports: { warnings, finalColumnsTest: [...sets.features.names] } };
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
  const { returnedsets, driftreport } = settings;
  const arrival = receive(loaded, table, settings.testIdColumn);
  const rows = driftreport === 'report_effic' ? undefined : encoded(loaded, arrival, settings, journal);
  const sets = rows && driftreport !== 'report_full' ? rows.sets : NO_SETS;
  if (returnedsets === true) {
    const result = presentReplayed(sets, loaded.dict, form, journal.warnings, presenter);
    const derived = driftreport === 'efficient' ? undefined : rows?.plain;
    if (driftreport) Object.assign(result.reports, analyses?.reportDrift(loaded, arrival.frame, derived, journal));
    if (settings.featureeval) {
      Object.assign(result.reports, analyses?.evaluateFeatures(loaded, arrival.frame, settings.randomseed, journal));
    }
    return result;
  }
  const { features, ids, labels } = withCatType(sets, loaded.dict);
  const asks = (part: string): boolean => returnedsets !== false && returnedsets.includes(part);
  const joined = joinSheets([features, ...(asks('ID') ? [ids] : []), ...(asks('labels') ? [labels] : [])]);
  return presenter(joined, form, floatprecision, false);
}
