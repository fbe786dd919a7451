// The problem of one fold. Whatever reads labels here reads those of the fold's training rows alone.
import { rowRange } from '../../base/random.ts';
import type { Input } from '../../contract/model-format.ts';
import { LAST_BIN, VIEWS } from '../../serve/predictors/inputs.ts';
import { type BinnedTable, binCountOf } from '../binning.ts';
import { screenInputs } from '../screening.ts';
import { shareableBuffer } from '../threads/pool.ts';
import type { Problem, RowRange } from '../trees/problem.ts';
import type { Work } from '../work.ts';
import { type History, RANK_BIN_COUNT, rankLevels } from './level-ranks.ts';

/** What every fold is cut from. */
export interface Course {
  table: BinnedTable;
  /** For each row of the table, a standardized number or the place of a class. */
  labels: Float64Array;
  classCount: number;
  /** For each row of the features, when its label becomes known. Rows that are tied do not learn from each other. */
  turns?: Float64Array;
  mostInputs: number;
  hasNumbers: boolean;
}

export interface FoldProblem {
  /** The training rows, and then the held-out ones. */
  problem: Problem;
  heldOut: RowRange;
  inputs: Input[];
  /** The places of the inputs that suit each kind of member. */
  forTrees: Int32Array;
  forTerms: Int32Array;
}

/** Up to this many levels, or with this many rows for each, a tree divides the levels themselves without much harm. */
const FEW_LEVELS = 4;
const ROWS_TO_DIVIDE = 40;
/** With this many rows for each level, ranks add nothing to that. */
const ROWS_WITHOUT_RANKS = 400;
const MOST_RANKED_CLASSES = 4;

interface Prepared {
  input: Input;
  binCount: number;
  isLevels?: boolean;
  isForTrees: boolean;
  isForTerms: boolean;
  fill(bins: Uint8Array, numbers?: Float64Array): void;
}

function historyOf(rows: Int32Array, trainingRows: number, turns?: Float64Array): History {
  const order = rowRange(0, trainingRows);
  const isTied = new Uint8Array(trainingRows + 1);
  if (!turns) return { rows, order, isTied };
  order.sort((a, b) => turns[rows[a]] - turns[rows[b]]);
  for (let at = 1; at < trainingRows; at++) isTied[at] = Number(turns[rows[order[at]]] === turns[rows[order[at - 1]]]);
  return { rows, order, isTied };
}

/** What levels are ranked by: a number, the second of two classes, or each of the commonest classes. */
function rankingLabels(target: Float64Array, classCount: number): Float64Array[] {
  if (classCount <= 2) return [target];
  const places = [...rowRange(0, Math.min(classCount, MOST_RANKED_CLASSES))];
  return places.map((place) => target.map((label) => Number(label === place)));
}

function prepareInput(
  { table }: Course,
  place: number,
  places: Int32Array,
  history: History,
  labels: Float64Array[],
): Prepared[] {
  const input = table.inputs[place];
  const { column } = table.features[input.feature];
  const { rows, order } = history;
  const own: Prepared = {
    input,
    binCount: binCountOf(input),
    isForTrees: true,
    isForTerms: true,
    fill(bins, numbers) {
      const all = table.bins[place];
      for (let row = 0; row < bins.length; row++) bins[row] = all[places[row]];
      if (!numbers || column.kind === 'levels' || 'levels' in input) return;
      for (let row = 0; row < numbers.length; row++) numbers[row] = VIEWS[input.view](column.values[rows[row]]);
    },
  };
  if (column.kind !== 'levels') return [own];
  const levelCount = column.levels.length;
  const rowsEach = levelCount <= FEW_LEVELS ? Infinity : order.length / levelCount;
  const hasUnbinned = levelCount > LAST_BIN;
  const ranks = (rowsEach < ROWS_WITHOUT_RANKS || hasUnbinned ? labels : []).map((each): Prepared => {
    const [ranked, rankBins] = rankLevels(input.feature, column, each, history);
    return {
      input: ranked,
      binCount: RANK_BIN_COUNT,
      isForTrees: true,
      isForTerms: hasUnbinned,
      fill: (bins) => bins.set(rankBins),
    };
  });
  return [{ ...own, isLevels: true, isForTrees: rowsEach >= ROWS_TO_DIVIDE }, ...ranks];
}

/** `train` and `val` are rows of the table, and `train` is in random order. */
export function* prepareFold(course: Course, train: Int32Array, val: Int32Array): Work<FoldProblem> {
  const { table, labels, classCount } = course;
  const rowCount = train.length + val.length;
  const places = new Int32Array(rowCount);
  places.set(train);
  places.set(val, train.length);
  const target = new Float64Array(shareableBuffer(8 * rowCount));
  for (let row = 0; row < rowCount; row++) target[row] = labels[places[row]];
  const rows = new Int32Array(rowCount);
  for (let row = 0; row < rowCount; row++) rows[row] = table.rows[places[row]];
  const history = historyOf(rows, train.length, course.turns);
  const ranking = rankingLabels(target, classCount);

  const prepared: Prepared[] = [];
  const screened = yield* screenInputs(table, [...table.inputs.keys()], train, target, classCount, course.mostInputs);
  for (const place of screened.inputs) {
    prepared.push(...prepareInput(course, place, places, history, ranking));
    yield;
  }
  const size = prepared.length * rowCount;
  const bins = new Uint8Array(shareableBuffer(size));
  const numbers = course.hasNumbers ? new Float64Array(shareableBuffer(8 * size)).fill(Number.NaN) : undefined;
  for (const [at, { fill }] of prepared.entries()) {
    fill(bins.subarray(at * rowCount, (at + 1) * rowCount), numbers?.subarray(at * rowCount, (at + 1) * rowCount));
    yield;
  }
  const binCounts = Int32Array.from(prepared, ({ binCount }) => binCount);
  const isLevels = Uint8Array.from(prepared, (each) => Number(!!each.isLevels));
  const all = rowRange(0, prepared.length);
  return {
    problem: { rowCount, bins, numbers, binCounts, isLevels, target, classCount },
    heldOut: [train.length, rowCount],
    inputs: prepared.map(({ input }) => input),
    forTrees: all.filter((at) => prepared[at].isForTrees),
    forTerms: all.filter((at) => prepared[at].isForTerms),
  };
}
