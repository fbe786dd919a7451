import type { Frame } from '../columns/frame.ts';
import type { PostprocessDict } from '../dict/format.ts';
import { postmunge, postmungeStream, type StreamOptions } from '../runtime.ts';
import { joinSheets, type Sheet } from '../table/sheet.ts';
import type { Warn } from '../warnings.ts';

/** The ID columns that were named, then the features, then the labels. */
export function outputSheet(ids: Sheet, features: Sheet, labels: Sheet): Sheet {
  // The last ID is the engine's row number. An ID that is also returned as a feature is written once.
  const kept = ids.names.slice(0, -1).flatMap((name, at) => (features.names.includes(name) ? [] : at));
  const named = { ...ids, names: kept.map((at) => ids.names[at]), arrays: kept.map((at) => ids.arrays[at]) };
  return joinSheets([named, features, labels]);
}

/** Encodes batch after batch. A file without rows still gives one sheet, for its header. */
export async function* encodeRows(
  dict: PostprocessDict,
  frames: AsyncIterable<Frame>,
  options: Omit<StreamOptions, 'output'>,
  warn: Warn,
): AsyncGenerator<Sheet> {
  let empty: Frame | undefined;
  let hasRows = false;
  async function* watched(): AsyncGenerator<Frame> {
    for await (const frame of frames) {
      if (frame.rowCount === 0) empty = frame;
      yield frame;
    }
  }
  const asSheets = { ...options, output: 'sheet' } as const;
  for await (const { testId, test, testLabels, reports } of postmungeStream(dict, watched(), asSheets)) {
    reports.warnings.forEach(warn);
    hasRows = true;
    yield outputSheet(testId, test, testLabels);
  }
  if (hasRows || !empty) return;
  const { testId, test, testLabels } = postmunge(dict, empty, asSheets);
  yield outputSheet(testId, test, testLabels);
}
