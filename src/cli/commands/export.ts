import { type Command, Option } from 'commander';
import { MungeError } from '../../base/errors.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { toFrame } from '../../data/table/input.ts';
import { writeBytes } from '../../io/destination.ts';
import { joinBatches } from '../../io/frames.ts';
import { openTable } from '../../io/read.ts';
import { loadDict } from '../../serve/load/load-dict.ts';
import { toOnnx, toSql } from '../../tools/export/export.ts';
import { lookedUpColumns } from '../../tools/export/lower/levels.ts';
import { DIALECT_NAMES, type DialectName } from '../../tools/export/sql/dialects.ts';
import { addInputFlags, collected, type InputFlags, readOptionsOf } from '../input.ts';
import { cleaningUp } from '../interrupt.ts';
import { type KeyFlags, keyOption, readModel } from '../model-file.ts';
import { optionsForDict } from '../new-rows.ts';
import { checkPaths } from '../output.ts';
import { pluginOption } from '../plugin.ts';
import type { Reporter } from '../reporter.ts';

interface ExportFlags extends InputFlags, KeyFlags {
  out: string;
  dialect?: DialectName;
  table?: string;
  keep?: string[];
  data?: string;
}

async function readLevels(path: string, dict: PostprocessDict, flags: ExportFlags, reporter: Reporter): Promise<Frame> {
  const only = new Set(lookedUpColumns(loadDict(dict).features));
  const { batches } = await openTable(path, optionsForDict(dict, readOptionsOf(flags, reporter)));
  const frames: Frame[] = [];
  for await (const batch of batches) frames.push(toFrame(batch, { only }));
  return joinBatches(frames, false);
}

async function writeExport(model: string, flags: ExportFlags, reporter: Reporter): Promise<void> {
  const { out, dialect, table, keep, strict } = flags;
  const isOnnx = /\.onnx$/i.test(out);
  if (!isOnnx && out !== '-' && !/\.sql$/i.test(out)) {
    throw new MungeError(
      'INVALID_OPTION',
      `An export is ONNX or SQL, and --out is ${out}. End the name in .onnx or .sql.`,
    );
  }
  const idle = isOnnx && (['dialect', 'table', 'keep'] as const).find((name) => flags[name] !== undefined);
  if (idle) throw new MungeError('INVALID_OPTION', `--${idle} is for SQL, and --out is ${out}. Leave it out.`);
  checkPaths([model, flags.data], [out]);
  const dict = await readModel(model, flags);
  const data = flags.data === undefined ? undefined : await readLevels(flags.data, dict, flags, reporter);
  const result = isOnnx ? toOnnx(dict, { data, strict }) : toSql(dict, { data, strict, dialect, table, keep });
  result.warnings.forEach(reporter.warn);
  await cleaningUp(() => writeBytes(out, [Buffer.from('sql' in result ? result.sql : result.bytes)]));
}

export function addExport(program: Command, reporter: Reporter): void {
  const command = program
    .command('export')
    .description('write a fit, with any model, as ONNX or SQL, which run without JavaScript')
    .argument('<model>', 'the file that fit or train saved')
    .requiredOption('-o, --out <file>', 'a name that ends in .onnx or .sql, or - for SQL on standard output')
    .addOption(new Option('--dialect <name>', 'the engine that runs the SQL (default: duckdb)').choices(DIALECT_NAMES))
    .option('--table <name>', 'the table that the SQL reads (default: data)')
    .option('--keep <column>', 'a column for the SQL to return as it is; may be repeated', collected)
    .option('--data <file>', 'a table with the levels of hashed and free-text columns')
    .addOption(keyOption())
    .addOption(pluginOption())
    .action((model, flags) => writeExport(model, flags, reporter));
  addInputFlags(command);
}
