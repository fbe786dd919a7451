// One file, as batches of rows.
import { MungeError, show } from '../base/errors.ts';
import { checkLimit, LIMITS } from '../base/limits.ts';
import { collectWarnings, type Warn } from '../base/warnings.ts';
import { type Cell, cellAt, type LevelColumn, type TextColumn } from '../data/columns/column.ts';
import { spellingsOf } from '../data/columns/deferred-text.ts';
import { Frame } from '../data/columns/frame.ts';
import { textKeeper } from './csv/read.ts';
import { invalidFile, readFailure } from './file-errors.ts';
import { detectFormat, FORMATS, isDelimited, strayOption } from './formats.ts';
import { joinBatches } from './frames.ts';
import { emitWarning } from './host.ts';
import { optionName, type ReadFormat, type ReadOptions } from './options.ts';
import { type OpenSource, openSource, type Reading, type Source } from './source.ts';
import { settledColumn } from './spellings.ts';
import { unzipped } from './zip.ts';

export const BATCH_ROWS = 16_384;

export type FileOptions = ReadOptions & Pick<Reading, 'isPart'>;

/** A file whose format is known. Its batches can be read once, and it is closed when they end or are left. */
export interface TableFile {
  format: ReadFormat;
  batches: AsyncGenerator<Frame>;
  /** Joins some of its batches into one table, stored alike wherever the batches were cut. */
  stack(frames: readonly Frame[]): Frame;
}

/** A cell that is too long. Text that is held row by row is not listed for this. */
function longCellOf(column: LevelColumn): Cell | null | undefined {
  const isLong = (cell: Cell | null): boolean => typeof cell === 'string' && cell.length > LIMITS.cellLength;
  const spellings = spellingsOf(column);
  const { texts } = column;
  if (spellings || !texts) return (spellings ? spellings.others : column)?.levels.find(isLong);
  for (let row = 0; row < texts.rowCount; row++) if (isLong(texts.at(row))) return texts.at(row);
  return undefined;
}

function checkSizes({ names, columns }: Frame): void {
  checkLimit('The number of columns', names.length, LIMITS.sourceColumns, 'Save fewer columns.');
  for (const [position, column] of columns.entries()) {
    const long = column.kind === 'levels' && longCellOf(column);
    if (!long) continue;
    const what = `The length of a cell in column ${show(names[position])}`;
    checkLimit(what, String(long).length, LIMITS.cellLength, 'Shorten it, or leave the column out.');
  }
}

/** People put totals under a table, and nothing but the word tells that row from data. */
function warnOfTotals({ columns, rowCount }: Frame, total: number, warn: Warn): void {
  const label = columns.map((column) => cellAt(column, rowCount - 1)).find((cell) => cell !== null);
  if (typeof label !== 'string' || !/^((grand )?totals?|sum):?$/i.test(label)) return;
  const message = `The last row begins ${show(label)}, and is read as data. If it is a row of totals, set ${optionName('maxRows')} to ${total - 1}.`;
  warn({ code: 'TOTALS_ROW', message });
}

async function* batchesOf(name: string, source: OpenSource, format: ReadFormat, options: ReadOptions) {
  const report = options.strict ? collectWarnings(true).warn : (options.onWarning ?? emitWarning);
  const warn: Warn = (warning) =>
    report(options.strict ? warning : { ...warning, message: `${name}: ${warning.message}` });
  try {
    const stray = strayOption(options, format, 'readOptions');
    if (stray)
      throw new MungeError('INVALID_OPTION', `${optionName(stray)} does not apply to ${FORMATS[format].title}.`);
    const read = await FORMATS[format].reader();
    let last: Frame | undefined;
    let total = 0;
    for await (const frame of read({
      batchRows: BATCH_ROWS,
      maxRows: Infinity,
      leaveUnread: () => false,
      ...options,
      format,
      source,
      warn,
    })) {
      checkSizes(frame);
      total += frame.rowCount;
      if (frame.rowCount > 0) last = frame;
      yield frame;
    }
    if (last && total !== options.maxRows && (isDelimited(format) || format === 'xlsx'))
      warnOfTotals(last, total, warn);
  } catch (error) {
    throw readFailure(name, FORMATS[format].title, error);
  } finally {
    source.close();
  }
}

function settled({ names, columns, rowCount }: Frame, options: ReadOptions): Frame {
  const staysText = textKeeper(options);
  const stored = columns.map((column, position) =>
    column.kind === 'levels' && !staysText(names[position]) ? settledColumn(column as TextColumn) : column,
  );
  return new Frame(names, stored, rowCount);
}

export async function openFile(source: Source, options: FileOptions, name: string): Promise<TableFile> {
  let opened: OpenSource | undefined;
  try {
    opened = await openSource(source, options.onProgress);
    opened = await unzipped(opened, options.onProgress);
    if (opened.window.bytes.length === 0)
      throw invalidFile('It is empty. Check the export or the command that made it.');
    const format = options.format ?? detectFormat(opened.window, opened.fileName);
    return {
      format,
      batches: batchesOf(name, opened, format, options),
      stack: (frames) =>
        isDelimited(format) ? settled(joinBatches(frames, true), options) : joinBatches(frames, false),
    };
  } catch (error) {
    opened?.close();
    throw readFailure(name, 'a table', error);
  }
}
