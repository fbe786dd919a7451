import type { Command } from 'commander';
import { MungeError } from '../../base/errors.ts';
import { collectWarnings, type Warn } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { frameOf, joinOutputs, type OutputTable, outputTableOf } from '../../data/table/output-table.ts';
import { recoverLabels } from '../../serve/invert/invert-labels.ts';
import { loadDict } from '../../serve/load/load-dict.ts';
import { neededColumns } from '../../serve/replay/intake.ts';
import { addConventionFlags, type ConventionFlags, stoppingAtDoubt } from '../conventions.ts';
import { encodeRows } from '../encode-rows.ts';
import { addInputFlags, type InputFlags, readOptionsOf } from '../input.ts';
import { type KeyFlags, keyOption, readModel } from '../model-file.ts';
import { newRows } from '../new-rows.ts';
import { addOutputFlags, checkOutput, checkPaths, type OutputFlags, outOption, writeOutput } from '../output.ts';
import type { Reporter } from '../reporter.ts';
import { recoveredSchema } from '../schema.ts';

interface PredictFlags extends InputFlags, OutputFlags, ConventionFlags, KeyFlags {}

function columnsOf({ names, arrays, rowCount }: OutputTable, wanted: readonly string[]): OutputTable {
  const kept = wanted.filter((name) => names.includes(name));
  return { names: kept, arrays: kept.map((name) => arrays[names.indexOf(name)]), rowCount };
}

/** Labels in the file would be passed on in place of predictions. */
async function* unlabelled(frames: AsyncIterable<Frame>, labels: readonly string[]): AsyncGenerator<Frame> {
  for await (const frame of frames) yield frame.select(frame.names.filter((name) => !labels.includes(name)));
}

async function* predictRows(
  dict: PostprocessDict,
  frames: AsyncIterable<Frame>,
  warn: Warn,
): AsyncGenerator<OutputTable> {
  const loaded = loadDict(dict);
  const rows = unlabelled(frames, neededColumns(loaded.labels));
  for await (const table of encodeRows(dict, rows, { traindata: 'test_no_noise' }, warn)) {
    const labels = recoverLabels(loaded, frameOf(columnsOf(table, dict.finalColumnsLabels)), warn);
    yield joinOutputs([columnsOf(table, dict.idColumns), outputTableOf(labels)]);
  }
}

async function predict(model: string, data: string, flags: PredictFlags, reporter: Reporter): Promise<void> {
  checkPaths([model, data], [flags.out]);
  checkOutput(flags);
  const dict = await readModel(model, flags);
  if (!dict.finalModel) {
    throw new MungeError('INVALID_DICT', `${model} holds no model of the labels. Fit again with --train-model.`);
  }
  const frames = newRows(data, dict, readOptionsOf(flags, reporter, 'predicting'));
  const warn = flags.strict ? collectWarnings(true).warn : reporter.warn;
  await writeOutput(predictRows(dict, frames, stoppingAtDoubt(warn)), flags, reporter, recoveredSchema(dict));
}

export function addPredict(program: Command, reporter: Reporter): void {
  const command = program
    .command('predict')
    .description('predict the labels of new rows, streaming a file of any size')
    .argument('<model>', 'the file that fit --train-model saved')
    .argument('<data>', 'the new rows, or - for standard input')
    .addOption(outOption())
    .addOption(keyOption())
    .action((model, data, flags) => predict(model, data, flags, reporter));
  addOutputFlags(addInputFlags(addConventionFlags(command)));
}
