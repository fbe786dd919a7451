import type { Warn } from '../base/warnings.ts';
import type { PostprocessDict } from '../contract/dict-format.ts';
import type { Frame } from '../data/columns/frame.ts';
import { joinOutputs, type OutputTable } from '../data/table/output-table.ts';
import { postmunge, postmungeStream } from '../serve/plain-tables.ts';
import type { StreamOptions } from '../serve/replay/signature.ts';

/** The ID columns that were named, then the features, then the labels. */
export function outputTable(ids: OutputTable, features: OutputTable, labels: OutputTable): OutputTable {
  // The last ID is the engine's row number. An ID that is also returned as a feature is written once.
  const kept = ids.names.slice(0, -1).flatMap((name, at) => (features.names.includes(name) ? [] : at));
  const named = { ...ids, names: kept.map((at) => ids.names[at]), arrays: kept.map((at) => ids.arrays[at]) };
  return joinOutputs([named, features, labels]);
}

/** Encodes batch after batch. A file without rows still gives one table, for its header. */
export async function* encodeRows(
  dict: PostprocessDict,
  frames: AsyncIterable<Frame>,
  options: Omit<StreamOptions, 'output'>,
  warn: Warn,
): AsyncGenerator<OutputTable> {
  let empty: Frame | undefined;
  let hasRows = false;
  async function* watched(): AsyncGenerator<Frame> {
    for await (const frame of frames) {
      if (frame.rowCount === 0) empty = frame;
      yield frame;
    }
  }
  const asOutputTables = { ...options, output: 'sheet' } as const;
  for await (const { testId, test, testLabels, reports } of postmungeStream(dict, watched(), asOutputTables)) {
    reports.warnings.forEach(warn);
    hasRows = true;
    yield outputTable(testId, test, testLabels);
  }
  if (hasRows || !empty) return;
  const { testId, test, testLabels } = postmunge(dict, empty, asOutputTables);
  yield outputTable(testId, test, testLabels);
}
