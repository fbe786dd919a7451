import type { Command } from 'commander';
import { MungeError } from '../../errors.ts';
import { readFrame } from '../../io/read.ts';
import { addInputFlags, type InputFlags, readOptionsOf } from '../input.ts';
import { addOutputFlags, checkOutput, checkPaths, type OutputFlags, writeOutput } from '../output.ts';
import type { Session } from '../session.ts';

interface ConvertFlags extends InputFlags, OutputFlags {
  ignore?: string[];
  ignoreUninferrable?: boolean;
  keepCase?: boolean;
  verbose?: boolean;
}

async function convert(source: string, flags: ConvertFlags, session: Session): Promise<void> {
  checkPaths([source], [flags.out]);
  checkOutput(flags);
  const frame = await readFrame(source, readOptionsOf(flags, session));
  // Imported here, so that the other commands start without arquero.
  const { ConversionProfile } = await import('../../profile/index.ts');
  const { ignore = [], ignoreUninferrable, keepCase, strict } = flags;
  const options = { ignoreUninferrable, strict, preProcessing: keepCase ? null : undefined, output: 'sheet' } as const;
  const profile = new ConversionProfile(new Map(ignore.map((name) => [name, null])), options);
  const sheet = profile.fitTransform(frame);
  if (sheet.names.length === 0) throw new MungeError('INVALID_DATA', 'No column is left to write. Ignore fewer.');
  profile.warnings.forEach(session.warn);
  if (flags.verbose) for (const line of String(profile).split('\n')) session.say(line);
  await writeOutput([sheet], flags, session);
}

export function addConvert(program: Command, session: Session): void {
  const command = program
    .command('convert')
    .description('turn a table into plain numbers, with a converter inferred for each column')
    .argument('<src>', 'the table, or - for standard input')
    .argument('<out>', 'where the numbers go, or - for standard output')
    .option('-i, --ignore <columns...>', 'columns to leave out')
    .option('--ignore-uninferrable', 'leave out a column that no converter suits, with a warning')
    .option('--keep-case', 'do not trim and lower-case text first')
    .option('-v, --verbose', 'print the converter of each column')
    .action((source, out, flags) => convert(source, { ...flags, out }, session));
  addOutputFlags(addInputFlags(command));
}
