import { permutation, type Random, rowRange } from '../../base/random.ts';
import { summarize } from '../../base/stats/describe.ts';
import { addScaled } from '../../base/stats/vectors.ts';
import type { FeatureColumn } from '../../data/columns/column.ts';
import { takeRows } from '../../data/columns/column.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import type { LoadedModel } from '../../serve/predictors/load-model.ts';
import type { Target } from '../final-model/targets.ts';

const HELD_OUT_SHARE = 0.2;
const MOST_TRAINING_ROWS = 20_000;
const MOST_HELD_OUT_ROWS = 2000;
/** Fewer held-out rows than this are shuffled several times over, to steady the result. */
const ENOUGH_ROWS = 500;
const MOST_SHUFFLES = 10;

interface Split {
  training: Int32Array;
  /** The held-out rows, once for each shuffle. */
  scored: Int32Array;
  /** For each of those, the row whose value it gets in a shuffle. */
  donors: Int32Array;
}

export function splitOf(rows: Int32Array, random: Random): Split {
  const order = permutation(rows.length, random).map((position) => rows[position]);
  const size = Math.min(MOST_HELD_OUT_ROWS, Math.ceil(rows.length * HELD_OUT_SHARE));
  const shuffles = Array.from({ length: Math.min(MOST_SHUFFLES, Math.ceil(ENOUGH_ROWS / size)) }, () =>
    permutation(size, random),
  );
  const positions = rowRange(0, size * shuffles.length);
  return {
    training: order.subarray(size, size + MOST_TRAINING_ROWS),
    scored: positions.map((at) => order[at % size]),
    donors: positions.map((at) => order[shuffles[Math.floor(at / size)][at % size]]),
  };
}

/** What each of some scored rows takes from a perfect score, given those rows' features. */
export type Losses = (inputs: readonly FeatureColumn[], positions: Int32Array) => Float64Array;

/** Over all the scored rows, one less their sum is the accuracy of classes, or the R² of numbers. */
export function lossesOf({ column, classes }: Target, scored: Int32Array, model: LoadedModel): Losses {
  const truth = asNumbers(takeRows(column, scored)).values;
  const { count, deviation } = summarize(truth);
  return (inputs, positions) =>
    asNumbers(model.predict(inputs)).values.map((guess, at) => {
      const error = guess - truth[positions[at]];
      if (Number.isNaN(error)) return 0;
      return classes ? Number(error !== 0) / count : (error / (deviation || 1)) ** 2 / Math.max(1, count - 1);
    });
}

const cellsIn = (column: FeatureColumn): Int32Array | Float64Array =>
  column.kind === 'levels' ? column.codes : column.values;

/** Scores the held-out rows with some columns shuffled. Only the rows that a shuffle changes are predicted again. */
export class Trials {
  readonly baseScore: number;
  readonly #columns: readonly FeatureColumn[];
  readonly #split: Split;
  readonly #losses: readonly Losses[];
  readonly #baseLosses: Float64Array;

  constructor(columns: readonly FeatureColumn[], split: Split, losses: readonly Losses[]) {
    this.#columns = columns;
    this.#split = split;
    this.#losses = losses;
    this.#baseLosses = this.#meanLosses(rowRange(0, split.scored.length), []);
    this.baseScore = 1 - this.#baseLosses.reduce((sum, loss) => sum + loss, 0);
  }

  changedBy(places: readonly number[]): Int32Array {
    const { scored, donors } = this.#split;
    const moved = places.map((place) => cellsIn(this.#columns[place]));
    return rowRange(0, scored.length).filter((at) =>
      moved.some((cells) => !Object.is(cells[scored[at]], cells[donors[at]])),
    );
  }

  lossFrom(places: readonly number[]): number {
    const positions = this.changedBy(places);
    return this.#meanLosses(positions, places).reduce(
      (sum, loss, at) => sum + (loss - this.#baseLosses[positions[at]]),
      0,
    );
  }

  #meanLosses(positions: Int32Array, shuffled: readonly number[]): Float64Array {
    const [own, donated] = [this.#split.scored, this.#split.donors].map((rows) => positions.map((at) => rows[at]));
    const isShuffled = new Set(shuffled);
    const inputs = this.#columns.map((column, place) => takeRows(column, isShuffled.has(place) ? donated : own));
    const mean = new Float64Array(positions.length);
    for (const losses of this.#losses) addScaled(mean, losses(inputs, positions), 1 / this.#losses.length);
    return mean;
  }
}
