// A random sample misses rare levels, so the file is read again for a row with each.
import { show } from '../base/errors.ts';
import { LIMITS } from '../base/limits.ts';
import { rowRange, sampleRows, seededRandom } from '../base/random.ts';
import type { Warn } from '../base/warnings.ts';
import { GAP } from '../data/columns/column.ts';
import { asText } from '../data/columns/convert.ts';
import type { Frame } from '../data/columns/frame.ts';
import type { LevelledColumns } from '../fit/levelled-columns.ts';
import type { TableFile } from './read.ts';
import type { Sample } from './sample.ts';

export interface CompletedSample extends Sample {
  /** How many of the rows were chosen for a level, and not at random. */
  chosenRows: number;
}

/** The levels met so far in each column. */
class MetLevels {
  readonly #columns: LevelledColumns;
  readonly #met: Map<string, Set<string>>;

  constructor(columns: LevelledColumns) {
    this.#columns = columns;
    this.#met = new Map(columns.names.map((name) => [name, new Set()]));
  }

  /** The rows in which a level is first met, in order. */
  firstRowsIn(frame: Frame): Int32Array {
    const isFirst = new Uint8Array(frame.rowCount);
    let usable: Int32Array | undefined;
    for (const [name, met] of this.#met) {
      const column = frame.find(name);
      const { codes, levels } = column ? asText(column) : { codes: [], levels: [] };
      const isNew = levels.map((level) => !met.has(level));
      if (!isNew.includes(true)) continue;
      usable ??= this.#columns.usableRows(frame);
      for (const row of usable) {
        if (codes[row] === GAP || !isNew[codes[row]]) continue;
        isNew[codes[row]] = false;
        met.add(levels[codes[row]]);
        isFirst[row] = 1;
      }
    }
    return rowRange(0, frame.rowCount).filter((row) => isFirst[row]);
  }

  /** Stops looking in the columns with more levels than that, and names them. */
  giveUpPast(most: number): string[] {
    return [...this.#met].flatMap(([name, met]) => (met.size > most && this.#met.delete(name) ? name : []));
  }
}

/**
 * The sample with the first row of each level that it lacks. As many random rows make way, up to half of those that
 * no level needs.
 */
export async function withRareLevels(
  sample: Sample,
  file: TableFile,
  columns: LevelledColumns,
  { seed, warn }: { seed: number; warn: Warn },
): Promise<CompletedSample> {
  const met = new MetLevels(columns);
  const needed = new Set(met.firstRowsIn(sample.frame));
  const most = Math.max(LIMITS.sampledLevels, sample.frame.rowCount);
  const chosen: Frame[] = [];
  const chosenAt: number[] = [];
  let start = 0;
  for await (const frame of file.batches) {
    const rows = met.firstRowsIn(frame);
    if (rows.length > 0) chosen.push(file.stack([frame.take(rows)]));
    for (const row of rows) chosenAt.push(start + row);
    start += frame.rowCount;
    for (const column of met.giveUpPast(most)) {
      const message = `Column ${show(column)} has more than ${most} levels, and the sample misses some. Raise --sample-rows, or assign it a hash.`;
      warn({ code: 'UNSAMPLED_LEVEL', message, column });
    }
  }
  if (chosenAt.length === 0) return { ...sample, chosenRows: 0 };

  const spare = rowRange(0, sample.frame.rowCount).filter((row) => !needed.has(row));
  const count = Math.min(chosenAt.length, spare.length >> 1);
  const leaving = new Set(sampleRows(spare.length, count, seededRandom(seed, 'make way')).map((at) => spare[at]));
  const positions = [...sample.positions, ...chosenAt];
  const order = rowRange(0, positions.length)
    .filter((row) => !leaving.has(row))
    .sort((a, b) => positions[a] - positions[b]);
  return {
    frame: file.stack([file.stack([sample.frame, ...chosen]).take(order)]),
    positions: Float64Array.from(order, (row) => positions[row]),
    totalRows: sample.totalRows,
    chosenRows: chosenAt.length,
  };
}
