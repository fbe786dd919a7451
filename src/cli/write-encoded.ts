import type { PostprocessDict } from '../contract/dict-format.ts';
import type { OutputTable } from '../data/table/output-table.ts';
import { writeFormat } from '../io/write.ts';
import { type OutputFlags, writeOutput } from './output.ts';
import type { Reporter } from './reporter.ts';
import { encodedSchema } from './schema.ts';

type Tables = Iterable<OutputTable> | AsyncIterable<OutputTable>;

async function* without(left: readonly unknown[], tables: Tables): AsyncGenerator<OutputTable> {
  for await (const { names, arrays, rowCount } of tables) {
    const isKept = (_: unknown, position: number): boolean => !left.includes(names[position]);
    yield { names: names.filter(isKept), arrays: arrays.filter(isKept), rowCount };
  }
}

/** Writes prepared rows. A matrix has no names, so an ID that the user did not ask for would pass for a feature there. */
export function writeEncoded(
  tables: Tables,
  dict: PostprocessDict,
  flags: OutputFlags,
  reporter: Reporter,
): Promise<void> {
  const isMatrix = writeFormat(flags.out ?? '-', { format: flags.outFormat }) === 'npy';
  const index = dict.warnings.filter(({ code }) => code === 'SAVED_INDEX').map(({ column }) => column);
  return writeOutput(isMatrix ? without(index, tables) : tables, flags, reporter, encodedSchema(dict));
}
