import type { Command } from 'commander';
import { addConventionFlags, type ConventionFlags, stoppingAtDoubt } from '../conventions.ts';
import { encodeRows } from '../encode-rows.ts';
import { addInputFlags, type InputFlags, readOptionsOf, wholeNumber } from '../input.ts';
import { type KeyFlags, keyOption, readModel } from '../model-file.ts';
import { newRows } from '../new-rows.ts';
import { addOutputFlags, checkOutput, checkPaths, type OutputFlags, outOption } from '../output.ts';
import { pluginOption } from '../plugin.ts';
import type { Reporter } from '../reporter.ts';
import { writeEncoded } from '../write-encoded.ts';

interface ApplyFlags extends InputFlags, OutputFlags, ConventionFlags, KeyFlags {
  seed?: number;
  traindata?: boolean;
}

async function apply(model: string, data: string, flags: ApplyFlags, reporter: Reporter): Promise<void> {
  checkPaths([model, data], [flags.out]);
  checkOutput(flags);
  const dict = await readModel(model, flags);
  const frames = newRows(data, dict, readOptionsOf(flags, reporter, 'encoding'));
  const options = { strict: flags.strict, randomseed: flags.seed, traindata: flags.traindata };
  await writeEncoded(encodeRows(dict, frames, options, stoppingAtDoubt(reporter.warn)), dict, flags, reporter);
}

export function addApply(program: Command, reporter: Reporter): void {
  const command = program
    .command('apply')
    .description('prepare new rows as the training rows were, streaming a file of any size')
    .argument('<model>', 'the file that fit saved')
    .argument('<data>', 'the new rows, or - for standard input')
    .addOption(outOption())
    .option('--traindata', 'give the rows the noise and smoothing of training rows')
    .option('--seed <n>', 'the seed of any noise', wholeNumber(0))
    .addOption(keyOption())
    .addOption(pluginOption())
    .action((model, data, flags) => apply(model, data, flags, reporter));
  addOutputFlags(addInputFlags(addConventionFlags(command)));
}
