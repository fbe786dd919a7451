import { type Random, rowRange, seededRandom } from '../../base/random.ts';
import type { Ensemble } from '../../contract/model-format.ts';
import { unsignedZero } from '../../contract/saved-checks.ts';
import { findLeaf, outputBits, softmax } from '../../serve/predictors/ensemble.ts';
import type { Work } from '../work.ts';
import { Grower, type LeafWriter, NodeList, type TreeShape } from './grower.ts';
import { type Problem, RANDOM_BITS_RANGE, type RowRange, randomBits, rowsOutside } from './problem.ts';

export interface BoosterJob {
  learner: 'booster';
  problem: Problem;
  heldOut: RowRange;
  seed: string;
  shape: TreeShape;
  rounds: number;
  learningRate: number;
  /** The share of the rows that each round sees. */
  subsample: number;
  l2: number;
  /** How many rounds without improvement end the training. 0 never ends it early. */
  patience: number;
  /** The share of the training rows set aside to judge improvement. 0 judges by the held-out rows. */
  watchedShare: number;
}

const LEAF_PARTS = 4096;
const LARGEST_LOG_ODDS_STEP = 4;
/** A round must cut the loss by this share to count as an improvement. */
const LEAST_IMPROVEMENT = 1e-3;

/** Gradient boosting with squared or logistic loss: trees are fitted to the gradient, and leaves take a Newton step. */
class Booster {
  readonly nodes = new NodeList();
  readonly base: number[];
  readonly #job: BoosterJob;
  readonly #width: number;
  readonly #training: Int32Array;
  readonly #watched: Int32Array;
  readonly #scores: Float64Array;
  /** Row by row, the predicted probabilities. For a regression these are the scores. */
  readonly #predictions: Float64Array;
  readonly #residuals: Float64Array;
  readonly #grower: Grower;
  readonly #random: Random;
  /** The rows that the current round's trees do not see. */
  readonly #others: Int32Array;
  #otherCount = 0;
  #output = 0;

  constructor(job: BoosterJob) {
    const { problem, heldOut, patience, watchedShare } = job;
    const { rowCount, classCount, target } = problem;
    const rows = rowsOutside(problem, heldOut);
    const kept = Math.max(1, rows.length - (patience > 0 ? Math.ceil(rows.length * watchedShare) : 0));
    this.#job = job;
    this.#width = classCount || 1;
    this.#training = rows.subarray(0, kept);
    this.#watched = patience > 0 && watchedShare === 0 ? rowRange(...heldOut) : rows.subarray(kept);
    this.#random = seededRandom(0, job.seed);
    this.#others = new Int32Array(rowCount);
    this.#residuals = new Float64Array(rowCount);
    this.#grower = new Grower(problem, job.shape, this.#residuals, false);

    const totals = new Array<number>(this.#width).fill(0);
    for (const row of this.#training) totals[classCount > 0 ? target[row] : 0] += classCount > 0 ? 1 : target[row];
    this.base = totals.map((total) => unsignedZero(classCount > 0 ? Math.log((total + 0.5) / kept) : total / kept));
    this.#scores = new Float64Array(rowCount * this.#width);
    for (let i = 0; i < this.#scores.length; i++) this.#scores[i] = this.base[i % this.#width];
    this.#predictions = classCount > 0 ? new Float64Array(this.#scores.length) : this.#scores;
  }

  *round(): Work<void> {
    const size = this.#drawRows();
    const { rows } = this.#grower;
    this.#predict(rows, size);
    // Two classes need one tree: only the difference of their scores matters.
    for (this.#output = this.#width === 2 ? 1 : 0; this.#output < this.#width; this.#output++) {
      const root = this.nodes.length;
      this.#findResiduals(size);
      yield* this.#grower.grow(size, this.#random, this.#writeLeaf, this.nodes);
      this.#scoreOthers(root);
    }
  }

  /** The squared error on the watched rows, of the number or of the class probabilities. */
  watchedLoss(): number {
    const { target, classCount } = this.#job.problem;
    const watched = this.#watched;
    const width = this.#width;
    this.#predict(watched, watched.length);
    let loss = 0;
    for (let i = 0; i < watched.length; i++) {
      const row = watched[i];
      for (let k = 0; k < width; k++) {
        const error = (classCount > 0 ? Number(target[row] === k) : target[row]) - this.#predictions[row * width + k];
        loss += error * error;
      }
    }
    return loss;
  }

  #drawRows(): number {
    const { rows } = this.#grower;
    const training = this.#training;
    const others = this.#others;
    const key = Math.floor(this.#random() * RANDOM_BITS_RANGE);
    const limit = Math.floor(this.#job.subsample * RANDOM_BITS_RANGE);
    let size = 0;
    let otherCount = 0;
    for (let i = 0; i < training.length; i++) {
      const isDrawn = (randomBits(key, i) - limit) >>> 31;
      rows[size] = training[i];
      others[otherCount] = training[i];
      size += isDrawn;
      otherCount += 1 - isDrawn;
    }
    if (size === 0) rows[size++] = others[--otherCount];
    others.set(this.#watched, otherCount);
    this.#otherCount = otherCount + this.#watched.length;
    return size;
  }

  #predict(rows: Int32Array, size: number): void {
    const scores = this.#scores;
    const predictions = this.#predictions;
    const width = this.#width;
    if (predictions === scores) return;
    for (let i = 0; i < size; i++) {
      const first = rows[i] * width;
      for (let at = first; at < first + width; at++) predictions[at] = scores[at];
      softmax(predictions, first, first + width);
    }
  }

  #findResiduals(size: number): void {
    const { target, classCount } = this.#job.problem;
    const { rows } = this.#grower;
    const residuals = this.#residuals;
    const predictions = this.#predictions;
    const output = this.#output;
    const width = this.#width;
    for (let i = 0; i < size; i++) {
      const row = rows[i];
      residuals[row] =
        (classCount > 0 ? Number(target[row] === output) : target[row]) - predictions[row * width + output];
    }
  }

  readonly #writeLeaf: LeafWriter = (start, end, nodes) => {
    const { problem, l2, learningRate } = this.#job;
    const { rows } = this.#grower;
    const residuals = this.#residuals;
    const scores = this.#scores;
    const width = this.#width;
    const output = this.#output;
    let sum = 0;
    let curvature = 0;
    for (let i = start; i < end; i++) {
      const residual = residuals[rows[i]];
      sum += residual;
      curvature += Math.abs(residual) - residual * residual;
    }
    const limit = LARGEST_LOG_ODDS_STEP;
    const step =
      problem.classCount > 0
        ? Math.max(-limit, Math.min(limit, sum / (curvature + l2 + 1e-9)))
        : sum / (end - start + l2);
    const parts = Math.round(step * learningRate * LEAF_PARTS);
    for (let i = start; i < end; i++) scores[rows[i] * width + output] += parts / LEAF_PARTS;
    nodes.push(-1);
    nodes.push((parts << outputBits(width)) | output);
  };

  #scoreOthers(root: number): void {
    const { bins, rowCount } = this.#job.problem;
    const { words } = this.nodes;
    const others = this.#others;
    const scores = this.#scores;
    const width = this.#width;
    const output = this.#output;
    const bits = outputBits(width);
    for (let i = 0, count = this.#otherCount; i < count; i++) {
      const row = others[i];
      scores[row * width + output] += (words[findLeaf(words, root, bins, row, rowCount) + 1] >> bits) / LEAF_PARTS;
    }
  }
}

export function* growBooster(job: BoosterJob): Work<Ensemble<Int32Array>> {
  const booster = new Booster(job);
  const { nodes, base } = booster;
  let best = { round: 0, length: 0, loss: booster.watchedLoss() };
  for (let round = 1; round <= job.rounds; round++) {
    yield* booster.round();
    const loss = booster.watchedLoss();
    if (job.patience === 0 || loss < best.loss * (1 - LEAST_IMPROVEMENT)) best = { round, length: nodes.length, loss };
    else if (round - best.round >= job.patience) break;
    yield;
  }
  const isSoftmax = job.problem.classCount > 0;
  return { weight: 1, softmax: isSoftmax, base, unit: 1 / LEAF_PARTS, nodes: nodes.words.slice(0, best.length) };
}
