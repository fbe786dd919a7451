import { type Random, rowRange, seededRandom } from '../../base/random.ts';
import { outputBits } from '../../serve/predictors/ensemble.ts';
import { BLOCK_ROWS, SORTED, sortRows } from '../../serve/predictors/leaves.ts';
import { freeOutputs } from '../../serve/predictors/terms.ts';
import type { Work } from '../work.ts';
import { leafwiseGrower, type SearchRules, type TreeGrower } from './gradient-search.ts';
import { type LeafWriter, NodeList, type TreeShape } from './grower.ts';
import type { Grown, Stage } from './job.ts';
import { type Loss, lossFor } from './losses.ts';
import { baseScores, type Problem, RANDOM_BITS_RANGE, type RowRange, randomBits, rowsOutside } from './problem.ts';
import { SymmetricGrower } from './symmetric.ts';

export interface BoosterJob extends SearchRules {
  learner: 'booster';
  problem: Problem;
  heldOut: RowRange;
  seed: string;
  shape: TreeShape;
  /** Whether all the nodes at one depth of a tree ask the same question. */
  isSymmetric?: boolean;
  /** The most trees. */
  rounds: number;
  learningRate: number;
  /** The share of the rows that shape each tree. All of them set the values of its leaves. */
  subsample: number;
  /** How many rounds without improvement end the training. 0 never ends it early. */
  patience: number;
  /** The share of the training rows set aside to judge improvement. 0 judges by the held-out rows. */
  watchedShare: number;
  /** Row by row, the scores of another model, which the trees are to correct. */
  start?: Float64Array;
  /** Whether to report the stages on the way, and go well past the best, so that several folds can agree on one. */
  isTrial?: boolean;
}

const { lists, groups } = SORTED;

/** A large table's rows are drawn in about this many runs, so that a tree reads few lines of the cache. */
const MOST_RUNS = 2048;
const LEAF_PARTS = 65_536;
const CURVATURE_PARTS = 1024;
const LARGEST_LOG_ODDS_STEP = 4;
/** A leaf moves only the classes that gain most by it, which keeps a model of many classes small. */
export const MOST_LEAF_ENTRIES = 6;
/** The loss must fall by this share to count as an improvement. */
const LEAST_IMPROVEMENT = 3e-4;
const ROUNDS_IN_A_STAGE = 10;
/** A trial goes on for this share of the rounds that its best stage took, besides its patience. */
const TRIAL_OVERRUN = 0.25;

/** Gradient boosting: each tree is shaped by the gradient of the loss, and its leaves take a Newton step. */
class Booster {
  readonly nodes = new NodeList();
  readonly base: number[];
  readonly #job: BoosterJob;
  readonly #training: Int32Array;
  readonly #watched: Int32Array;
  readonly #loss: Loss;
  readonly #grower: TreeGrower;
  readonly #random: Random;
  readonly #leafOf: Int32Array;
  /** The outputs that have scores of their own, best first for the leaf in hand. */
  readonly #outputs: Int32Array;
  /** Where each leaf of the newest tree starts. */
  readonly #leaves: number[] = [];

  constructor(job: BoosterJob) {
    const { problem, heldOut, patience, watchedShare, start } = job;
    const rows = rowsOutside(problem, heldOut);
    const kept = Math.max(1, rows.length - (patience > 0 ? Math.ceil(rows.length * watchedShare) : 0));
    const width = problem.classCount || 1;
    this.#job = job;
    this.#training = rows.subarray(0, kept);
    this.#watched = patience > 0 && watchedShare === 0 ? rowRange(...heldOut) : rows.subarray(kept);
    this.#random = seededRandom(0, job.seed);
    this.#grower = job.isSymmetric
      ? new SymmetricGrower(problem, job.shape, job)
      : leafwiseGrower(problem, job.shape, job);
    this.#leafOf = new Int32Array(problem.rowCount);
    this.#outputs = rowRange(0, freeOutputs(width));
    this.base = start ? new Array<number>(width).fill(0) : baseScores(problem, this.#training);
    this.#loss = lossFor(
      problem,
      start ?? new Float64Array(problem.rowCount * width).map((_, at) => this.base[at % width]),
      // With all rows weighed alike, a tree is slower to chase a wrong label.
      job.isSymmetric ? 0 : CURVATURE_PARTS,
    );
  }

  watchedLoss(): number {
    return this.#loss.total(this.#watched);
  }

  addTree(): void {
    const root = this.nodes.length;
    const size = this.#drawRows();
    const packing = this.#loss.pack(this.#grower.rows, size, this.#random);
    this.#leaves.length = 0;
    this.#grower.grow(size, packing, this.#random, this.#writeLeaf, this.nodes);
    this.#findLeaves(root);
    const gradients = new Float64Array(this.#leaves.length * this.#outputs.length);
    const curvatures = new Float64Array(gradients.length).fill(this.#job.l2 + 1e-9);
    this.#loss.tally(this.#training, this.#leafOf, gradients, curvatures);
    this.#loss.advance(this.#leafOf, this.#takeSteps(gradients, curvatures));
  }

  #drawRows(): number {
    const { rows } = this.#grower;
    const training = this.#training;
    const key = Math.floor(this.#random() * RANDOM_BITS_RANGE);
    const limit = Math.floor(this.#job.subsample * RANDOM_BITS_RANGE);
    const run = Math.max(1, Math.floor(training.length / MOST_RUNS));
    let size = 0;
    for (let first = 0; first < training.length; first += run) {
      if (randomBits(key, first) >= limit) continue;
      for (let i = first, end = Math.min(first + run, training.length); i < end; i++) rows[size++] = training[i];
    }
    if (size === 0) rows[size++] = training[0];
    return size;
  }

  /** Until the steps are known, a leaf's entries hold its own number. */
  readonly #writeLeaf: LeafWriter = (_start, _end, nodes) => {
    const entries = Math.min(this.#outputs.length, MOST_LEAF_ENTRIES);
    const leaf = this.#leaves.push(nodes.length) - 1;
    nodes.push(-entries);
    for (let entry = 0; entry < entries; entry++) nodes.push(leaf);
  };

  #findLeaves(root: number): void {
    const { bins, rowCount } = this.#job.problem;
    const { words } = this.nodes;
    const leafOf = this.#leafOf;
    for (let first = 0; first < rowCount; first += BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, rowCount - first);
      const groupsEnd = sortRows(words, root, bins, first, count, rowCount);
      for (let group = 0; group < groupsEnd; group += 3) {
        const leaf = words[groups[group] + 1];
        for (let i = groups[group + 1], end = groups[group + 2]; i < end; i++) leafOf[(first + lists[i]) | 0] = leaf;
      }
    }
  }

  /** Writes the values of the leaves, and returns them. */
  #takeSteps(gradients: Float64Array, curvatures: Float64Array): Float64Array {
    const { problem, learningRate } = this.#job;
    const { words } = this.nodes;
    const outputs = this.#outputs;
    const width = problem.classCount || 1;
    const bits = outputBits(width);
    const limit = problem.classCount > 0 ? LARGEST_LOG_ODDS_STEP : 2 ** 14;
    const steps = new Float64Array(gradients.length);
    for (const [leaf, at] of this.#leaves.entries()) {
      const first = leaf * outputs.length;
      if (outputs.length > MOST_LEAF_ENTRIES) {
        const gainOf = (k: number): number => (gradients[first + k] * gradients[first + k]) / curvatures[first + k];
        outputs.sort((a, b) => gainOf(b) - gainOf(a));
      }
      for (let entry = 0; entry < -words[at]; entry++) {
        const k = outputs[entry];
        const step = Math.max(-limit, Math.min(limit, gradients[first + k] / curvatures[first + k]));
        const parts = Math.round(step * learningRate * LEAF_PARTS);
        steps[first + k] = parts / LEAF_PARTS;
        words[at + 1 + entry] = (parts << bits) | (k + width - outputs.length);
      }
    }
    return steps;
  }
}

export function* growBooster(job: BoosterJob): Work<Grown> {
  const { rounds, patience, isTrial } = job;
  const booster = new Booster(job);
  const marks = [{ steps: 0, length: 0, loss: booster.watchedLoss() }];
  let [best] = marks;
  for (let steps = 1; steps <= rounds; steps++) {
    booster.addTree();
    yield;
    if (isTrial && steps % ROUNDS_IN_A_STAGE > 0 && steps < rounds) continue;
    const mark = { steps, length: booster.nodes.length, loss: booster.watchedLoss() };
    if (isTrial) marks.push(mark);
    if (patience === 0 || mark.loss < best.loss * (1 - LEAST_IMPROVEMENT)) best = mark;
    else if (steps - best.steps >= patience + (isTrial ? TRIAL_OVERRUN * best.steps : 0)) break;
  }
  const words = booster.nodes.words.slice(0, isTrial ? booster.nodes.length : best.length);
  const upTo = (length: number): Grown => {
    const softmax = job.problem.classCount > 0;
    return { weight: 1, softmax, base: booster.base, unit: 1 / LEAF_PARTS, nodes: words.subarray(0, length) };
  };
  const stages = marks.map(({ steps, length, loss }): Stage => ({ steps, loss, ensemble: upTo(length) }));
  return { ...upTo(best.length), ...(isTrial && { stages }) };
}
