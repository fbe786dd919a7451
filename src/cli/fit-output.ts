import { plural } from '../base/errors.ts';
import { rowRange } from '../base/random.ts';
import { ignoreWarning, type Warn } from '../base/warnings.ts';
import type { PostprocessDict } from '../contract/dict-format.ts';
import type { Frame } from '../data/columns/frame.ts';
import { type OutputTable, sliceOutput, takeOutputRows } from '../data/table/output-table.ts';
import type { AutomungeResult } from '../fit/automunge.ts';
import { loadDict } from '../serve/load/load-dict.ts';
import { readSources } from '../serve/replay/encode-side.ts';
import { encodeRows, outputTable } from './encode-rows.ts';
import { newRows } from './new-rows.ts';
import type { TrainingRows } from './training-rows.ts';

const BATCH_ROWS = 65_536;

/** One of a fit's sets in batches, put back in the file's order unless shuffling was asked for. */
export function* fittedTables(
  result: AutomungeResult<'sheet'>,
  set: 'train' | 'val',
  staysShuffled: boolean,
): Generator<OutputTable> {
  const [ids, labels] = set === 'train' ? [result.trainId, result.labels] : [result.valId, result.valLabels];
  const table = outputTable(ids, result[set], labels);
  const positions = ids.arrays.at(-1) as Int32Array;
  const isInOrder = staysShuffled || positions.every((position, row) => row === 0 || positions[row - 1] <= position);
  const order = isInOrder
    ? undefined
    : rowRange(0, table.rowCount).sort((a, b) => positions[a] - positions[b] || a - b);
  for (let start = 0; start < table.rowCount; start += BATCH_ROWS) {
    const end = Math.min(start + BATCH_ROWS, table.rowCount);
    yield order ? takeOutputRows(table, order.subarray(start, end)) : sliceOutput(table, start, end);
  }
}

/** Leaves out the rows without a label, as a fit does. */
async function* labelled(frames: AsyncIterable<Frame>, dict: PostprocessDict, warn: Warn): AsyncGenerator<Frame> {
  const { labels } = loadDict(dict);
  for await (const frame of frames) {
    const values = readSources(labels, frame, ignoreWarning);
    const kept = rowRange(0, frame.rowCount).filter((row) => values.every(({ gaps }) => !gaps[row]));
    const count = frame.rowCount - kept.length;
    if (count > 0)
      warn({ code: 'DROPPED_ROW', message: `The output leaves out ${plural(count, 'row')} without a label.`, count });
    yield count > 0 ? frame.take(kept) : frame;
  }
}

/** Every row of a file whose sample was fitted on. */
export function streamedTables(rows: TrainingRows, dict: PostprocessDict, warn: Warn): AsyncGenerator<OutputTable> {
  const { strict } = rows.options;
  // The file's own warnings were given when the sample was drawn.
  const frames = newRows(rows.again(), dict, { ...rows.options, onWarning: ignoreWarning }, rows.name);
  return encodeRows(dict, labelled(frames, dict, warn), { traindata: true, randomseed: dict.randomseed, strict }, warn);
}
