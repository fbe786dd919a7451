import type { Command } from 'commander';
import type { Metrics } from '../../contract/evaluation-format.ts';
import type { CrossValidated } from '../../fit/cross-validation/cross-validate.ts';
import { printable } from '../../tools/explain/printable.ts';
import { heldOutRows, scoreTable } from '../../tools/explain/scores.ts';
import { wholeNumber } from '../input.ts';
import { addModelFlags, type ModelFlags, readLesson } from '../model-flags.ts';
import { checkPaths, print } from '../output.ts';
import type { Reporter } from '../reporter.ts';

interface EvaluateFlags extends ModelFlags {
  folds?: number;
  json?: boolean;
}

function asText({ metrics, constant, folds }: CrossValidated, seed: number): string {
  const rows = folds.reduce((sum, fold) => sum + fold.rows.length, 0);
  const table = scoreTable([
    ['Model', metrics],
    ['Constant guess', constant],
    ...folds.map((fold, at): [string, Metrics] => [`Fold ${at + 1}`, fold.metrics]),
  ]);
  return [`Scores on ${heldOutRows({ rows, folds: folds.length })}, with seed ${seed}:`, ...table].join('\n');
}

const asJson = ({ metrics, constant, folds, warnings }: CrossValidated, seed: number): string =>
  printable(JSON.stringify({ metrics, constant, seed, warnings, folds }));

async function evaluate(path: string, flags: EvaluateFlags, reporter: Reporter): Promise<void> {
  checkPaths([path, flags.config], []);
  const { frame, options } = await readLesson(path, flags, reporter);
  // Imported here, so that the other commands start without the learners and arquero.
  const { crossValidate } = await import('../../fit/cross-validation/cross-validate.ts');
  const result = crossValidate(frame, { ...options, folds: flags.folds });
  result.warnings.forEach(reporter.warn);
  reporter.clearProgress();
  await print(`${(flags.json ? asJson : asText)(result, options.randomseed)}\n`);
}

export function addEvaluate(program: Command, reporter: Reporter): void {
  const command = program
    .command('evaluate')
    .description('score what train would make, by cross-validation')
    .argument('<data>', 'the table with its labels, or - for standard input')
    .option('--folds <n>', 'the number of folds (default: 5)', wholeNumber(2))
    .option('--json', "print the scores as JSON, with each fold's rows")
    .action((path, flags) => evaluate(path, flags, reporter));
  addModelFlags(command);
}
