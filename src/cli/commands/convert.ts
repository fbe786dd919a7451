import type { Command } from 'commander';
import { MungeError } from '../../base/errors.ts';
import { readFrame } from '../../io/read.ts';
import { addInputFlags, type InputFlags, readOptionsOf } from '../input.ts';
import { addOutputFlags, checkOutput, checkPaths, type OutputFlags, writeOutput } from '../output.ts';
import type { Reporter } from '../reporter.ts';

interface ConvertFlags extends InputFlags, OutputFlags {
  ignore?: string[];
  ignoreUninferrable?: boolean;
  keepCase?: boolean;
  verbose?: boolean;
}

async function convert(source: string, flags: ConvertFlags, reporter: Reporter): Promise<void> {
  checkPaths([source], [flags.out]);
  checkOutput(flags);
  const leaveUnread = (column: string): boolean => flags.ignore?.includes(column) ?? false;
  const frame = await readFrame(source, { ...readOptionsOf(flags, reporter), leaveUnread });
  // Imported here, so that the other commands start without arquero.
  const { ConversionProfile } = await import('../../tools/profile/conversion-profile.ts');
  const { ignore = [], ignoreUninferrable, keepCase, strict } = flags;
  const options = { ignoreUninferrable, strict, preProcessing: keepCase ? null : undefined, output: 'sheet' } as const;
  const profile = new ConversionProfile(new Map(ignore.map((name) => [name, null])), options);
  const table = profile.fitTransform(frame);
  if (table.names.length === 0) throw new MungeError('INVALID_DATA', 'No column is left to write. Ignore fewer.');
  profile.warnings.forEach(reporter.warn);
  if (flags.verbose) for (const line of String(profile).split('\n')) reporter.say(line);
  await writeOutput([table], flags, reporter);
}

export function addConvert(program: Command, reporter: Reporter): void {
  const command = program
    .command('convert')
    .description('turn a table into plain numbers, with a converter inferred for each column')
    .argument('<src>', 'the table, or - for standard input')
    .argument('<out>', 'where the numbers go, or - for standard output')
    .option('-i, --ignore <columns...>', 'columns to leave out')
    .option('--ignore-uninferrable', 'leave out a column that no converter suits, with a warning')
    .option('--keep-case', 'do not trim and lower-case text first')
    .option('-v, --verbose', 'print the converter of each column')
    .action((source, out, flags) => convert(source, { ...flags, out }, reporter));
  addOutputFlags(addInputFlags(command));
}
