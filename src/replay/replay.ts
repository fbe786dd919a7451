// `postmunge` up to the point where its sheets take the form that was asked for.
import { cellsOf } from '../columns/column.ts';
import type { PostprocessDict } from '../dict/format.ts';
import { type LoadedDict, loadDict } from '../dict/load.ts';
import { MungeError, plural } from '../errors.ts';
import type { Importance } from '../importance/format.ts';
import { invert } from '../invert/invert-set.ts';
import { type Journal, openJournal } from '../journal.ts';
import { checkSettings, defaultsOf } from '../kernel/settings.ts';
import { type Inversion, REPLAY_SETTINGS, type ReplaySettings } from '../options/replay-options.ts';
import { rowRange } from '../random.ts';
import { arrange, augment } from '../sets/arrange.ts';
import { formOf, presentSets, type Sets, withCatType } from '../sets/sets.ts';
import type { TableInput } from '../table/input.ts';
import type { OutputForm } from '../table/output.ts';
import type { Presenter } from '../table/plain-output.ts';
import { joinSheets, type Sheet } from '../table/sheet.ts';
import { ignoreWarning, type Warning } from '../warnings.ts';
import { receive, replayRows, runOn } from './replay-rows.ts';

export interface Reports extends Partial<Importance> {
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

function encoded(loaded: LoadedDict, table: TableInput, settings: ReplaySettings, { warn, info }: Journal): Sets {
  const arrival = receive(loaded, table, settings.testIdColumn);
  const rows = rowRange(0, arrival.frame.rowCount);
  const run = runOn(arrival.frame, settings, 'test');
  const all = augment(replayRows(loaded, arrival, rows, run, warn), settings.noiseAugment, (copy, noise) => {
    const forCopy = runOn(arrival.frame, settings, 'copy', copy);
    return replayRows(loaded, arrival, rows, { ...forCopy, noise: noise && run.noise }, ignoreWarning);
  });
  const sets = arrange(all, {
    dropsRepeats: settings.duplRows,
    levelBy: settings.trainLabelFreqLevel ? loaded.labels.plan : undefined,
    shuffle: settings.shuffletrain ? run.random('shuffle') : undefined,
    warn,
  });
  info(`Encoded ${plural(sets.ids.rowCount, 'row')} as ${plural(sets.features.names.length, 'feature')}.`);
  return sets;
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

export function replay(dict: PostprocessDict, table: TableInput, options: unknown, presenter: Presenter): unknown {
  const settings = { ...DEFAULTS, ...checkSettings(REPLAY_SETTINGS, options, 'option') };
  const loaded = loadDict(dict, settings);
  const journal = openJournal(settings);
  const form = formOf(settings);
  const { floatprecision } = loaded.dict;
  if (settings.inversion !== false) {
    const result = inverted(loaded, table, settings, journal);
    return { ...result, recovered: presenter(result.recovered, form, floatprecision, true) };
  }
  const sets = encoded(loaded, table, settings, journal);
  const { returnedsets } = settings;
  if (returnedsets === true) return presentReplayed(sets, loaded.dict, form, journal.warnings, presenter);
  const { features, ids, labels } = withCatType(sets, loaded.dict);
  const asks = (part: string): boolean => returnedsets !== false && returnedsets.includes(part);
  const joined = joinSheets([features, ...(asks('ID') ? [ids] : []), ...(asks('labels') ? [labels] : [])]);
  return presenter(joined, form, floatprecision, false);
}
