import type { Command } from 'commander';
import { plural } from '../../base/errors.ts';
import { writeDict } from '../../io/dict-file.ts';
import { openDict } from '../../serve/load/load-dict.ts';
import { evaluationLines } from '../../tools/explain/scores.ts';
import { cleaningUp } from '../interrupt.ts';
import { type KeyFlags, keyOption, readKey } from '../model-file.ts';
import { addModelFlags, type ModelFlags, readLesson } from '../model-flags.ts';
import { checkPaths } from '../output.ts';
import type { Reporter } from '../reporter.ts';

interface TrainFlags extends ModelFlags, KeyFlags {
  model: string;
}

async function train(path: string, flags: TrainFlags, reporter: Reporter): Promise<void> {
  const { model } = flags;
  checkPaths([path, flags.config, flags.keyFile, ...(flags.plugin ?? [])], [model]);
  const encryptKey = await readKey(flags);
  const { frame, options } = await readLesson(path, flags, reporter, { encryptKey });
  // Imported here, so that the other commands start without the learners and arquero.
  const { trainModel } = await import('../../fit/final-model/train-model.ts');
  const saved = trainModel(frame, options);
  await cleaningUp(() => writeDict(model, saved));
  const dict = openDict(saved, encryptKey);
  dict.warnings.forEach(reporter.warn);
  const place = model === '-' ? '' : ` Saved the model as ${model}.`;
  reporter.say(`Trained on ${plural(dict.trainRowCount, 'row')} with seed ${dict.randomseed}.${place}`);
  for (const line of evaluationLines(dict.finalModel?.evaluation)) reporter.say(line);
}

export function addTrain(program: Command, reporter: Reporter): void {
  const command = program
    .command('train')
    .description('train a model of a label on a raw table, and show its held-out score')
    .argument('<train>', 'the training table, or - for standard input')
    .requiredOption('-m, --model <file>', 'where to save the model, as JSON')
    .addOption(keyOption())
    .action((path, flags) => train(path, flags, reporter));
  addModelFlags(command);
}
