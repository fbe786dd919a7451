import { asSaved } from '../base/json.ts';
import { rowRange, seededRandom } from '../base/random.ts';
import { medianAbsoluteDeviation, quantile, sortedPresent, summarize } from '../base/stats/describe.ts';
import { shapiroWilk } from '../base/stats/shapiro-wilk.ts';
import { skewness } from '../base/stats/skewness.ts';
import { total } from '../base/stats/two-sample.ts';
import { mixText } from '../contract/checksum.ts';
import type { ColumnSketch, LevelSketch, NumberSketch, TrainingSketch } from '../contract/drift-format.ts';
import { type Column, type LevelColumn, levelCounts, summaryOf, takeRows } from '../data/columns/column.ts';
import { asText, compareText } from '../data/columns/convert.ts';
import { gather } from '../data/table/gather.ts';
import type { NumberArray, OutputTable } from '../data/table/output-table.ts';
import { finalTable } from '../serve/replay/encode-side.ts';
import type { FittedSide } from './fit-side.ts';

/** As many as the Shapiro-Wilk approximation holds for. */
const MOST_SAMPLED = 5000;
/** Fewer, since outputs are many and no verdict rests on them. */
const MOST_SAMPLED_OUTPUTS = 1000;
const MOST_CUTS = 101;
const MOST_LEVELS = 50;
/** A rarer level says little about drift, and may be someone's name. */
const FEWEST_OF_COMMON_LEVEL = 30;
export const BUCKET_COUNT = 16;

/** One row drawn from each of equal runs of rows, so that neither order nor a period in the table biases it. */
export function spreadSample(rowCount: number, size = MOST_SAMPLED): Int32Array {
  if (rowCount <= size) return rowRange(0, rowCount);
  const random = seededRandom(rowCount, 'profile');
  return new Int32Array(size).map((_, run) => ((run + random()) * rowCount) / size);
}

/** Counts values as `NumberSketch.cells` does, skipping gaps. */
export function countAround(cuts: readonly number[], values: Float64Array): number[] {
  const counts = new Array<number>(2 * cuts.length + 1).fill(0);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!Number.isFinite(value)) continue;
    let low = 0;
    for (let high = cuts.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (cuts[middle] < value) low = middle + 1;
      else high = middle;
    }
    counts[2 * low + Number(low < cuts.length && cuts[low] === value)]++;
  }
  return counts;
}

function cutsOf(sorted: Float64Array): number[] {
  const distinct: number[] = [];
  for (let i = 0; i < sorted.length && distinct.length <= MOST_CUTS; i++) {
    if (i === 0 || sorted[i] !== sorted[i - 1]) distinct.push(sorted[i]);
  }
  if (distinct.length <= MOST_CUTS) return distinct;
  const step = (sorted.length - 1) / (MOST_CUTS - 1);
  return [...new Set(Array.from({ length: MOST_CUTS }, (_, at) => sorted[Math.round(at * step)]))];
}

function sketchNumbers(name: string, column: Exclude<Column, LevelColumn>, sample: Int32Array): NumberSketch {
  const { values } = column;
  const { count, min, max, mean, deviation } = summaryOf(column);
  // A column that is passed through may hold infinities, which a dict cannot.
  if (min === -Infinity || max === Infinity) {
    return sketchNumbers(
      name,
      { ...column, values: values.map((value) => (Number.isFinite(value) ? value : NaN)) },
      sample,
    );
  }
  const sorted = sortedPresent(count <= MOST_SAMPLED ? values : takeRows(column, sample).values);
  const { w, p } = shapiroWilk(sorted);
  const cuts = cutsOf(sorted);
  const stats = {
    min,
    quantile01: quantile(sorted, 0.01),
    quantile10: quantile(sorted, 0.1),
    quantile33: quantile(sorted, 0.33),
    median: quantile(sorted, 0.5),
    quantile66: quantile(sorted, 0.66),
    quantile90: quantile(sorted, 0.9),
    quantile99: quantile(sorted, 0.99),
    max,
    mean,
    std: deviation,
    mad: medianAbsoluteDeviation(sorted),
    skew: skewness(sorted),
    shapiroW: w,
    shapiroP: p,
    nonpositiveRatio: (sorted.findLastIndex((value) => value <= 0) + 1) / Math.max(1, sorted.length),
  };
  const rowCount = values.length;
  const cells = countAround(cuts, sorted);
  return { column: name, kind: column.kind, rowCount, gapCount: rowCount - count, stats, cuts, cells };
}

/** Counts rows as `LevelSketch.cells` does, from the count of each level. */
export function countInBuckets(apart: readonly string[], levels: readonly string[], counts: Int32Array): number[] {
  const cellOf = new Map(apart.map((level, cell) => [level, cell]));
  const cells = new Array<number>(apart.length + BUCKET_COUNT).fill(0);
  for (let code = 0; code < levels.length; code++) {
    cells[cellOf.get(levels[code]) ?? apart.length + ((mixText(0, levels[code]) >>> 0) % BUCKET_COUNT)] += counts[code];
  }
  return cells;
}

function sketchLevels(name: string, column: LevelColumn, keepsRare: boolean): LevelSketch {
  const text = asText(column);
  const all = levelCounts(text);
  const commonest = rowRange(0, all.length)
    .filter((code) => all[code] >= (keepsRare ? 1 : FEWEST_OF_COMMON_LEVEL))
    .sort((a, b) => all[b] - all[a] || compareText(text.levels[a], text.levels[b]))
    .subarray(0, MOST_LEVELS);
  const levels = Array.from(commonest, (code) => text.levels[code]);
  const counts = Array.from(commonest, (code) => all[code]);
  const levelCount = all.reduce((used, count) => used + Math.sign(count), 0);
  // A level that was met a few times among many may owe its rank to luck, and would seem to shrink in any new rows.
  const hasMetAll = levels.length === levelCount && !counts.includes(1);
  const apart = levels.filter((_, rank) => hasMetAll || counts[rank] >= FEWEST_OF_COMMON_LEVEL);
  const cells = countInBuckets(apart, text.levels, all);
  const rowCount = text.codes.length;
  return {
    column: name,
    kind: 'levels',
    rowCount,
    gapCount: rowCount - total(cells),
    levelCount,
    levels,
    counts,
    cells,
  };
}

/** Gaps, levels, extremes, mean and deviation come from every row, and the other figures from the sample. */
export const sketchColumn = (name: string, column: Column, sample: Int32Array, keepsRare: boolean): ColumnSketch =>
  column.kind === 'levels' ? sketchLevels(name, column, keepsRare) : sketchNumbers(name, column, sample);

export function sketchOutputs({ names, arrays, rowCount }: OutputTable): TrainingSketch['outputs'] {
  const sample = spreadSample(rowCount, MOST_SAMPLED_OUTPUTS);
  return arrays.flatMap((array, position) => {
    if (Array.isArray(array)) return [];
    // One at a time: given several, `gather` reads them whole, which pays only when most rows are wanted.
    const [sampled] = gather([array], sample);
    const { min, max, mean, deviation } = summarize(new Float64Array(sampled as NumberArray));
    return Number.isFinite(max - min) ? [{ column: names[position], min, max, mean, std: deviation }] : [];
  });
}

export function sketchTraining(sides: readonly FittedSide[], rowCount: number): TrainingSketch {
  const sample = spreadSample(rowCount);
  const columns = sides.flatMap(({ plan, values }) =>
    plan.sources.flatMap(({ readers, levels }, source) =>
      // Rare levels are kept only where the dict lists them anyway.
      readers.map(({ column }, at) => sketchColumn(column, values[source].columns[at], sample, !!levels)),
    ),
  );
  const outputs = sides.flatMap((side) => sketchOutputs(finalTable(side, side.outputs, rowCount)));
  return asSaved({ columns, outputs });
}

export const joinSketches = (earlier: TrainingSketch, later: TrainingSketch): TrainingSketch => ({
  columns: [...earlier.columns, ...later.columns],
  outputs: [...earlier.outputs, ...later.outputs],
});
