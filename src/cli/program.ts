import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { type ErrorCode, MungeError } from '../base/errors.ts';
import { printable } from '../tools/explain/printable.ts';
import { Reporter } from './reporter.ts';

/** Each gives the function that adds one command, in the order that --help lists them. */
const COMMANDS: Record<string, () => Promise<(program: Command, reporter: Reporter) => void>> = {
  fit: async () => (await import('./commands/fit.ts')).addFit,
  apply: async () => (await import('./commands/apply.ts')).addApply,
  invert: async () => (await import('./commands/invert.ts')).addInvert,
  train: async () => (await import('./commands/train.ts')).addTrain,
  evaluate: async () => (await import('./commands/evaluate.ts')).addEvaluate,
  predict: async () => (await import('./commands/predict.ts')).addPredict,
  serve: async () => (await import('./commands/serve.ts')).addServe,
  export: async () => (await import('./commands/export.ts')).addExport,
  report: async () => (await import('./commands/report.ts')).addReport,
  explain: async () => (await import('./commands/explain.ts')).addExplain,
  categories: async () => (await import('./commands/categories.ts')).addCategories,
  convert: async () => (await import('./commands/convert.ts')).addConvert,
  clean: async () => (await import('./commands/clean.ts')).addClean,
};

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
  // Loading every command would take longer than many a run.
  const needed = Object.hasOwn(COMMANDS, args[0]) ? [COMMANDS[args[0]]] : Object.values(COMMANDS);
  for (const add of await Promise.all(needed.map((load) => load()))) add(program, reporter);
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
