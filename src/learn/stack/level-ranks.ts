// Ranks the levels of a feature by their labels, so that a tree can cut them as it cuts a number.
import type { LevelInput } from '../../contract/model-format.ts';
import { GAP, type TextColumn } from '../../data/columns/column.ts';
import { binOfNumber, paddedEdges } from '../../serve/predictors/inputs.ts';
import { edgesOf } from '../binning.ts';

/** So many rows of the overall mean are added to each level. */
const SMOOTHING = 3;
const RANK_BINS = 31;

/** The rows of a problem, of which the first are for training. */
export interface History {
  /** For each row of the problem, its row in the features. */
  rows: Int32Array;
  /** The training rows, in the order in which their labels become known. */
  order: Int32Array;
  /** By place in `order`, 1 where a row must not learn from the one before it: they share a group or a time. */
  isTied: Uint8Array;
}

/**
 * A training row is ranked by the mean label of the earlier rows of its level, so that its own label cannot leak into
 * its rank. Other rows, as at serving, are ranked by all training rows. A level with no history is in bin 0.
 */
export function rankLevels(
  feature: number,
  { codes, levels }: TextColumn,
  labels: Float64Array,
  { rows, order, isTied }: History,
): [LevelInput, Uint8Array] {
  const overall = order.reduce((sum, row) => sum + labels[row], 0) / order.length;
  const sums = new Float64Array(levels.length);
  const counts = new Int32Array(levels.length);
  const meanOf = (code: number): number => (counts[code] > 0 ? sums[code] / (counts[code] + SMOOTHING) : Number.NaN);
  const means = new Float64Array(rows.length);
  for (let at = 0, known = 0; at <= order.length; at++) {
    for (; known < at && !isTied[at]; known++) {
      const code = codes[rows[order[known]]];
      if (code === GAP) continue;
      sums[code] += labels[order[known]] - overall;
      counts[code]++;
    }
    if (at < order.length) means[order[at]] = meanOf(codes[rows[order[at]]]);
  }
  for (let row = order.length; row < rows.length; row++) means[row] = meanOf(codes[rows[row]]);

  const edges = paddedEdges(edgesOf(means.subarray(0, order.length), RANK_BINS).edges);
  const input = { feature, levels: [] as string[], bins: [] as number[] };
  for (const [code, level] of levels.entries()) {
    if (counts[code] === 0) continue;
    input.levels.push(level);
    input.bins.push(binOfNumber(edges, meanOf(code)));
  }
  return [input, new Uint8Array(rows.length).map((_, row) => binOfNumber(edges, means[row]))];
}

/** With the one for levels that have no history. */
export const RANK_BIN_COUNT = RANK_BINS + 1;
