import type { AutomungeResult } from '../automunge.ts';
import type { Frame } from '../columns/frame.ts';
import type { PostprocessDict } from '../dict/format.ts';
import { loadDict } from '../dict/load.ts';
import { plural } from '../errors.ts';
import { rowRange } from '../random.ts';
import { readSources } from '../replay/encode-set.ts';
import { type Sheet, sliceSheet, takeSheetRows } from '../table/sheet.ts';
import { ignoreWarning, type Warn } from '../warnings.ts';
import { encodeRows, outputSheet } from './encode-rows.ts';
import { newRows } from './new-rows.ts';
import type { TrainingRows } from './training-rows.ts';

const BATCH_ROWS = 65_536;

/** One of a fit's sets in batches, put back in the file's order unless shuffling was asked for. */
export function* fittedSheets(
  result: AutomungeResult<'sheet'>,
  set: 'train' | 'val',
  staysShuffled: boolean,
): Generator<Sheet> {
  const [ids, labels] = set === 'train' ? [result.trainId, result.labels] : [result.valId, result.valLabels];
  const sheet = outputSheet(ids, result[set], labels);
  const positions = ids.arrays.at(-1) as Int32Array;
  const isInOrder = staysShuffled || positions.every((position, row) => row === 0 || positions[row - 1] <= position);
  const order = isInOrder
    ? undefined
    : rowRange(0, sheet.rowCount).sort((a, b) => positions[a] - positions[b] || a - b);
  for (let start = 0; start < sheet.rowCount; start += BATCH_ROWS) {
    const end = Math.min(start + BATCH_ROWS, sheet.rowCount);
    yield order ? takeSheetRows(sheet, order.subarray(start, end)) : sliceSheet(sheet, start, end);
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
export function streamedSheets(rows: TrainingRows, dict: PostprocessDict, warn: Warn): AsyncGenerator<Sheet> {
  const { strict } = rows.options;
  // The file's own warnings were given when the sample was drawn.
  const frames = newRows(rows.again(), dict, { ...rows.options, onWarning: ignoreWarning }, false, rows.name);
  return encodeRows(dict, labelled(frames, dict, warn), { traindata: true, randomseed: dict.randomseed, strict }, warn);
}
