import { type Random, rowRange } from '../../random.ts';
import { KIND_BITS } from '../model/ensemble.ts';
import type { Work } from '../work.ts';
import type { Problem } from './problem.ts';
import { Splitter } from './splitter.ts';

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
const ROWS_BETWEEN_PAUSES = 200_000;

/** Grows one tree after another on a problem, reusing its buffers. */
export class Grower {
  /** The tree's rows. Growing reorders them so that each node's are together. */
  readonly rows: Int32Array;
  /** By row, how many times it counts. */
  readonly weights: Int32Array;
  /** After `countClasses`: the classes that it met, and the weight of each class. */
  readonly classesMet: Int32Array;
  readonly classWeights: Int32Array;

  readonly #problem: Problem;
  readonly #shape: TreeShape;
  readonly #splitter: Splitter;
  readonly #target: Float64Array;
  readonly #classes: Int32Array | undefined;
  readonly #classScores: Float64Array;
  readonly #spare: Int32Array;
  readonly #inputs: Int32Array;
  readonly #tests = new NodeList();
  #classCountMet = 0;
  #weight = 0;

  /** A forest's grower reads classes as classes, and shares unseen gaps between the sides of a split. */
  constructor(problem: Problem, shape: TreeShape, target: Float64Array, isForest: boolean) {
    const { rowCount, classCount } = problem;
    this.#problem = problem;
    this.#shape = shape;
    this.#target = target;
    this.#classes = isForest && classCount > 0 ? new Int32Array(target) : undefined;
    this.rows = new Int32Array(rowCount);
    this.weights = new Int32Array(rowCount).fill(1);
    this.classesMet = new Int32Array(classCount);
    this.classWeights = new Int32Array(classCount);
    this.#classScores = new Float64Array(classCount);
    this.#spare = new Int32Array(rowCount);
    this.#inputs = rowRange(0, problem.binCounts.length);
    this.#splitter = new Splitter(problem, this.rows, shape.minLeaf, isForest);
  }

  /** Grows a tree on the first `size` of `rows`, and appends it to `nodes`. */
  *grow(size: number, random: Random, writeLeaf: LeafWriter, nodes: NodeList): Work<void> {
    this.#tests.length = 0;
    const root = this.#examine(0, size, 0, random);
    const leastGain = this.#shape.minGain * this.#weight;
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
    const { maxDepth, tries } = this.#shape;
    if (depth >= maxDepth || depth >= DEEPEST || end - start < 2) return node;
    const impurity = this.#classes ? this.#packClasses(start, end, random) : this.#packNumbers(start, end);
    if (impurity === 0) return node;

    const splitter = this.#splitter;
    const inputs = this.#inputs;
    for (let drawn = 0, tried = 0; drawn < inputs.length && (tried < tries || splitter.input < 0); drawn++) {
      const pick = tries < inputs.length ? drawn + ((random() * (inputs.length - drawn)) | 0) : drawn;
      const input = inputs[pick];
      inputs[pick] = inputs[drawn];
      inputs[drawn] = input;
      if (splitter.consider(input, start, end, random)) tried++;
    }
    if (splitter.input < 0) return node;
    node.gain = splitter.gain * impurity;
    node.input = splitter.input;
    node.kind = splitter.kind;
    node.testAt = this.#tests.length;
    for (let word = 0; word < testLength(node); word++) this.#tests.push(splitter.test[word]);
    return node;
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
    for (let i = start; i < end; i++) {
      const row = rows[i];
      const offset = target[row] - origin;
      const weighted = weights[row] * offset;
      weight += weights[row];
      sum += weighted;
      squares += weighted * offset;
    }
    this.#weight = weight;
    const variance = (squares - (sum * sum) / weight) / weight;
    if (variance < 1e-14 || this.#isTooSmall()) return 0;
    splitter.reset(weight);
    const { packed, unit } = splitter;
    const mean = origin + sum / weight;
    const scale = 1 / Math.sqrt(variance);
    for (let i = start; i < end; i++) packed[i] = weights[rows[i]] * ((target[rows[i]] - mean) * scale + unit);
    return variance;
  }

  /** Returns how many classes the rows have, and leaves them in `classesMet` and `classWeights`. */
  countClasses(start: number, end: number): number {
    const { rows, weights, classesMet, classWeights } = this;
    const classes = this.#classes as Int32Array;
    for (let k = 0; k < this.#classCountMet; k++) classWeights[classesMet[k]] = 0;
    let met = 0;
    let weight = 0;
    for (let i = start; i < end; i++) {
      const row = rows[i];
      const place = classes[row];
      if (classWeights[place] === 0) classesMet[met++] = place;
      classWeights[place] += weights[row];
      weight += weights[row];
    }
    this.#classCountMet = met;
    this.#weight = weight;
    return met;
  }

  /**
   * The same for classes, returning the Gini impurity. Each class gets a random score and the split is sought for
   * those, at a cost that does not grow with the classes. That is exactly Gini for two, and is Gini on average for more.
   */
  #packClasses(start: number, end: number, random: Random): number {
    const met = this.countClasses(start, end);
    if (met < 2 || this.#isTooSmall()) return 0;
    const { rows, weights, classesMet, classWeights } = this;
    const classes = this.#classes as Int32Array;
    const scores = this.#classScores;
    const weight = this.#weight;
    let mean = 0;
    let squares = 0;
    let purity = 0;
    for (let k = 0; k < met; k++) {
      const share = classWeights[classesMet[k]] / weight;
      const score = met === 2 ? k : random();
      scores[classesMet[k]] = score;
      mean += share * score;
      squares += share * score * score;
      purity += share * share;
    }
    const splitter = this.#splitter;
    splitter.reset(weight);
    const { packed, unit } = splitter;
    const scale = 1 / Math.sqrt(Math.max(1e-12, squares - mean * mean));
    for (let k = 0; k < met; k++) scores[classesMet[k]] = (scores[classesMet[k]] - mean) * scale + unit;
    for (let i = start; i < end; i++) packed[i] = weights[rows[i]] * scores[classes[rows[i]]];
    return 1 - purity;
  }

  /** Moves the rows that go left before the others, keeping their order, and returns where the others start. */
  #partition({ start, end, input, kind, testAt }: Node): number {
    const { rows } = this;
    const { bins, rowCount } = this.#problem;
    const spare = this.#spare;
    const tests = this.#tests.words;
    const offset = input * rowCount;
    const lastLeft = tests[testAt];
    let lefts = start;
    let rights = 0;
    for (let i = start; i < end; i++) {
      const row = rows[i];
      const bin = bins[offset + row];
      let goesRight: number;
      if (kind < 2) goesRight = (lastLeft - ((bin - kind) & 255)) >>> 31;
      else goesRight = bin >> 5 < kind - 1 ? (tests[testAt + (bin >> 5)] >> bin) & 1 : 0;
      rows[lefts] = row;
      spare[rights] = row;
      lefts += 1 - goesRight;
      rights += goesRight;
    }
    for (let i = 0; i < rights; i++) rows[lefts + i] = spare[i];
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
