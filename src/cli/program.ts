import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { type ErrorCode, MungeError } from '../base/errors.ts';
import { printable } from '../tools/explain/printable.ts';
import { addApply } from './commands/apply.ts';
import { addCategories } from './commands/categories.ts';
import { addClean } from './commands/clean.ts';
import { addConvert } from './commands/convert.ts';
import { addEvaluate } from './commands/evaluate.ts';
import { addExplain } from './commands/explain.ts';
import { addFit } from './commands/fit.ts';
import { addInvert } from './commands/invert.ts';
import { addPredict } from './commands/predict.ts';
import { addReport } from './commands/report.ts';
import { addServe } from './commands/serve.ts';
import { addTrain } from './commands/train.ts';
import { Reporter } from './reporter.ts';

/** Each adds one command, in the order that --help lists them. */
const COMMANDS: ((program: Command, reporter: Reporter) => void)[] = [
  addFit,
  addApply,
  addInvert,
  addTrain,
  addEvaluate,
  addPredict,
  addServe,
  addReport,
  addExplain,
  addCategories,
  addConvert,
  addClean,
];

const BAD_DATA = 1;
const BAD_USAGE = 2;

/** The faults that lie in the command line or the configuration, rather than in the data. */
const USAGE_CODES: readonly ErrorCode[] = [
  'UNKNOWN_OPTION',
  'UNKNOWN_PARAMETER',
  'UNKNOWN_CATEGORY',
  'UNKNOWN_COLUMN',
  'INVALID_OPTION',
  'INVALID_PARAMETER',
  'INVALID_TREE',
];

const EXAMPLES = `
Examples:
  mungetree fit train.csv --label Species --model model.json --out train.parquet
  mungetree apply model.json new.xlsx --out new.npy
  mungetree invert model.json predictions.csv
  mungetree train train.csv --label Species --model model.json
  mungetree predict model.json new.csv --probabilities
  mungetree serve model.json

Exit status: 0 on success, 1 for bad data, 2 for bad usage.`;

/** Runs a command line, and returns its exit status. */
export async function run(args: readonly string[]): Promise<number> {
  const reporter = new Reporter();
  const program = new Command('mungetree')
    .description('Turns a raw table into model-ready numbers, and replays that on new rows.')
    .version(createRequire(import.meta.url)('mungetree/package.json').version)
    .addHelpText('after', EXAMPLES)
    .showHelpAfterError('Add --help for the usage.')
    .configureOutput({ outputError: (text, write) => write(printable(text, '\n')) })
    .exitOverride();
  for (const add of COMMANDS) add(program, reporter);
  try {
    await program.parseAsync(args, { from: 'user' }).finally(() => reporter.finish());
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE;
    if (!(error instanceof MungeError)) throw error;
    reporter.say(`error: ${error.message} [${error.code}]`);
    return USAGE_CODES.includes(error.code) ? BAD_USAGE : BAD_DATA;
  }
}
