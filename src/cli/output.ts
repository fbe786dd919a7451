import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Writable } from 'node:stream';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { MungeError, show, suggestion } from '../base/errors.ts';
import type { OutputTable } from '../data/table/output-table.ts';
import { COLUMN_TYPES, type ColumnType } from '../io/column-types.ts';
import { writeBytes } from '../io/destination.ts';
import { ioFailure } from '../io/file-errors.ts';
import { FORMATS, hasSchema, isDelimited } from '../io/formats.ts';
import { WRITE_FORMATS, type WriteFormat, type WriteOptions } from '../io/options.ts';
import { writeBatches, writeFormat } from '../io/write.ts';
import { printable } from '../tools/explain/printable.ts';
import { delimiterOf } from './input.ts';
import { cleaningUp } from './interrupt.ts';
import type { Reporter } from './reporter.ts';

/** The flags of every command that writes a table. */
export interface OutputFlags {
  out?: string;
  outFormat?: WriteFormat;
  outDelimiter?: string;
  rawText?: boolean;
  threads?: number;
  columnType?: [name: string, type: ColumnType][];
}

function columnType(text: string, earlier: [string, ColumnType][] = []): [string, ColumnType][] {
  const at = text.lastIndexOf('=');
  const type = COLUMN_TYPES.find((each) => each === text.slice(at + 1));
  if (at > 0 && type) return [...earlier, [text.slice(0, at), type]];
  throw new InvalidArgumentError(`Give NAME=TYPE, where TYPE is one of ${COLUMN_TYPES.join(', ')}.`);
}

/** Every flag but `--out`, which some commands take as an argument. */
export const addOutputFlags = (command: Command): Command =>
  command
    .optionsGroup('Writing the table:')
    .addOption(new Option('--out-format <name>', 'the format, if not that of the extension').choices(WRITE_FORMATS))
    .option('--out-delimiter <char>', 'the character between CSV cells, or "tab"', delimiterOf)
    .option('--raw-text', 'write CSV text such as =1+1 without a guarding apostrophe')
    .option('--column-type <name=type>', "a column's type in Parquet or Arrow; may be repeated", columnType);

export const outOption = (): Option =>
  new Option('-o, --out <file>', 'where the table goes (default: CSV on standard output)');

const writeOptionsOf = ({ outFormat, outDelimiter, rawText, threads }: OutputFlags): WriteOptions => ({
  format: outFormat,
  delimiter: outDelimiter,
  rawText,
  threads,
});

const usage = (message: string): MungeError => new MungeError('INVALID_OPTION', message);

/** What tells one file from another, whichever path leads to it. Devices may be named any number of times. */
function identityOf(path: string): string | undefined {
  if (path === '-' || !existsSync(path)) return path === '-' ? undefined : resolve(path);
  const stats = statSync(path, { bigint: true });
  return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
}

/** Refuses, before any work is done, files that cannot be written or that the command also reads or writes. */
export function checkPaths(read: readonly (string | undefined)[], written: readonly (string | undefined)[]): void {
  for (const [paths, stream] of [
    [read, 'input'],
    [written, 'output'],
  ] as const) {
    if (paths.filter((path) => path === '-').length > 1)
      throw usage(`Only one file can be standard ${stream}. Name the other.`);
  }
  const taken = read.flatMap((path) => (path === undefined ? [] : identityOf(path)));
  for (const path of written) {
    if (path === undefined || path === '-') continue;
    const identity = identityOf(path);
    if (identity && taken.includes(identity))
      throw usage(`${path} is named twice, and would be overwritten. Choose another name.`);
    taken.push(identity);
    try {
      accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
    } catch (error) {
      throw ioFailure('write', path, error);
    }
  }
}

/** Refuses output flags that do not go together, before any work is done. */
export function checkOutput(flags: OutputFlags): void {
  const { out = '-' } = flags;
  const format = writeFormat(out, writeOptionsOf(flags));
  if (flags.columnType && !hasSchema(format)) {
    throw usage(`--column-type does not apply to ${FORMATS[format].title}, which has no schema.`);
  }
  if (out === '-' && process.stdout.isTTY && !isDelimited(format) && !format.startsWith('json')) {
    throw usage(`${FORMATS[format].title} is binary, and standard output is a terminal. Name a file with --out.`);
  }
}

/** Standard output for a person: the data's control characters are spelled out, and the progress bar gives way. */
const terminal = (reporter: Reporter): Writable =>
  new Writable({
    write(chunk, _, done) {
      reporter.clearProgress();
      process.stdout.write(printable(String(chunk), '\n\t'), done);
    },
  });

/** Writes batches where the flags ask. `types` is the schema, for formats that have one. */
export async function writeOutput(
  tables: Iterable<OutputTable> | AsyncIterable<OutputTable>,
  flags: OutputFlags,
  reporter: Reporter,
  types: ReadonlyMap<string, ColumnType> = new Map(),
): Promise<void> {
  const { out = '-', columnType: given = [] } = flags;
  async function* checked(): AsyncGenerator<OutputTable> {
    for await (const table of tables) {
      const [stray] = given.find(([name]) => !table.names.includes(name)) ?? [];
      if (stray)
        throw usage(`--column-type names ${show(stray)}, which is not written.${suggestion(stray, table.names)}`);
      yield table;
    }
  }
  const destination = out === '-' && process.stdout.isTTY ? terminal(reporter) : out;
  const options = { ...writeOptionsOf(flags), types: new Map([...types, ...given]) };
  await cleaningUp(() => writeBatches(destination, checked(), options));
}

/** Prints text that is already safe for a terminal. */
export const print = (text: string): Promise<void> => writeBytes('-', [Buffer.from(text)]);
