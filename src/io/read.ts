import { checkLimit, LIMITS } from '../base/limits.ts';
import type { Frame } from '../data/columns/frame.ts';
import { resolveIgnored } from '../data/table/column-refs.ts';
import { openFolder } from './folder/read.ts';
import { isFolder } from './host.ts';
import { checkReadOptions, type ReadOptions } from './options.ts';
import { pathOf, type Source, sourceName } from './source.ts';
import { openFile, type TableFile } from './table-file.ts';

export { BATCH_ROWS, type TableFile } from './table-file.ts';

async function* without(ignore: readonly string[], { format, batches }: TableFile): AsyncGenerator<Frame> {
  let names: readonly string[] = [];
  for await (const frame of batches) {
    names = frame.names;
    // A key of JSON may first appear in a later batch, so there a name that is absent is refused only at the end.
    const isMet = (ref: string): boolean => names.some((name) => `${name}.`.startsWith(`${ref}.`));
    const ignored = resolveIgnored(format.startsWith('json') ? ignore.filter(isMet) : ignore, names);
    yield frame.select(names.filter((name) => !ignored.includes(name)));
  }
  resolveIgnored(ignore, names);
}

/** Opens a file, or a folder of parts. `name` stands for it in messages. */
export async function openTable(
  source: Source,
  given: ReadOptions = {},
  name = sourceName(source),
): Promise<TableFile> {
  const { ignore = [], ...options } = checkReadOptions(given);
  const { leaveUnread } = options;
  if (ignore.length > 0) options.leaveUnread = (column, at) => ignore.includes(column) || !!leaveUnread?.(column, at);
  const path = pathOf(source);
  const file = await (path && (await isFolder(path)) ? openFolder(path, options) : openFile(source, options, name));
  return ignore.length > 0 ? { ...file, batches: without(ignore, file) } : file;
}

/** Reads a file of any size piece by piece. Only a large file on disk is read ahead of the batch that is asked for. */
export async function* readBatches(source: Source, options?: ReadOptions): AsyncGenerator<Frame> {
  yield* (await openTable(source, options)).batches;
}

/** Reads a whole file into the engine's own table, which is quicker to make and to fit on than an arquero one. */
export async function readFrame(source: Source, options?: ReadOptions): Promise<Frame> {
  const { batches, stack } = await openTable(source, options);
  const frames: Frame[] = [];
  let cells = 0;
  for await (const frame of batches) {
    frames.push(frame);
    cells += frame.rowCount * frame.names.length;
    checkLimit(`The number of cells in ${sourceName(source)}`, cells, LIMITS.tableCells, 'Read it with readBatches.');
  }
  return frames.length === 1 ? frames[0] : stack(frames);
}
