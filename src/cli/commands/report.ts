import type { Command } from 'commander';
import { MungeError } from '../../base/errors.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { writeBytes } from '../../io/destination.ts';
import { joinBatches } from '../../io/frames.ts';
import { sampleTable } from '../../io/sample.ts';
import { addConventionFlags, type ConventionFlags } from '../conventions.ts';
import { addInputFlags, type InputFlags, readOptionsOf } from '../input.ts';
import { cleaningUp } from '../interrupt.ts';
import { type KeyFlags, keyOption, readModel } from '../model-file.ts';
import { newRows } from '../new-rows.ts';
import { checkPaths } from '../output.ts';
import { pluginOption } from '../plugin.ts';
import type { Reporter } from '../reporter.ts';

interface ReportFlags extends InputFlags, ConventionFlags, KeyFlags {
  out: string;
  title?: string;
}

const SAMPLE_ROWS = 200_000;
const SAMPLE_CELLS = 20_000_000;

async function sampleOf(data: string, dict: PostprocessDict, flags: ReportFlags, reporter: Reporter): Promise<Frame> {
  const batches = newRows(data, dict, readOptionsOf(flags, reporter));
  const { frame, totalRows } = await sampleTable(
    { batches, stack: (frames) => joinBatches(frames, false) },
    (width) => Math.min(SAMPLE_ROWS, Math.ceil(SAMPLE_CELLS / width)),
    dict.randomseed,
  );
  if (frame.rowCount < totalRows)
    reporter.say(`Comparing a random sample of ${frame.rowCount} of the ${totalRows} rows.`);
  return frame;
}

async function writeReport(
  model: string,
  data: string | undefined,
  flags: ReportFlags,
  reporter: Reporter,
): Promise<void> {
  const { out, title, strict } = flags;
  if (out !== '-' && !/\.html?(\.gz)?$/i.test(out)) {
    throw new MungeError('INVALID_OPTION', `A report is HTML, and --out is ${out}. End the name in .html.`);
  }
  checkPaths([model, data], [out]);
  const dict = await readModel(model, flags);
  const rows = data === undefined ? undefined : await sampleOf(data, dict, flags, reporter);
  // Imported here, so that the other commands start without the plotting library.
  const { report } = await import('../../tools/report/report.ts');
  const page = report(dict, rows, { title, strict });
  await cleaningUp(() => writeBytes(out, [Buffer.from(page)]));
}

export function addReport(program: Command, reporter: Reporter): void {
  const command = program
    .command('report')
    .description('write an HTML page that shows what a fit did and, given new rows, how they have drifted')
    .argument('<model>', 'the file that fit saved')
    .argument('[data]', 'new rows to compare with the training rows, or - for standard input')
    .requiredOption('-o, --out <file>', 'where the page goes, or - for standard output')
    .option('--title <text>', 'the heading of the page')
    .addOption(keyOption())
    .addOption(pluginOption())
    .action((model, data, flags) => writeReport(model, data, flags, reporter));
  addInputFlags(addConventionFlags(command));
}
