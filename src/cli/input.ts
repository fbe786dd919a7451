import { type Command, InvalidArgumentError, Option } from 'commander';
import { READ_FORMATS, type ReadOptions } from '../io/options.ts';
import type { Reporter } from './reporter.ts';

const READ_FLAGS = [
  'format',
  'encoding',
  'delimiter',
  'escape',
  'headerRow',
  'sheet',
  'rowsAt',
  'orient',
  'maxRows',
  'keepBlankRows',
  'batchRows',
  'strict',
  'threads',
] as const;

/** The flags of every command that reads a table. */
export type InputFlags = Pick<ReadOptions, (typeof READ_FLAGS)[number]>;

export const wholeNumber =
  (least: number) =>
  (text: string): number => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number of at least ${least}.`);
  };

/** Lets a flag be given several times. */
export const collected = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** A tab is hard to type, so it may be spelled. */
export const delimiterOf = (text: string): string => (text === 'tab' || text === '\\t' ? '\t' : text);

export const addInputFlags = (command: Command): Command =>
  command
    .option('--strict', 'make every warning an error')
    .option('--threads <n>', 'the most threads to use (default: one a core)', wholeNumber(0))
    .optionsGroup('Reading the table:')
    .addOption(
      new Option('--format <name>', 'the format, if its name and first bytes do not tell').choices(READ_FORMATS),
    )
    .option('--encoding <name>', 'the text encoding, such as windows-1251 or shift_jis')
    .option('--delimiter <char>', 'the character between cells, "tab", or "spaces" for runs of them', delimiterOf)
    .addOption(new Option('--escape <char>', 'what comes before a quote inside a quoted cell').choices(['"', '\\']))
    .option('--header-row <n>', 'the line with the column names, or 0 for none', wholeNumber(0))
    .option('--sheet <name>', "a worksheet's name or position")
    .option('--rows-at <path>', 'where the table is in a JSON document, such as result.items')
    .addOption(
      new Option('--orient <name>', 'whether a JSON object of objects is keyed by row or by column').choices([
        'index',
        'columns',
      ]),
    )
    .option('--max-rows <n>', 'stop after this many rows', wholeNumber(0))
    .option('--keep-blank-rows', 'read empty rows as rows of gaps')
    .option('--batch-rows <n>', 'the most rows to read at once', wholeNumber(1));

/** The options with which to read a table as the flags ask, reporting to the reporter. */
export function readOptionsOf(flags: InputFlags, reporter: Reporter, stage = 'reading'): ReadOptions {
  const given: InputFlags = Object.fromEntries(READ_FLAGS.map((name) => [name, flags[name]]));
  return { ...given, onWarning: reporter.warn, onProgress: (share) => reporter.progress(stage, share) };
}
