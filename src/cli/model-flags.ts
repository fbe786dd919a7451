// What `train` and `evaluate` share: their flags, and the reading of the table.
import type { Command } from 'commander';
import { MungeError } from '../base/errors.ts';
import type { Frame } from '../data/columns/frame.ts';
import { addFitFlags, type FitFlags, type FitOptions, fitOptionsOf, trainingReadOptions } from './fit-flags.ts';
import type { Reporter } from './reporter.ts';
import { readTrainingRows, sampleNote, sampleOption } from './training-rows.ts';

export interface ModelFlags extends FitFlags {
  group?: string;
  time?: string;
  stratify?: boolean;
  sampleRows?: number;
}

export function addModelFlags(command: Command): Command {
  command
    .option('--group <column>', 'a column of groups, such as patients, each of which is held out whole')
    .option('--time <column>', 'a column of dates or numbers; held-out rows are later than the training rows')
    .option('--stratify', 'give each fold its share of the labels (default: for classes)')
    .option('--no-stratify', 'split without regard to the labels')
    .addOption(sampleOption());
  return addFitFlags(command);
}

/** The rows to learn from, and the options for learning. `own` holds the options that a command's own flags give. */
export async function readLesson(
  path: string,
  flags: ModelFlags,
  reporter: Reporter,
  own: Record<string, unknown> = {},
): Promise<{ frame: Frame; options: FitOptions }> {
  const { group: groupColumn, time: timeColumn, stratify, sampleRows } = flags;
  const options = await fitOptionsOf(flags, { groupColumn, timeColumn, stratify, ...own });
  if (options.labelsColumn === undefined || options.labelsColumn === false) {
    throw new MungeError('INVALID_OPTION', 'A model needs a label to predict. Pass --label.');
  }
  // Imported here, so that the other commands start without the learners and arquero.
  const { readTrainOptions } = await import('../fit/final-model/train-model.ts');
  const sampling = { sampleRows, fitOptions: options, settingsOf: readTrainOptions };
  const rows = await readTrainingRows(path, trainingReadOptions(flags, options, reporter), sampling);
  await rows.close();
  if (rows.frame.rowCount < rows.totalRows) reporter.say(sampleNote(rows, options.randomseed));
  return { frame: rows.frame, options: { ...rows.fitOptions, onProgress: reporter.onProgress } };
}
