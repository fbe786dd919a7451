import type { Command } from 'commander';
import { MungeError, plural } from '../../base/errors.ts';
import type { AutomungeResult } from '../../fit/automunge.ts';
import { readFitOptions } from '../../fit/options/fit-options.ts';
import { writeDict } from '../../io/dict-file.ts';
import { openDict, rememberCode } from '../../serve/load/load-dict.ts';
import { addFitFlags, type FitFlags, type FitOptions, fitOptionsOf, trainingReadOptions } from '../fit-flags.ts';
import { fittedTables, streamedTables } from '../fit-output.ts';
import { cleaningUp } from '../interrupt.ts';
import { type KeyFlags, keyOption, readKey } from '../model-file.ts';
import { addOutputFlags, checkOutput, checkPaths, type OutputFlags, outOption } from '../output.ts';
import type { Reporter } from '../reporter.ts';
import { checkTrainable, withFinalModel } from '../train-model.ts';
import { readTrainingRows, sampleNote, sampleOption, type TrainingRows } from '../training-rows.ts';
import { writeEncoded } from '../write-encoded.ts';

interface Flags extends FitFlags, KeyFlags, Omit<OutputFlags, 'out'> {
  model?: string;
  trainModel?: boolean;
  out?: string | false;
  valOut?: string;
  sampleRows?: number;
}

/** Options that add, drop or move training rows, which takes all of them in memory. */
const ROW_OPTIONS = ['valpercent', 'shuffletrain', 'duplRows', 'trainLabelFreqLevel', 'noiseAugment'] as const;

const LEARN_FROM_LABEL = ['targetMean', 'ngramTarget'];

const usage = (message: string): MungeError => new MungeError('INVALID_OPTION', message);

async function fitRows(rows: TrainingRows, options: FitOptions, reporter: Reporter): Promise<AutomungeResult<'sheet'>> {
  // Imported here, so that the other commands start without the learners and arquero.
  const { automunge } = await import('../../fit/automunge.ts');
  return automunge(rows.frame, {
    // Shuffling also decides which rows are held out. Otherwise it would only have to be undone.
    shuffletrain: Boolean(options.valpercent),
    ...options,
    output: 'sheet',
    onProgress: reporter.onProgress,
  });
}

async function fit(train: string, flags: Flags, reporter: Reporter): Promise<void> {
  // With a model to save, a table on the terminal would only bury the messages.
  const { out = flags.model && (flags.model === '-' || process.stdout.isTTY) ? false : '-', valOut } = flags;
  checkPaths([train, flags.config, ...(flags.plugin ?? [])], [flags.model, out || undefined, valOut]);
  for (const path of [out, valOut]) if (path) checkOutput({ ...flags, out: path });
  const fitOptions = await fitOptionsOf(flags, { encryptKey: await readKey(flags) });
  if (valOut && !fitOptions.valpercent) throw usage('--val-out needs valpercent in the configuration.');
  if (fitOptions.featureselection === 'report' && (out || valOut)) {
    throw usage('featureselection: report prepares no rows. Pass --no-out and --model, and then run explain.');
  }
  if (flags.trainModel) checkTrainable(flags.model, fitOptions);
  const sampling = { sampleRows: flags.sampleRows, fitOptions, settingsOf: readFitOptions };
  const rows = await readTrainingRows(train, trainingReadOptions(flags, fitOptions, reporter), sampling);
  const options = rows.fitOptions;
  try {
    const isSample = rows.frame.rowCount < rows.totalRows;
    if (isSample) {
      const needsAll = ROW_OPTIONS.find((name) => options[name]);
      if (needsAll && (out || valOut)) {
        throw usage(
          `${needsAll} needs every row in memory. Pass --sample-rows ${rows.totalRows} or --no-out, or leave it out.`,
        );
      }
      reporter.say(sampleNote(rows, options.randomseed));
    }
    const result = await fitRows(rows, options, reporter);
    if (flags.trainModel) result.postprocessDict = await withFinalModel(result, options, reporter);
    const dict = openDict(result.postprocessDict, options.encryptKey as string | undefined);
    if (flags.plugin) rememberCode(dict, options);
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
      return writeEncoded(tables, dict, { ...flags, out: path }, reporter);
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
    .option('-m, --model <file>', 'where to save what was learned, as JSON')
    .option('--train-model', 'also train a model of the labels, for predict')
    .addOption(outOption())
    .option('--no-out', 'write no table')
    .option('--val-out <file>', 'where the rows held out by valpercent go')
    .addOption(sampleOption())
    .addOption(keyOption())
    .action((train, flags) => fit(train, flags, reporter));
  addOutputFlags(addFitFlags(command));
}
