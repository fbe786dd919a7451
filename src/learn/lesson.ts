import { permutation, seededRandom } from '../base/random.ts';
import { type BinnedTable, binCountOf } from './binning.ts';
import { screenInputs } from './screening.ts';
import type { Target } from './target.ts';
import { shareableBuffer } from './threads/pool.ts';
import { type Problem, type RowRange, rowsOutside } from './trees/problem.ts';
import type { Work } from './work.ts';

/** One target to learn, with the rows and inputs chosen for it. */
export interface Lesson {
  table: BinnedTable;
  target: Target;
  /** For each input of the problem, its place in the table. */
  inputs: number[];
  /** For each row of the problem, its row in the features. */
  rows: Int32Array;
  problem: Problem;
  /** Whether the inputs were picked from many, and seem to be only the luckiest. */
  isNoise: boolean;
  seed: string;
}

export interface Caps {
  rows: number;
  inputs: number;
}

export function* prepareLesson(
  table: BinnedTable,
  target: Target,
  candidates: readonly number[],
  caps: Caps,
  seed: string,
): Work<Lesson> {
  const order = permutation(table.rows.length, seededRandom(0, seed, 'rows'));
  const most = Math.min(caps.rows, order.length);
  const known = new Float64Array(shareableBuffer(8 * most));
  let rowCount = 0;
  for (let i = 0; i < order.length && rowCount < most; i++) {
    known[rowCount] = target.valueAt(table.rows[order[i]]);
    if (!Number.isNaN(known[rowCount])) order[rowCount++] = order[i];
  }
  const places = order.subarray(0, rowCount);
  const values = known.subarray(0, rowCount);
  const classCount = 'classes' in target.outcome ? target.outcome.classes.length : 0;
  const { inputs, isNoise } = yield* screenInputs(table, candidates, places, values, classCount, caps.inputs);

  const bins = new Uint8Array(shareableBuffer(inputs.length * rowCount));
  for (const [j, input] of inputs.entries()) {
    gather(table.bins[input], places, bins, j * rowCount);
    yield;
  }
  const problem: Problem = {
    rowCount,
    bins,
    binCounts: Int32Array.from(inputs, (input) => binCountOf(table.inputs[input])),
    isLevels: Uint8Array.from(inputs, (input) => Number('levels' in table.inputs[input])),
    target: values,
    classCount,
  };
  return { table, target, inputs, rows: places.map((place) => table.rows[place]), problem, isNoise, seed };
}

/** The same lesson without some of its rows. Its models can still be run on the whole problem. */
export function withoutRows(lesson: Lesson, range: RowRange): Lesson {
  const { problem } = lesson;
  const kept = rowsOutside(problem, range);
  const bins = new Uint8Array(shareableBuffer(lesson.inputs.length * kept.length));
  for (const j of lesson.inputs.keys())
    gather(problem.bins.subarray(j * problem.rowCount), kept, bins, j * kept.length);
  const target = new Float64Array(shareableBuffer(8 * kept.length));
  for (let i = 0; i < kept.length; i++) target[i] = problem.target[kept[i]];
  const rows = kept.map((row) => lesson.rows[row]);
  return { ...lesson, rows, problem: { ...problem, rowCount: kept.length, bins, target } };
}

function gather(source: Uint8Array, places: Int32Array, into: Uint8Array, offset: number): void {
  for (let i = 0; i < places.length; i++) into[offset + i] = source[places[i]];
}
