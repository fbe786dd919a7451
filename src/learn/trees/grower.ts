import { type Random, rowRange } from '../../base/random.ts';
import { KIND_BITS } from '../../serve/predictors/ensemble.ts';
import type { Work } from '../work.ts';
import { ClassTally } from './gini.ts';
import type { Problem } from './problem.ts';
import { MOST_CLASSES, SCRATCH } from './scratch.ts';
import { Splitter } from './splitter.ts';

const { nodeRows, rowWeights, rowClasses, packed, classesMet, classWeights } = SCRATCH;
const classScores = new Float64Array(MOST_CLASSES);
const test = new Int32Array(8);

export interface TreeShape {
  maxDepth: number;
  maxLeaves: number;
  minSplit: number;
  minLeaf: number;
  /** How many inputs each node tries. */
  tries: number;
  /** The least fall in impurity, as a mean over the tree's rows, that is worth a split. */
  minGain: number;
}

/** Appends the leaf for the rows from `start` to `end` of the grower's `rows`. */
export type LeafWriter = (start: number, end: number, nodes: NodeList) => void;

/** A growing list of the words of an ensemble. */
export class NodeList {
  words = new Int32Array(1024);
  length = 0;

  push(word: number): void {
    if (this.length === this.words.length) {
      const larger = new Int32Array(this.length * 2);
      larger.set(this.words);
      this.words = larger;
    }
    this.words[this.length++] = word;
  }
}

interface Node {
  start: number;
  end: number;
  depth: number;
  gain: number;
  input: number;
  kind: number;
  /** Where its test starts in the grower's `#tests`. */
  testAt: number;
  left: Node | undefined;
  right: Node | undefined;
}

const DEEPEST = 100;
/**
 * Most nodes of a large tree are twigs of a few rows, where a search of every cut is slow and mostly fits noise.
 * There a forest tries one cut for each input, as extremely randomized trees do.
 */
const TWIG_ROWS = 128;
const TWIGS_IN_A_TREE = 200;
/** A split hardly improves past this many rows, so a node with twice as many searches a run of them. */
const SAMPLED_ROWS = 512;
const ROWS_BETWEEN_PAUSES = 200_000;

const FAR_DEVIATIONS = 10;
const RARE_SHARE = 0.01;

/** Whether most of the error lies in a few rows, which a sample would miss: far outliers, or a booster's rare class. */
function hangsOnFewRows({ target, classCount, rowCount }: Problem, isForest: boolean): boolean {
  if (classCount === 0) return target.some((value) => Math.abs(value) > FAR_DEVIATIONS);
  return !isForest && target.filter((place) => place === classCount - 1).length < RARE_SHARE * rowCount;
}

/** Grows one tree after another on a problem, reusing its buffers. */
export class Grower {
  /** The tree's rows. Growing reorders them so that each node's are together. */
  readonly rows: Int32Array;
  /** By row, how many times it counts. */
  readonly weights: Int32Array;
  /** For a forest of classes. */
  readonly classes: ClassTally | undefined;

  readonly #problem: Problem;
  readonly #shape: TreeShape;
  readonly #splitter: Splitter;
  readonly #target: Float64Array;
  readonly #inputs: Int32Array;
  readonly #tests = new NodeList();
  readonly #isForest: boolean;
  readonly #sampledRows: number;
  #twigRows = 0;
  #weight = 0;

  /** A forest's grower reads classes as classes, and shares unseen gaps between the sides of a split. */
  constructor(problem: Problem, shape: TreeShape, target: Float64Array, isForest: boolean) {
    const { rowCount, classCount } = problem;
    this.#problem = problem;
    this.#shape = shape;
    this.#target = target;
    this.#isForest = isForest;
    const sampled = Math.max(SAMPLED_ROWS, 50 * shape.minLeaf, shape.minSplit);
    this.#sampledRows = hangsOnFewRows(problem, isForest) ? rowCount : sampled;
    this.classes = isForest && classCount > 0 ? new ClassTally(target) : undefined;
    this.rows = new Int32Array(rowCount);
    this.weights = new Int32Array(rowCount).fill(1);
    this.#inputs = rowRange(0, problem.binCounts.length);
    this.#splitter = new Splitter(problem, shape.minLeaf, isForest);
  }

  /** Grows a tree on the first `size` of `rows`, and appends it to `nodes`. */
  *grow(size: number, random: Random, writeLeaf: LeafWriter, nodes: NodeList): Work<void> {
    this.#tests.length = 0;
    this.#twigRows = this.#isForest ? Math.min(TWIG_ROWS, Math.floor(size / TWIGS_IN_A_TREE)) : 0;
    const root = this.#examine(0, size, 0, random);
    let weight = 0;
    for (let i = 0; this.#shape.minGain > 0 && i < size; i++) weight += this.weights[this.rows[i]];
    const leastGain = weight > 0 ? this.#shape.minGain * weight : 0;
    const open = root.gain > leastGain ? [root] : [];
    let room = this.#shape.maxLeaves - 1;
    while (open.length > 0 && room > 0) {
      room = this.#splitSome(open, room, leastGain, random);
      yield;
    }
    this.#write(root, writeLeaf, nodes);
  }

  /** Splits open nodes until it is time to pause, and returns how many more splits there is room for. */
  #splitSome(open: Node[], room: number, leastGain: number, random: Random): number {
    // With a limit on leaves the best split goes first. Otherwise the newest does, whose rows are still in the cache.
    const isLimited = this.#shape.maxLeaves < this.rows.length;
    const add = (node: Node): void => {
      if (node.gain <= leastGain) return;
      let at = open.push(node) - 1;
      for (; isLimited && at > 0 && open[at - 1].gain > node.gain; at--) open[at] = open[at - 1];
      open[at] = node;
    };
    let left = room;
    for (let rowsSeen = 0; open.length > 0 && left > 0 && rowsSeen < ROWS_BETWEEN_PAUSES; ) {
      const node = open.pop() as Node;
      const middle = this.#partition(node);
      const depth = --left > 0 ? node.depth + 1 : DEEPEST;
      node.right = this.#examine(middle, node.end, depth, random);
      node.left = this.#examine(node.start, middle, depth, random);
      add(node.right);
      add(node.left);
      rowsSeen += node.end - node.start + 50;
    }
    return left;
  }

  /** Makes a node, with its best split if it has one. */
  #examine(start: number, end: number, depth: number, random: Random): Node {
    const node: Node = {
      start,
      end,
      depth,
      gain: -0.5,
      input: 0,
      kind: 0,
      testAt: 0,
      left: undefined,
      right: undefined,
    };
    if (depth >= this.#shape.maxDepth || depth >= DEEPEST || end - start < 2) return node;
    const splitter = this.#splitter;
    const size = end - start;
    const sampled = this.#sampledRows;
    const first = size > 2 * sampled ? start + ((random() * (size - sampled)) | 0) : -1;
    if (first >= 0) node.gain = (this.#search(first, first + sampled, random) * size) / sampled;
    if (node.gain <= 0) node.gain = this.#search(start, end, random);
    if (node.gain <= 0) return node;
    node.input = splitter.input;
    node.kind = splitter.kind;
    node.testAt = this.#tests.length;
    for (let word = 0; word < testLength(node); word++) this.#tests.push(splitter.test[word]);
    return node;
  }

  /** Leaves the best split of some rows in the splitter. Returns its gain, or 0 if there is none. */
  #search(start: number, end: number, random: Random): number {
    const { classes } = this;
    const impurity = classes ? this.#packClasses(classes, start, end, random) : this.#packNumbers(start, end);
    if (impurity === 0) return 0;
    this.#tryInputs(end - start, end - start <= this.#twigRows, random);
    return this.#splitter.input < 0 ? 0 : this.#splitter.gain * impurity;
  }

  /** Tries inputs at random, not counting those that are constant here, and goes on until one gives a split. */
  #tryInputs(size: number, isTwig: boolean, random: Random): void {
    const splitter = this.#splitter;
    const inputs = this.#inputs;
    const { tries } = this.#shape;
    const oneAt = isTwig ? (random() * (size - 1)) | 0 : 0;
    const one = nodeRows[oneAt];
    const other = nodeRows[oneAt + 1];
    // The order breaks ties, so it varies even where all are tried.
    if (tries >= inputs.length) swap(inputs, 0, (random() * inputs.length) | 0);
    for (let drawn = 0, tried = 0; drawn < inputs.length && (tried < tries || splitter.input < 0); drawn++) {
      if (tries < inputs.length) swap(inputs, drawn, drawn + ((random() * (inputs.length - drawn)) | 0));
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
    const splitter = this.#splitter;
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
    const splitter = this.#splitter;
    splitter.reset(weight);
    splitter.classes = metCount > 2 ? classes : undefined;
    const { unit } = splitter;
    const scale = 1 / Math.sqrt(Math.max(1e-12, squares - mean * mean));
    for (let k = 0; k < metCount; k++) classScores[classesMet[k]] = (classScores[classesMet[k]] - mean) * scale + unit;
    for (let i = 0; i < end - start; i++) packed[i] = rowWeights[i] * classScores[rowClasses[i]];
    return 1 - classes.purity;
  }

  /** Moves the rows that go left before the others, keeping their order, and returns where the others start. */
  #partition({ start, end, input, kind, testAt }: Node): number {
    const { rows } = this;
    const { bins, rowCount } = this.#problem;
    const tests = this.#tests.words;
    const offset = input * rowCount;
    const lastLeft = tests[testAt];
    for (let word = 0; kind >= 2 && word < 8; word++) test[word] = word < kind - 1 ? tests[testAt + word] : 0;
    let lefts = start;
    let rights = 0;
    for (let i = start; i < end; i++) {
      const row = rows[i];
      const bin = bins[offset + row];
      const goesRight = kind < 2 ? (lastLeft - ((bin - kind) & 255)) >>> 31 : (test[bin >> 5] >> bin) & 1;
      rows[lefts] = row;
      nodeRows[rights] = row;
      lefts += 1 - goesRight;
      rights += goesRight;
    }
    for (let i = 0; i < rights; i++) rows[lefts + i] = nodeRows[i];
    return lefts;
  }

  #write(node: Node, writeLeaf: LeafWriter, nodes: NodeList): void {
    if (!node.left || !node.right) {
      writeLeaf(node.start, node.end, nodes);
      return;
    }
    const at = nodes.length;
    nodes.push((node.input << KIND_BITS) | node.kind);
    nodes.push(0);
    for (let word = 0; word < testLength(node); word++) nodes.push(this.#tests.words[node.testAt + word]);
    this.#write(node.left, writeLeaf, nodes);
    nodes.words[at + 1] = nodes.length - at;
    this.#write(node.right, writeLeaf, nodes);
  }
}

const testLength = ({ kind }: Node): number => (kind < 2 ? 1 : kind - 1);

function swap(items: Int32Array, i: number, j: number): void {
  const held = items[i];
  items[i] = items[j];
  items[j] = held;
}
