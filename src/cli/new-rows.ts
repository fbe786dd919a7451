import { collectWarnings, ignoreWarning, type Warn, type Warning } from '../base/warnings.ts';
import type { PostprocessDict } from '../contract/dict-format.ts';
import type { Frame } from '../data/columns/frame.ts';
import { needsSpelling } from '../data/reader/reader.ts';
import { looseName } from '../data/table/headers.ts';
import type { ReadOptions } from '../io/options.ts';
import { BATCH_ROWS, openTable, type TableFile } from '../io/read.ts';
import { type Source, sourceName } from '../io/source.ts';
import { loadDict } from '../serve/load/load-dict.ts';
import { Intake, readColumns } from '../serve/replay/intake.ts';
import { makeRoomForBatches } from './heap-room.ts';
import { encodedSchema, readersOf } from './schema.ts';

/** A batch's outputs are held several times over, so a wide dict gets shorter batches. */
const USUAL_BATCH = { rows: BATCH_ROWS, cells: 2 ** 21 };
const LONG_BATCH = { rows: 8 * BATCH_ROWS, cells: 3 * 2 ** 21 };

/** Read options under which a file's cells mean what they meant in training, however it is cut into batches. */
export function optionsForDict(dict: PostprocessDict, options: ReadOptions, most = USUAL_BATCH): ReadOptions {
  const readers = readersOf(dict);
  const schema = encodedSchema(dict);
  const textColumns = [
    ...readers.filter(needsSpelling).map(({ column }) => column),
    ...[...schema.keys()].filter((name) => schema.get(name) === 'text'),
  ];
  const isText = new Set(textColumns.map(looseName));
  const width = Math.max(schema.size, dict.inputColumns.length);
  return {
    keepText: (name) => isText.has(looseName(name)),
    timeZone: readers.find((reader) => reader.type === 'date')?.zone,
    ...options,
    batchRows: options.batchRows ?? Math.min(most.rows, Math.ceil(most.cells / width)),
  };
}

/** Long batches cost less, but the noise of a seed depends on where they are cut. */
function longestBatch(dict: PostprocessDict): typeof USUAL_BATCH {
  const { features, labels } = loadDict(dict);
  const mayDraw = [...features.sources, ...labels.sources].some(({ needsRows }) => needsRows.train || needsRows.test);
  return mayDraw ? USUAL_BATCH : LONG_BATCH;
}

/** The last batch waits while a column is lacking, so that a short file gives its error before any output. */
async function* received(
  { format, batches }: TableFile,
  dict: PostprocessDict,
  name: string,
  warn: Warn,
): AsyncGenerator<Frame> {
  const intake = new Intake(loadDict(dict), { isBatched: true, hasRowKeys: format.startsWith('json'), name });
  const warnings: Warning[] = [];
  let held: Frame | undefined;
  for await (const batch of batches) {
    if (held) yield held;
    const { frame } = intake.take(batch, (warning) => warnings.push(warning));
    held = intake.isAwaiting ? frame : undefined;
    if (held) continue;
    // A key that is misspelt in every row is a missing column, so its warning waits too.
    warnings.splice(0).forEach(warn);
    yield frame;
  }
  intake.finish();
}

/** The batches of a file, ready for the dict. `name` stands for the source in messages. */
export async function* newRows(
  source: Source,
  dict: PostprocessDict,
  options: ReadOptions,
  name = sourceName(source),
): AsyncGenerator<Frame> {
  const warn = options.strict ? collectWarnings(true).warn : (options.onWarning ?? ignoreWarning);
  const read = new Set([...readColumns({ dict })].map(looseName));
  // A column that the dict does not read may be of any type.
  const leaveUnread = (column: string): boolean => !read.has(looseName(column));
  const file = await openTable(source, { ...optionsForDict(dict, options, longestBatch(dict)), leaveUnread }, name);
  let batchCount = 0;
  for await (const frame of received(file, dict, name, warn)) {
    if (++batchCount === 2) await makeRoomForBatches();
    yield frame;
  }
}
