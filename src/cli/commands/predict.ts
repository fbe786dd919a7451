import { type Command, InvalidArgumentError } from 'commander';
import { MungeError } from '../../base/errors.ts';
import { collectWarnings } from '../../base/warnings.ts';
import { addConventionFlags, type ConventionFlags, stoppingAtDoubt } from '../conventions.ts';
import { addInputFlags, type InputFlags, readOptionsOf } from '../input.ts';
import { type KeyFlags, keyOption, readModel } from '../model-file.ts';
import { newRows } from '../new-rows.ts';
import { addOutputFlags, checkOutput, checkPaths, type OutputFlags, outOption, writeOutput } from '../output.ts';
import { pluginOption } from '../plugin.ts';
import { type Asked, predictRows } from '../predict-rows.ts';
import type { Reporter } from '../reporter.ts';
import { recoveredSchema } from '../schema.ts';

interface PredictFlags extends InputFlags, OutputFlags, ConventionFlags, KeyFlags, Asked {}

function share(text: string): number {
  if (Number(text) > 0 && Number(text) < 1) return Number(text);
  throw new InvalidArgumentError('It must be a share between 0 and 1, such as 0.9.');
}

async function predict(model: string, data: string, flags: PredictFlags, reporter: Reporter): Promise<void> {
  checkPaths([model, data], [flags.out]);
  checkOutput(flags);
  const dict = await readModel(model, flags);
  if (!dict.finalModel) {
    throw new MungeError(
      'INVALID_DICT',
      `${model} holds no model of the labels. Make one with train, or with fit --train-model.`,
    );
  }
  const frames = newRows(data, dict, readOptionsOf(flags, reporter, 'predicting'));
  const warn = flags.strict ? collectWarnings(true).warn : reporter.warn;
  await writeOutput(predictRows(dict, frames, flags, stoppingAtDoubt(warn)), flags, reporter, recoveredSchema(dict));
}

export function addPredict(program: Command, reporter: Reporter): void {
  const command = program
    .command('predict')
    .description('predict the labels of new rows, streaming a file of any size')
    .argument('<model>', 'the file that train saved')
    .argument('<data>', 'the new rows, or - for standard input')
    .option('--probabilities', 'add a column for each class, with its probability')
    .option('--interval <share>', 'add the columns lower and upper, between which this share of labels falls', share)
    .addOption(outOption())
    .addOption(keyOption())
    .addOption(pluginOption())
    .action((model, data, flags) => predict(model, data, flags, reporter));
  addOutputFlags(addInputFlags(addConventionFlags(command)));
}
