import { rowRange } from '../base/random.ts';
import { ranksOf } from '../base/stats/ranks.ts';
import { dot } from '../base/stats/vectors.ts';
import { type BinnedTable, binCountOf } from './binning.ts';
import { SCRATCH } from './trees/scratch.ts';
import type { Work } from './work.ts';

const SCREENED_ROWS = 1500;
const CLASS_GROUPS = 8;
const INPUTS_BETWEEN_PAUSES = 256;
/** A power of two above any sum of a probe's values. One addition of a value and this also counts its row. */
const ROW_UNIT = 2 ** 16;

/** For each column of the probe, its sum in each group of bins. */
const sums = new Float64Array(256 * CLASS_GROUPS);
/** The rows of the probe in hand, and its first column with `ROW_UNIT` added. */
const { nodeRows, packed } = SCRATCH;

/** A target as columns of mean 0 whose variances sum to 1: its ranks, or indicators of a few groups of its classes. */
interface Probe {
  rows: Int32Array;
  width: number;
  /** Row by row, the value of each column. */
  values: Float64Array;
}

function probeOf(allRows: Int32Array, target: Float64Array, classCount: number): Probe {
  const rows = allRows.subarray(0, SCREENED_ROWS);
  const labels = target.subarray(0, rows.length);
  const width = classCount > 2 ? Math.min(classCount, CLASS_GROUPS) : 1;
  const values =
    width === 1
      ? ranksOf(labels)
      : new Float64Array(rows.length * width).map((_, at) =>
          Number(labels[Math.floor(at / width)] % width === at % width),
        );
  const means = new Float64Array(width);
  for (let at = 0; at < values.length; at++) means[at % width] += values[at] / rows.length;
  const centered = values.map((value, at) => value - means[at % width]);
  const deviation = Math.sqrt(dot(centered, centered) / rows.length) || 1;
  return { rows, width, values: centered.map((value) => value / deviation) };
}

/** How far above chance a chi-squared statistic is, as a normal deviate (Wilson and Hilferty, 1931). */
function surprise(statistic: number, freedom: number): number {
  const variance = 2 / (9 * freedom);
  return (Math.cbrt(statistic / freedom) - 1 + variance) / Math.sqrt(variance);
}

/** How surely an input tells of the target: by the means of its groups of bins or, for a number, by their trend. */
function evidenceOf(table: BinnedTable, place: number, { rows, width, values }: Probe): number {
  const bins = table.bins[place];
  const binCount = binCountOf(table.inputs[place]);
  const isLevels = 'levels' in table.inputs[place];
  // Neighbouring bins of a number are merged, to 16 groups or fewer. Gaps keep a group of their own.
  const shift = isLevels ? 0 : Math.max(0, 28 - Math.clz32(binCount - 1));
  const lift = (1 << shift) - 1;
  const rowCount = rows.length;
  for (let i = 0; i < rowCount; i++) sums[(bins[nodeRows[i]] + lift) >> shift] += packed[i];
  for (let k = 1; k < width; k++) {
    for (let i = 0; i < rowCount; i++) sums[256 * k + ((bins[nodeRows[i]] + lift) >> shift)] += values[i * width + k];
  }
  let explained = 0;
  let filled = 0;
  let trend = 0;
  let total = 0;
  let squares = 0;
  for (let group = 0, last = (binCount - 1 + lift) >> shift; group <= last; group++) {
    if (sums[group] === 0) continue;
    const size = Math.floor(sums[group] / ROW_UNIT + 0.5);
    sums[group] -= size * ROW_UNIT;
    filled++;
    trend += group * sums[group];
    total += group * size;
    squares += group * group * size;
    for (let at = group; at < 256 * width; at += 256) {
      explained += (sums[at] * sums[at]) / size;
      sums[at] = 0;
    }
  }
  if (filled < 2) return -Infinity;
  const contrasts = Math.max(1, width - 1);
  const byMeans = surprise(explained * contrasts, (filled - 1) * contrasts);
  return isLevels
    ? byMeans
    : Math.max(byMeans, surprise((trend * trend) / (squares - (total * total) / rows.length), 1));
}

/** Evidence that the best of so many inputs seldom has by chance. A wide table has as many targets, so it is held higher. */
const barFor = (inputs: number): number => Math.sqrt(2 * Math.log(inputs * Math.max(10, inputs / 3)));

export interface Screened {
  inputs: number[];
  /** Whether there were too many inputs, and none told more of the target than the best of so many would by chance. */
  isNoise: boolean;
}

/** Keeps the `count` inputs that alone tell most of the target. `rows` are in random order, and `target` follows them. */
export function* screenInputs(
  table: BinnedTable,
  candidates: readonly number[],
  rows: Int32Array,
  target: Float64Array,
  classCount: number,
  count: number,
): Work<Screened> {
  if (candidates.length <= count) return { inputs: [...candidates], isNoise: false };
  const probe = probeOf(rows, target, classCount);
  const evidence = new Float64Array(candidates.length);
  for (let at = 0; at < candidates.length; at++) {
    if (at % INPUTS_BETWEEN_PAUSES === 0) {
      yield;
      nodeRows.set(probe.rows);
      for (let i = 0; i < probe.rows.length; i++) packed[i] = ROW_UNIT + probe.values[i * probe.width];
    }
    evidence[at] = evidenceOf(table, candidates[at], probe);
  }
  const sorted = evidence.toSorted();
  const least = sorted[sorted.length - count];
  const kept = rowRange(0, candidates.length).filter((at) => evidence[at] >= least);
  return {
    inputs: Array.from(
      kept.sort((a, b) => evidence[b] - evidence[a] || a - b).subarray(0, count),
      (at) => candidates[at],
    ),
    isNoise: sorted[sorted.length - 1] < barFor(candidates.length),
  };
}
