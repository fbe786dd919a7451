import type { Command } from 'commander';
import { MungeError, plural } from '../../base/errors.ts';
import { freshSeed } from '../../base/random.ts';
import { checkSettings } from '../../base/settings.ts';
import type { AutomungeResult } from '../../fit/automunge.ts';
import { FIT_SETTINGS, type FitSettings } from '../../fit/options/fit-options.ts';
import { writeDict } from '../../io/dict-file.ts';
import { openDict } from '../../serve/load/load-dict.ts';
import { readConfig } from '../config.ts';
import { addConventionFlags, type ConventionFlags, conventionsOf } from '../conventions.ts';
import { fittedTables, streamedTables } from '../fit-output.ts';
import { addInputFlags, collected, type InputFlags, readOptionsOf, wholeNumber } from '../input.ts';
import { cleaningUp } from '../interrupt.ts';
import { type KeyFlags, keyOption, readKey } from '../model-file.ts';
import { addOutputFlags, checkOutput, checkPaths, type OutputFlags, outOption, writeOutput } from '../output.ts';
import type { Reporter } from '../reporter.ts';
import { encodedSchema } from '../schema.ts';
import { checkTrainable, withFinalModel } from '../train-model.ts';
import { readTrainingRows, SAMPLE_ROWS, type TrainingRows } from '../training-rows.ts';

interface FitFlags extends InputFlags, ConventionFlags, KeyFlags, Omit<OutputFlags, 'out'> {
  label?: string[];
  id?: string[];
  config?: string;
  preset?: string;
  seed?: number;
  model?: string;
  trainModel?: boolean;
  out?: string | false;
  valOut?: string;
  sampleRows?: number;
  timeZone?: string;
}

type FitOptions = Partial<FitSettings> & { randomseed: number };

/** Options that make sense only in a program, with what to do in their place. */
const LIBRARY_ONLY = {
  dfTest: 'Run apply on the test file.',
  testIdColumn: 'Run apply on the test file.',
  output: 'The extension of --out chooses the format.',
  pandasoutput: 'The extension of --out chooses the format.',
  logger: 'Set printstatus.',
  encryptKey: 'Pass --key-file.',
} as const;

/** Options that add, drop or move training rows, which takes all of them in memory. */
const ROW_OPTIONS = ['valpercent', 'shuffletrain', 'duplRows', 'trainLabelFreqLevel', 'noiseAugment'] as const;

const LEARN_FROM_LABEL = ['targetMean', 'ngramTarget'];

const usage = (message: string): MungeError => new MungeError('INVALID_OPTION', message);

/** The configuration, with the flags laid over it. */
async function optionsOf(flags: FitFlags): Promise<FitOptions> {
  const config = checkSettings(
    FIT_SETTINGS,
    flags.config ? await readConfig(flags.config) : {},
    'option',
    flags.config,
  );
  for (const [name, remedy] of Object.entries(LIBRARY_ONLY)) {
    if (name in config) throw usage(`${name} has no meaning on the command line. ${remedy}`);
  }
  const given = {
    labelsColumn: flags.label?.length === 1 ? flags.label[0] : flags.label,
    trainIdColumn: flags.id,
    preset: flags.preset,
    randomseed: flags.seed,
    ...conventionsOf(flags),
    encryptKey: await readKey(flags),
    timeZone: flags.timeZone,
    strict: flags.strict,
  };
  const options = { ...config, ...checkSettings(FIT_SETTINGS, given, 'option') };
  if (flags.valOut && !options.valpercent) throw usage('--val-out needs valpercent in the configuration.');
  return { ...options, randomseed: typeof options.randomseed === 'number' ? options.randomseed : freshSeed() };
}

async function fitRows(rows: TrainingRows, options: FitOptions, reporter: Reporter): Promise<AutomungeResult<'sheet'>> {
  // Imported here, so that the other commands start without the learners and arquero.
  const { automunge } = await import('../../fit/automunge.ts');
  return automunge(rows.frame, {
    // Shuffling also decides which rows are held out. Otherwise it would only have to be undone.
    shuffletrain: Boolean(options.valpercent),
    ...options,
    output: 'sheet',
    onProgress: ({ stage, done, total }) => reporter.progress(stage, done / Math.max(total, 1)),
  });
}

async function fit(train: string, flags: FitFlags, reporter: Reporter): Promise<void> {
  // With a model to save, a table on the terminal would only bury the messages.
  const { out = flags.model && (flags.model === '-' || process.stdout.isTTY) ? false : '-', valOut } = flags;
  checkPaths([train, flags.config], [flags.model, out || undefined, valOut]);
  for (const path of [out, valOut]) if (path) checkOutput({ ...flags, out: path });
  const options = await optionsOf(flags);
  if (options.featureselection === 'report' && (out || valOut)) {
    throw usage('featureselection: report prepares no rows. Pass --no-out and --model, and then run explain.');
  }
  if (flags.trainModel) checkTrainable(flags.model, options);
  const { randomseed: seed, timeZone, strict } = options;
  // Where the comma is the decimal mark, 1.204 must not be taken for a plain number.
  const reading = {
    ...readOptionsOf(flags, reporter),
    timeZone,
    strict,
    ...(options.decimalMark === ',' && { keepText: true }),
  };
  const rows = await readTrainingRows(train, reading, { sampleRows: flags.sampleRows, seed });
  try {
    const isSample = rows.frame.rowCount < rows.totalRows;
    if (isSample) {
      const needsAll = ROW_OPTIONS.find((name) => options[name]);
      if (needsAll && (out || valOut)) {
        throw usage(
          `${needsAll} needs every row in memory. Pass --sample-rows ${rows.totalRows} or --no-out, or leave it out.`,
        );
      }
      reporter.say(
        `Fitting on a random sample of ${rows.frame.rowCount} of the ${rows.totalRows} rows, with seed ${seed}. --sample-rows sets its size.`,
      );
    }
    const result = await fitRows(rows, options, reporter);
    if (flags.trainModel) result.postprocessDict = await withFinalModel(result, options, reporter);
    const dict = openDict(result.postprocessDict, options.encryptKey as string | undefined);
    dict.warnings.forEach(reporter.warn);
    const steps = dict.features.sources.flatMap((source) => source.steps);
    if (isSample && out && steps.some(({ kernel }) => LEARN_FROM_LABEL.includes(kernel))) {
      const message = `The sampled rows are written with target encodings that saw their own labels. Pass --sample-rows ${rows.totalRows} to have them out of fold.`;
      reporter.warn({ code: 'IN_FOLD_ENCODING', message, count: rows.frame.rowCount });
    }
    const { model } = flags;
    const write = (path: string, set: 'train' | 'val'): Promise<void> => {
      const tables = isSample
        ? streamedTables(rows, dict, reporter.warn)
        : fittedTables(result, set, Boolean(options.shuffletrain) || dict.privacyEncode === 'private');
      return writeOutput(tables, { ...flags, out: path }, reporter, encodedSchema(dict));
    };
    if (model) await cleaningUp(() => writeDict(model, result.postprocessDict));
    if (out) await write(out, 'train');
    if (valOut) await write(valOut, 'val');
    if (out && !valOut && result.valId.rowCount > 0) {
      reporter.say(
        `${plural(result.valId.rowCount, 'validation row')} held out and not written. --val-out names a file for them.`,
      );
    }
    if (process.stderr.isTTY) {
      const saved = model ? `Saved the model as ${model}.` : 'Pass --model to keep the model.';
      reporter.say(
        `Fitted ${plural(dict.finalColumnsTrain.length, 'feature')} on ${plural(dict.trainRowCount, 'row')}. ${saved}`,
      );
    }
  } finally {
    await rows.close();
  }
}

export function addFit(program: Command, reporter: Reporter): void {
  const command = program
    .command('fit')
    .description('learn how to prepare a table, and prepare it')
    .argument('<train>', 'the training table, or - for standard input')
    .option('-l, --label <column>', 'a label column; may be repeated', collected)
    .option('--id <column>', 'a column to carry through unencoded; may be repeated', collected)
    .option('-c, --config <file>', 'a YAML file of automunge options')
    .option('--preset <name>', 'adaptive: choose categories for the best model, not as Automunge does')
    .option('--seed <n>', 'the seed of everything random (default: drawn afresh)', wholeNumber(0))
    .option('-m, --model <file>', 'where to save what was learned, as JSON')
    .option('--train-model', 'also train a model of the labels, for predict')
    .addOption(outOption())
    .option('--no-out', 'write no table')
    .option('--val-out <file>', 'where the rows held out by valpercent go')
    .option('--sample-rows <n>', `the most rows to fit on (default: ${SAMPLE_ROWS}, fewer if wide)`, wholeNumber(1))
    .addOption(keyOption())
    .option('--time-zone <zone>', 'the zone of times that state none (default: UTC)')
    .action((train, flags) => fit(train, flags, reporter));
  addOutputFlags(addInputFlags(addConventionFlags(command)));
}
