// The flags of every command that fits a table.
import { type Command, Option } from 'commander';
import { MungeError } from '../base/errors.ts';
import { freshSeed } from '../base/random.ts';
import { checkSettings } from '../base/settings.ts';
import { listOf } from '../data/table/column-refs.ts';
import { FIT_SETTINGS, type FitSettings } from '../fit/options/fit-options.ts';
import type { ReadOptions } from '../io/options.ts';
import { readConfig } from './config.ts';
import { addConventionFlags, type ConventionFlags, conventionsOf } from './conventions.ts';
import { addInputFlags, collected, type InputFlags, readOptionsOf, wholeNumber } from './input.ts';
import { type PluginFlags, pluginOption, withPlugins } from './plugin.ts';
import type { Reporter } from './reporter.ts';

export interface FitFlags extends InputFlags, ConventionFlags, PluginFlags {
  label?: string[];
  id?: string[];
  ignore?: string[];
  task?: string;
  positiveLabel?: string;
  safeNames?: boolean;
  config?: string;
  preset?: string;
  seed?: number;
  timeZone?: string;
  firstYear?: number;
  mergeSpellings?: boolean;
}

export type FitOptions = Partial<FitSettings> & { randomseed: number };

/** Adds the flags for reading the table too. They have a heading, so add a command's own flags first. */
export function addFitFlags(command: Command): Command {
  command
    .option('-l, --label <column>', 'a label column; may be repeated', collected)
    .option('--id <column>', 'a column to carry through unencoded; may be repeated', collected)
    .option('--ignore <column>', 'a column to leave out; may be repeated', collected)
    .addOption(new Option('--task <kind>', 'what the label holds').choices(['classification', 'regression']))
    .option('--positive-label <class>', 'which of two classes is 1')
    .option('--safe-names', 'give outputs names that LightGBM and XGBoost accept')
    .option('-c, --config <file>', 'a YAML file of automunge options')
    .addOption(pluginOption())
    .option('--preset <name>', 'adaptive: choose categories for the best model, not as Automunge does')
    .option('--seed <n>', 'the seed of everything random (default: drawn afresh)', wholeNumber(0))
    .option('--first-year <year>', 'the first of the hundred years that two digits stand for', wholeNumber(1))
    .option('--merge-spellings', 'take levels that differ only in letter case for one')
    .option('--no-merge-spellings', 'keep every spelling of a level apart')
    .option('--time-zone <zone>', 'the zone of times that state none (default: UTC)');
  return addInputFlags(addConventionFlags(command));
}

/** Options that make sense only in a program, with what to do in their place. */
const LIBRARY_ONLY = {
  dfTest: 'Run apply on the test file.',
  testIdColumn: 'Run apply on the test file.',
  output: 'The extension of --out chooses the format.',
  pandasoutput: 'The extension of --out chooses the format.',
  logger: 'Set printstatus.',
  encryptKey: 'Pass --key-file.',
} as const;

/** The configuration, with the flags laid over it. `own` holds the options that a command's own flags give. */
export async function fitOptionsOf(flags: FitFlags, own: Record<string, unknown> = {}): Promise<FitOptions> {
  const written = flags.config ? await readConfig(flags.config) : {};
  const config = checkSettings(FIT_SETTINGS, written, 'option', flags.config);
  for (const [name, remedy] of Object.entries(LIBRARY_ONLY)) {
    if (name in config) throw new MungeError('INVALID_OPTION', `${name} has no meaning on the command line. ${remedy}`);
  }
  const { ignore, task, positiveLabel, safeNames, preset, timeZone, firstYear, mergeSpellings, strict } = flags;
  const given = {
    labelsColumn: flags.label?.length === 1 ? flags.label[0] : flags.label,
    trainIdColumn: flags.id,
    randomseed: flags.seed,
    threads: flags.threads,
    ...{ ignore, task, positiveLabel, safeNames, preset, timeZone, firstYear, mergeSpellings, strict },
    ...conventionsOf(flags),
    ...own,
  };
  const options = await withPlugins(flags, { ...config, ...checkSettings(FIT_SETTINGS, given, 'option') });
  return { ...options, randomseed: typeof options.randomseed === 'number' ? options.randomseed : freshSeed() };
}

/** How to read the table that is to be fitted. */
export const trainingReadOptions = (flags: FitFlags, options: FitOptions, reporter: Reporter): ReadOptions => ({
  ...readOptionsOf(flags, reporter),
  timeZone: options.timeZone,
  strict: options.strict,
  leaveUnread: (column) => listOf<unknown>(options.ignore).includes(column),
  // Where the comma is the decimal mark, 1.204 must not be taken for a plain number.
  ...(options.decimalMark === ',' && { keepText: true }),
});
