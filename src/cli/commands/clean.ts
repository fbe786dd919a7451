import { type Command, Option } from 'commander';
import { GRANULARITIES } from '../../../library/cleaning/date-parts.ts';
import { plainNumber } from '../../data/columns/convert.ts';
import { writeDict } from '../../io/dict-file.ts';
import { readFrame } from '../../io/read.ts';
import { type CleanOptions, ENCODINGS, LEVEL_FILLS, NUMBER_FILLS, OUTLIER_METHODS } from '../../tools/clean/options.ts';
import { addConventionFlags, type ConventionFlags, conventionsOf } from '../conventions.ts';
import { addInputFlags, collected, type InputFlags, readOptionsOf, wholeNumber } from '../input.ts';
import { cleaningUp } from '../interrupt.ts';
import { addOutputFlags, checkOutput, checkPaths, type OutputFlags, writeOutput } from '../output.ts';
import type { Reporter } from '../reporter.ts';

const OFF = 'off';

/** The flag of each step, by the option that it sets. */
const STEP_FLAGS = {
  duplicates: ['--duplicates <method>', 'keep only the first of identical rows', ['auto']],
  missingNum: ['--missing-num <method>', 'what is done about gaps in numbers and dates', NUMBER_FILLS],
  missingCateg: ['--missing-categ <method>', 'what is done about gaps in levels', LEVEL_FILLS],
  outliers: ['--outliers <method>', 'what is done about outliers', OUTLIER_METHODS],
  extractDatetime: ['--extract-datetime <part>', 'the last date part to extract', ['auto', ...GRANULARITIES]],
  encodeCateg: ['--encode-categ <method>', 'how levels are encoded', ENCODINGS],
} as const;

type Step = keyof typeof STEP_FLAGS;

interface CleanFlags
  extends InputFlags,
    OutputFlags,
    ConventionFlags,
    Partial<Record<Step, string>>,
    Pick<CleanOptions, 'mode' | 'outlierParam' | 'timeZone'> {
  encodeColumn?: string[];
  logfile?: string;
  verbose?: boolean;
  model?: string;
  seed?: number;
}

function optionsOf(flags: CleanFlags): CleanOptions<'sheet'> {
  const { mode, outlierParam, logfile, strict, timeZone, encodeColumn, encodeCateg = 'auto' } = flags;
  const steps = (Object.keys(STEP_FLAGS) as Step[]).map((step) => [step, flags[step] !== OFF && flags[step]]);
  return {
    ...Object.fromEntries(steps),
    ...(encodeColumn && { encodeCateg: [encodeCateg, encodeColumn] }),
    ...{ mode, outlierParam, logfile, strict, timeZone },
    ...conventionsOf(flags),
    randomseed: flags.seed,
    output: 'sheet',
  };
}

async function clean(source: string, flags: CleanFlags, reporter: Reporter): Promise<void> {
  const { out, model, logfile, timeZone, decimalMark } = flags;
  checkPaths([source], [out, model, logfile]);
  checkOutput(flags);
  // Where the comma is the decimal mark, 1.204 must not be taken for a plain number.
  const reading = { ...readOptionsOf(flags, reporter), timeZone, ...(decimalMark === ',' && { keepText: true }) };
  const frame = await readFrame(source, reading);
  // Imported here, so that the other commands start without the learners and arquero.
  const { autoClean } = await import('../../tools/clean/auto-clean.ts');
  const { output, log, postprocessDict } = autoClean(frame, optionsOf(flags));
  if (flags.verbose) for (const line of log) reporter.say(line);
  else postprocessDict.warnings.forEach(reporter.warn);
  if (model) await cleaningUp(() => writeDict(model, postprocessDict));
  await writeOutput([output], flags, reporter);
}

export function addClean(program: Command, reporter: Reporter): void {
  const command = program
    .command('clean')
    .description('delete duplicates, fill gaps, tame outliers, extract date parts and encode levels')
    .argument('<src>', 'the table, or - for standard input')
    .argument('<out>', 'where the cleaned table goes, or - for standard output')
    .addOption(new Option('--mode <mode>', 'manual runs only the steps that are named').choices(['auto', 'manual']));
  for (const [flag, about, choices] of Object.values(STEP_FLAGS)) {
    command.addOption(new Option(flag, about).choices([...choices, OFF]));
  }
  command
    .option('--encode-column <column>', 'a column to encode, in place of all levels; may be repeated', collected)
    .option('--outlier-param <n>', 'the reach of the fences, in interquartile ranges (default: 1.5)', plainNumber)
    .option('--time-zone <zone>', 'the zone of times that state none (default: UTC)')
    .option('--logfile <file>', 'where to write what was done')
    .option('-v, --verbose', 'print what was done')
    .option('-m, --model <file>', 'where to save the cleaning, for apply')
    .option('--seed <n>', 'the seed of the samples that models learn from (default: 0)', wholeNumber(0))
    .action((source, out, flags) => clean(source, { ...flags, out }, reporter));
  addOutputFlags(addInputFlags(addConventionFlags(command)));
}
