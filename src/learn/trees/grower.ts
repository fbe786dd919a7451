import type { Random } from '../../base/random.ts';
import { KIND_BITS, passesCut } from '../../serve/predictors/leaves.ts';
import type { Work } from '../work.ts';
import type { Problem } from './problem.ts';
import { SCRATCH } from './scratch.ts';
import type { Splitter } from './splitter.ts';

const { nodeRows } = SCRATCH;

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

/** Appends the leaf for the rows from `start` to `end` of the search's `rows`. */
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

/** A node's part of the tree's rows. */
export interface Span {
  start: number;
  end: number;
  /** Where the search keeps the node's histograms, or -1. */
  slot: number;
}

/** How a kind of ensemble finds its splits. */
export interface SplitSearch {
  /** The tree's rows. Growing reorders them so that each node's are together. */
  readonly rows: Int32Array;
  readonly splitter: Splitter;
  /** Starts on a tree, and returns the weight of its rows. */
  begin(root: Span, random: Random): number;
  /** Hears of two children that are about to be searched, and of the input that parted them. */
  divide?(parent: Span, left: Span, right: Span, input: number): void;
  /** Leaves the node's best split in the splitter. Returns its gain, or 0 if there is none. */
  find(node: Span, random: Random): number;
}

interface Node extends Span {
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

const leafOf = (start: number, end: number, depth: number): Node => ({
  start,
  end,
  slot: -1,
  depth,
  gain: -0.5,
  input: 0,
  kind: 0,
  testAt: 0,
  left: undefined,
  right: undefined,
});

const FEW_ROWS = 128;
const setWords = new Int32Array(8);

// These two close up the rows that go left, put the others in `nodeRows`, and return where the first kind ends.

function partAtCut(
  rows: Int32Array,
  start: number,
  end: number,
  bins: Uint8Array,
  offset: number,
  kind: number,
  lastLeft: number,
): number {
  let rights = 0;
  for (let i = start; i < end; i++) {
    const row = rows[i];
    const goesRight = passesCut(bins[(offset + row) | 0], kind, lastLeft);
    rows[(i - rights) | 0] = row;
    nodeRows[rights] = row;
    rights = (rights + goesRight) | 0;
  }
  return end - rights;
}

function partBySet(
  rows: Int32Array,
  start: number,
  end: number,
  bins: Uint8Array,
  offset: number,
  set: Int32Array,
): number {
  setWords.fill(0).set(set);
  let rights = 0;
  for (let i = start; i < end; i++) {
    const row = rows[i];
    const bin = bins[(offset + row) | 0];
    rows[(i - rights) | 0] = row;
    nodeRows[rights] = row;
    rights = (rights + ((setWords[bin >> 5] >> bin) & 1)) | 0;
  }
  return end - rights;
}

/** Grows one tree after another on a problem, reusing its buffers. */
export class Grower {
  readonly #problem: Problem;
  readonly #shape: TreeShape;
  readonly #search: SplitSearch;
  readonly #tests = new NodeList();

  constructor(problem: Problem, shape: TreeShape, search: SplitSearch) {
    this.#problem = problem;
    this.#shape = shape;
    this.#search = search;
  }

  /** Grows a tree on the first `size` of the search's rows, and appends it to `nodes`. */
  *grow(size: number, random: Random, writeLeaf: LeafWriter, nodes: NodeList): Work<void> {
    this.#tests.length = 0;
    const root = leafOf(0, size, 0);
    const weight = this.#search.begin(root, random);
    const leastGain = weight > 0 ? this.#shape.minGain * weight : 0;
    this.#examine(root, random);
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
    const isLimited = this.#shape.maxLeaves < this.#problem.rowCount;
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
      node.left = leafOf(node.start, middle, node.depth + 1);
      node.right = leafOf(middle, node.end, node.depth + 1);
      rowsSeen += node.end - node.start + 50;
      if (--left === 0 || node.depth + 1 >= Math.min(this.#shape.maxDepth, DEEPEST)) continue;
      this.#search.divide?.(node, node.left, node.right, node.input);
      add(this.#examine(node.right, random));
      add(this.#examine(node.left, random));
    }
    return left;
  }

  /** Gives a node its best split, if it has one. */
  #examine(node: Node, random: Random): Node {
    node.gain = this.#search.find(node, random);
    if (node.gain <= 0) return node;
    const { splitter } = this.#search;
    node.input = splitter.input;
    node.kind = splitter.kind;
    node.testAt = this.#tests.length;
    for (let word = 0; word < testLength(node); word++) this.#tests.push(splitter.test[word]);
    return node;
  }

  /** Moves the rows that go left before the others, keeping their order, and returns where the others start. */
  #partition({ start, end, input, kind, testAt }: Node): number {
    const { rows } = this.#search;
    const { bins, rowCount } = this.#problem;
    const tests = this.#tests.words;
    const offset = input * rowCount;
    const middle =
      kind < 2
        ? partAtCut(rows, start, end, bins, offset, kind, tests[testAt])
        : partBySet(rows, start, end, bins, offset, tests.subarray(testAt, testAt + kind - 1));
    if (end - middle < FEW_ROWS) for (let i = middle; i < end; i++) rows[i] = nodeRows[i - middle];
    else rows.set(nodeRows.subarray(0, end - middle), middle);
    return middle;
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
