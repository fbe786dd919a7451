import { type Command, Option } from 'commander';
import { MungeError, show, suggestion } from '../../base/errors.ts';
import { readSettings } from '../../base/settings.ts';
import { collectWarnings, type Warn } from '../../base/warnings.ts';
import type { PostprocessDict, SidePlan } from '../../contract/dict-format.ts';
import type { Column } from '../../data/columns/column.ts';
import { asNumbers, plainNumber } from '../../data/columns/convert.ts';
import { Frame } from '../../data/columns/frame.ts';
import { mapNumbers } from '../../data/columns/map.ts';
import { matchHeaders } from '../../data/table/headers.ts';
import type { TableInput } from '../../data/table/input.ts';
import { joinOutputs, type OutputTable, outputTableOf } from '../../data/table/output-table.ts';
import { toMatrix } from '../../data/table/plain-output.ts';
import { isDelimited } from '../../io/formats.ts';
import { isPositional } from '../../io/header.ts';
import { openTable, type TableFile } from '../../io/read.ts';
import { SCORE_SETTINGS } from '../../serve/invert/class-scores.ts';
import { asLabelTable } from '../../serve/invert/invert-labels.ts';
import { invert } from '../../serve/invert/invert-side.ts';
import { type LoadedDict, loadDict } from '../../serve/load/load-dict.ts';
import { addInputFlags, type InputFlags, readOptionsOf } from '../input.ts';
import { type KeyFlags, keyOption, readModel } from '../model-file.ts';
import { optionsForDict } from '../new-rows.ts';
import { addOutputFlags, checkOutput, checkPaths, type OutputFlags, outOption, writeOutput } from '../output.ts';
import { pluginOption } from '../plugin.ts';
import type { Reporter } from '../reporter.ts';
import { recoveredSchema } from '../schema.ts';

interface InvertFlags extends InputFlags, OutputFlags, KeyFlags {
  features?: boolean;
  column?: string;
  scores?: boolean;
  from?: string;
  threshold?: number;
}

/** Text holds a float32 in its shortest form, which is another double than the one that was written. */
function asWritten({ names, columns, rowCount }: Frame, { columns: encoded }: SidePlan): Frame {
  const singles = new Set(
    encoded.filter(({ type }) => type === 'float32' || type === 'float16').map(({ name }) => name),
  );
  const restored = (column: Column, at: number) =>
    singles.has(names[at]) ? mapNumbers(asNumbers(column), Math.fround) : column;
  return new Frame(names, columns.map(restored), rowCount);
}

/** The dict's IDs among a file's columns. Without a header there are none, though a saved index is `column_1` too. */
const idsIn = (frame: Frame, { idColumns }: PostprocessDict): string[] =>
  isPositional(frame.names) ? [] : idColumns.filter((name) => frame.find(name));

/** The encoded label columns: found by name, or else made from a model's raw output. */
function labelTable(frame: Frame, { dict, labels }: LoadedDict, flags: InvertFlags, warn: Warn): TableInput {
  const { column, scores, from, threshold } = flags;
  const settings = readSettings(SCORE_SETTINGS, { from, threshold }, 'option');
  const expected = dict.finalColumnsLabels;
  const isNamed = column === undefined && !scores && expected.some((name) => frame.find(name));
  if (isNamed || expected.length === 0) return asLabelTable(asWritten(frame, labels.plan), labels, settings, warn);
  const names = column === undefined ? frame.names.filter((name) => !idsIn(frame, dict).includes(name)) : [column];
  if (frame.rowCount === 0) return asLabelTable([], labels, settings, warn);
  if (names.length !== 1 && !scores) {
    throw new MungeError(
      'MISSING_COLUMN',
      `The predictions have no column ${show(expected[0])}.${suggestion(expected[0], names)} Name their column with --column, or pass --scores if there is one for each class.`,
    );
  }
  const arrays = names.map((name) => asNumbers(frame.column(name)).values);
  return asLabelTable(toMatrix({ names, arrays, rowCount: frame.rowCount }, 64), labels, settings, warn);
}

/** Among predictions a first line of numbers could be a row, and losing it would shift all the others. */
function checkHeader({ names }: Frame, known: readonly string[]): void {
  // privacyEncode names the encoded columns 0, 1, 2 and so on.
  if (names.length > 1 && names.every((name) => known.includes(name))) return;
  if (names.some((name) => Number.isNaN(plainNumber(name)))) return;
  throw new MungeError(
    'INVALID_FILE',
    `The first line of the predictions, ${show(names.join(','))}, could be a header or a row. Pass --header-row 1 if it is a header, or --header-row 0 if not.`,
  );
}

async function* recoverRows(
  file: TableFile,
  loaded: LoadedDict,
  flags: InvertFlags,
  warn: Warn,
): AsyncGenerator<OutputTable> {
  const { idColumns, finalColumnsTrain, finalColumnsLabels } = loaded.dict;
  const known = [...idColumns, ...finalColumnsTrain, ...finalColumnsLabels];
  for await (const batch of file.batches) {
    if (isDelimited(file.format) && flags.headerRow === undefined) checkHeader(batch, known);
    const frame = new Frame(matchHeaders(batch.names, new Set(known)), batch.columns, batch.rowCount);
    const recovered: Frame[] = [];
    if (flags.features) recovered.push(invert(loaded, asWritten(frame, loaded.features.plan), 'test', warn).frame);
    if (!flags.features || finalColumnsLabels.some((name) => frame.find(name))) {
      recovered.push(invert(loaded, labelTable(frame, loaded, flags, warn), 'labels', warn).frame);
    }
    if (recovered.every(({ names }) => names.length === 0)) {
      throw new MungeError(
        'NOT_INVERTIBLE',
        'No column has an inverse from those given. Pass all its encoded columns.',
      );
    }
    const ids = idsIn(frame, loaded.dict).filter((name) => !recovered.some((each) => each.find(name)));
    yield joinOutputs([frame.select(ids), ...recovered].map(outputTableOf));
  }
}

async function invertFile(model: string, predictions: string, flags: InvertFlags, reporter: Reporter): Promise<void> {
  checkPaths([model, predictions], [flags.out]);
  checkOutput(flags);
  const need = flags.features ? 'all' : 'labels';
  const dict = await readModel(model, flags, need);
  const loaded = loadDict(dict, {}, need);
  const file = await openTable(predictions, optionsForDict(dict, readOptionsOf(flags, reporter, 'inverting')));
  const warn = flags.strict ? collectWarnings(true).warn : reporter.warn;
  await writeOutput(recoverRows(file, loaded, flags, warn), flags, reporter, recoveredSchema(dict));
}

export function addInvert(program: Command, reporter: Reporter): void {
  const command = program
    .command('invert')
    .description("turn a model's predictions back into the original labels")
    .argument('<model>', 'the file that fit saved')
    .argument('<predictions>', 'the encoded label columns or a lone column of predictions, or - for standard input')
    .addOption(outOption())
    .option('--column <name>', 'the column that holds the predictions')
    .addOption(new Option('--scores', 'each column is the score of one class, in code order').conflicts('column'))
    .addOption(new Option('--from <kind>', 'what the predictions are').choices(['codes', 'probabilities', 'logits']))
    .option('--threshold <p>', 'the least probability at which one of two classes is 1 (default: 0.5)', plainNumber)
    .addOption(
      new Option('--features', 'recover the features too, from their encoded columns').conflicts([
        'column',
        'scores',
        'from',
        'threshold',
      ]),
    )
    .addOption(keyOption())
    .addOption(pluginOption())
    .action((model, predictions, flags) => invertFile(model, predictions, flags, reporter));
  addOutputFlags(addInputFlags(command));
}
