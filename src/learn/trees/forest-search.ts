import { type Random, rowRange } from '../../base/random.ts';
import { ClassTally } from './gini.ts';
import type { Span, SplitSearch, TreeShape } from './grower.ts';
import { type Problem, shuffleFront } from './problem.ts';
import { MOST_CLASSES, SCRATCH } from './scratch.ts';
import { Splitter } from './splitter.ts';

const { nodeRows, rowWeights, rowClasses, packed, classesMet, classWeights } = SCRATCH;
const classScores = new Float64Array(MOST_CLASSES);

/**
 * Most nodes of a large tree are twigs of a few rows, where a search of every cut is slow and mostly fits noise.
 * There a forest tries one cut for each input, as extremely randomized trees do.
 */
const TWIG_ROWS = 128;
const TWIGS_IN_A_TREE = 200;
/** A split hardly improves past this many rows, so a node with twice as many searches a run of them. */
const SAMPLED_ROWS = 512;
const FAR_DEVIATIONS = 10;

/** Finds the splits of a forest's trees, each from the node's own rows. */
export class ForestSearch implements SplitSearch {
  readonly rows: Int32Array;
  readonly splitter: Splitter;
  /** By row, how many times it counts. */
  readonly weights: Int32Array;
  readonly classes: ClassTally | undefined;

  readonly #shape: TreeShape;
  readonly #target: Float64Array;
  readonly #inputs: Int32Array;
  readonly #sampledRows: number;
  #twigRows = 0;
  #weight = 0;

  constructor(problem: Problem, shape: TreeShape) {
    const { rowCount, classCount, target } = problem;
    this.#shape = shape;
    this.#target = target;
    // Far outliers hold most of the error, and a sample would miss them.
    const hasOutliers = classCount === 0 && target.some((value) => Math.abs(value) > FAR_DEVIATIONS);
    this.#sampledRows = hasOutliers ? rowCount : Math.max(SAMPLED_ROWS, 50 * shape.minLeaf, shape.minSplit);
    this.classes = classCount > 0 ? new ClassTally(target) : undefined;
    this.rows = new Int32Array(rowCount);
    this.weights = new Int32Array(rowCount).fill(1);
    this.#inputs = rowRange(0, problem.binCounts.length);
    this.splitter = new Splitter(problem, shape.minLeaf, true);
  }

  begin({ end: size }: Span): number {
    this.#twigRows = Math.min(TWIG_ROWS, Math.floor(size / TWIGS_IN_A_TREE));
    let weight = 0;
    for (let i = 0; this.#shape.minGain > 0 && i < size; i++) weight += this.weights[this.rows[i]];
    return weight;
  }

  find({ start, end }: Span, random: Random): number {
    const size = end - start;
    if (size < 2) return 0;
    const sampled = this.#sampledRows;
    const first = size > 2 * sampled ? start + ((random() * (size - sampled)) | 0) : -1;
    const gain = first >= 0 ? (this.#search(first, first + sampled, random) * size) / sampled : 0;
    return gain > 0 ? gain : this.#search(start, end, random);
  }

  /** Leaves the best split of some rows in the splitter. Returns its gain, or 0 if there is none. */
  #search(start: number, end: number, random: Random): number {
    const { classes } = this;
    const impurity = classes ? this.#packClasses(classes, start, end, random) : this.#packNumbers(start, end);
    if (impurity === 0) return 0;
    this.#tryInputs(end - start, end - start <= this.#twigRows, random);
    return this.splitter.input < 0 ? 0 : this.splitter.gain * impurity;
  }

  /** Tries inputs at random, not counting those that are constant here, and goes on until one gives a split. */
  #tryInputs(size: number, isTwig: boolean, random: Random): void {
    const splitter = this.splitter;
    const inputs = this.#inputs;
    const { tries } = this.#shape;
    const oneAt = isTwig ? (random() * (size - 1)) | 0 : 0;
    const one = nodeRows[oneAt];
    const other = nodeRows[oneAt + 1];
    // The order breaks ties, so it varies even where all are tried.
    if (tries >= inputs.length) shuffleFront(inputs, 0, random);
    for (let drawn = 0, tried = 0; drawn < inputs.length && (tried < tries || splitter.input < 0); drawn++) {
      if (tries < inputs.length) shuffleFront(inputs, drawn, random);
      const input = inputs[drawn];
      const isCut = isTwig && splitter.considerBetween(input, size, one, other);
      if (isCut || splitter.consider(input, size, random)) tried++;
      if (splitter.isPerfect()) return;
    }
  }

  #isTooSmall(): boolean {
    return this.#weight < this.#shape.minSplit || this.#weight < 2 * this.#shape.minLeaf;
  }

  /** Hands the node's targets to the splitter. Returns their variance, or 0 if the node must stay a leaf. */
  #packNumbers(start: number, end: number): number {
    const { rows, weights } = this;
    const target = this.#target;
    const splitter = this.splitter;
    const origin = target[rows[start]];
    let weight = 0;
    let sum = 0;
    let squares = 0;
    const size = end - start;
    for (let i = 0; i < size; i++) {
      const row = rows[start + i];
      const offset = target[row] - origin;
      const rowWeight = weights[row];
      nodeRows[i] = row;
      rowWeights[i] = rowWeight;
      packed[i] = offset;
      weight += rowWeight;
      sum += rowWeight * offset;
      squares += rowWeight * offset * offset;
    }
    this.#weight = weight;
    const variance = (squares - (sum * sum) / weight) / weight;
    if (variance < 1e-14 || this.#isTooSmall()) return 0;
    splitter.reset(weight);
    const { unit } = splitter;
    const mean = sum / weight;
    const scale = 1 / Math.sqrt(variance);
    for (let i = 0; i < size; i++) packed[i] = rowWeights[i] * ((packed[i] - mean) * scale + unit);
    return variance;
  }

  /**
   * The same for classes, returning the Gini impurity. Levels are divided by a score for each class: for two classes
   * that is exactly Gini, and for more the scores are random, which is Gini on average.
   */
  #packClasses(classes: ClassTally, start: number, end: number, random: Random): number {
    classes.count(this.rows, this.weights, start, end);
    const { metCount, weight } = classes;
    this.#weight = weight;
    if (metCount < 2 || this.#isTooSmall()) return 0;
    let mean = 0;
    let squares = 0;
    for (let k = 0; k < metCount; k++) {
      const share = classWeights[classesMet[k]] / weight;
      const score = metCount === 2 ? k : random();
      classScores[classesMet[k]] = score;
      mean += share * score;
      squares += share * score * score;
    }
    const splitter = this.splitter;
    splitter.reset(weight);
    splitter.classes = metCount > 2 ? classes : undefined;
    const { unit } = splitter;
    const scale = 1 / Math.sqrt(Math.max(1e-12, squares - mean * mean));
    for (let k = 0; k < metCount; k++) classScores[classesMet[k]] = (classScores[classesMet[k]] - mean) * scale + unit;
    for (let i = 0; i < end - start; i++) packed[i] = rowWeights[i] * classScores[rowClasses[i]];
    return 1 - classes.purity;
  }
}
