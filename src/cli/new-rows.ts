// Reads a file as new rows for a dict.

import { MungeError, show, suggestion } from '../base/errors.ts';
import { collectWarnings, ignoreWarning, type Warn } from '../base/warnings.ts';
import type { PostprocessDict } from '../contract/dict-format.ts';
import { Frame } from '../data/columns/frame.ts';
import { hasSchema } from '../io/formats.ts';
import { gapColumn } from '../io/frames.ts';
import type { ReadOptions } from '../io/options.ts';
import { BATCH_ROWS, openTable, type TableFile } from '../io/read.ts';
import { type Source, sourceName } from '../io/source.ts';
import { loadDict } from '../serve/load/load-dict.ts';
import { neededColumns } from '../serve/replay/replay-rows.ts';
import { type Conventions, translated } from './conventions.ts';
import { encodedSchema, readersOf } from './schema.ts';

/** A batch's outputs are held several times over, so a wide dict gets shorter batches. */
const BATCH_CELLS = 2 ** 21;

const looseName = (name: string): string => name.trim().normalize('NFC').toLowerCase();

/** Gives each header the one known name that differs from it only in letter case or in spaces around it. */
export function matchHeaders(headers: readonly string[], known: readonly string[]): string[] {
  const [given, wanted] = [new Set(headers), new Set(known)];
  const lacking = known.filter((name) => !given.has(name));
  const spare = headers.filter((header) => !wanted.has(header));
  if (lacking.length === 0 || spare.length === 0) return [...headers];
  const uniquely = (names: readonly string[]): Map<string, string | undefined> => {
    const found = new Map<string, string | undefined>();
    for (const name of names) found.set(looseName(name), found.has(looseName(name)) ? undefined : name);
    return found;
  };
  const [lackingByKey, spareByKey] = [uniquely(lacking), uniquely(spare)];
  return headers.map((header) => {
    const key = looseName(header);
    return (spareByKey.get(key) === header && lackingByKey.get(key)) || header;
  });
}

/** Read options under which a file's cells mean what they meant in training, however it is cut into batches. */
export function optionsForDict(dict: PostprocessDict, options: ReadOptions): ReadOptions {
  const readers = readersOf(dict);
  const schema = encodedSchema(dict);
  const textColumns = [
    ...readers
      .filter((reader) => (reader.type === 'number' ? reader.format : reader.storage === 'text'))
      .map(({ column }) => column),
    ...[...schema.keys()].filter((name) => schema.get(name) === 'text'),
  ];
  const isText = new Set(textColumns.map(looseName));
  const width = Math.max(schema.size, dict.inputColumns.length);
  return {
    keepText: (name) => isText.has(looseName(name)),
    timeZone: readers.find((reader) => reader.type === 'date')?.zone,
    ...options,
    batchRows: options.batchRows ?? Math.min(BATCH_ROWS, Math.ceil(BATCH_CELLS / width)),
  };
}

/** Batches with the dict's spelling of each header, and with every feature or else an error. */
async function* matched(
  { format, batches }: TableFile,
  dict: PostprocessDict,
  name: string,
  warn: Warn,
): AsyncGenerator<Frame> {
  const loaded = loadDict(dict);
  const [features, labels] = [neededColumns(loaded.features), neededColumns(loaded.labels)];
  // In JSON an absent key is a gap, so a column may first appear in any batch.
  const isSparse = format.startsWith('json');
  let firstHeaders: string[] | undefined;
  let headers: string[] = [];
  let lacking: string[] = [];
  let held: Frame | undefined;
  for await (const { names, columns, rowCount } of batches) {
    if (held) yield held;
    headers = matchHeaders(names, dict.inputColumns);
    firstHeaders ??= headers;
    const present = new Set(headers);
    const isPresent = (column: string): boolean => present.has(column);
    const hasOnlyLabels = !features.some(isPresent) && labels.some(isPresent);
    lacking = hasOnlyLabels ? [] : features.filter((column) => !isPresent(column));
    const frame = new Frame(
      [...headers, ...lacking],
      [...columns, ...lacking.map(() => gapColumn(rowCount))],
      rowCount,
    );
    if (isSparse && rowCount === 0) lacking = [];
    if (lacking.length > 0 && !isSparse) break;
    held = lacking.length > 0 ? frame : undefined;
    if (!held) yield frame;
  }
  if (lacking.length > 0) {
    const others = lacking.length > 1 ? `, nor ${show(lacking.slice(1))}` : '';
    const hint = suggestion(
      lacking[0],
      headers.filter((header) => !dict.inputColumns.includes(header)),
    );
    throw new MungeError(
      'MISSING_COLUMN',
      `${name} has no column ${show(lacking[0])}${others}, which the model needs.${hint}`,
    );
  }
  for (const column of [...dict.idColumns, ...labels]) {
    if (!headers.includes(column) || firstHeaders?.includes(column)) continue;
    const message = `The key ${show(column)} first appears after the first batch, and is not written. Give the first row that key, or raise --batch-rows.`;
    warn({ code: 'LATE_COLUMN', message, column });
  }
}

/**
 * The batches of a file, ready for the dict. `conventions` is false for the file that the dict was fitted on, and
 * `name` stands for the source in messages.
 */
export async function* newRows(
  source: Source,
  dict: PostprocessDict,
  options: ReadOptions,
  conventions: Conventions | false = {},
  name = sourceName(source),
): AsyncGenerator<Frame> {
  const warn = options.strict ? collectWarnings(true).warn : (options.onWarning ?? ignoreWarning);
  const file = await openTable(source, optionsForDict(dict, options), name);
  const frames = matched(file, dict, name, warn);
  // Programs write these, often one partition at a time, and every partition must be read alike.
  const isTyped = hasSchema(file.format) && Object.values(conventions).every((value) => value === undefined);
  yield* conventions && !isTyped ? translated(frames, readersOf(dict), conventions, warn) : frames;
}
