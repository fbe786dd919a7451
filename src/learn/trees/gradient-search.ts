import { type Random, rowRange } from '../../base/random.ts';
import { Grower, type LeafWriter, type NodeList, type Span, type SplitSearch, type TreeShape } from './grower.ts';
import { type DrawRules, InputDraw } from './input-draw.ts';
import type { Packing } from './losses.ts';
import { type Problem, shuffleFront } from './problem.ts';
import { SCRATCH } from './scratch.ts';
import { Splitter } from './splitter.ts';

const { nodeRows, packed, packedByRow, listedBins, listedSums } = SCRATCH;
/** The histograms of the open nodes of one tree, each in a slot. A tree is therefore grown without a pause. */
const histograms = new Float64Array(2 ** 21);

export interface SearchRules extends DrawRules {
  /** Whether a node tries one random cut of each input, and not every cut. That gives smoother ensembles. */
  cutsAtRandom: boolean;
  l2: number;
}

/** Grows a booster's trees, each without a pause. */
export interface TreeGrower {
  readonly rows: Int32Array;
  /** Grows a tree on the first `size` of `rows`, as `packedByRow` has them, and appends it to `nodes`. */
  grow(size: number, packing: Packing, random: Random, writeLeaf: LeafWriter, nodes: NodeList): void;
}

/** Adds the listed rows to the histograms of four inputs at once, which shares the reading of each row. */
function tallyFour(bins: Uint8Array, columns: Int32Array, starts: Int32Array, at: number, slot: number, size: number) {
  const a = columns[at];
  const b = columns[at + 1];
  const c = columns[at + 2];
  const d = columns[at + 3];
  const toA = slot + starts[at];
  const toB = slot + starts[at + 1];
  const toC = slot + starts[at + 2];
  const toD = slot + starts[at + 3];
  for (let i = 0; i < size; i++) {
    const row = nodeRows[i];
    const value = packed[i];
    histograms[(toA + bins[(a + row) | 0]) | 0] += value;
    histograms[(toB + bins[(b + row) | 0]) | 0] += value;
    histograms[(toC + bins[(c + row) | 0]) | 0] += value;
    histograms[(toD + bins[(d + row) | 0]) | 0] += value;
  }
}

function tallyOne(bins: Uint8Array, column: number, to: number, size: number): void {
  for (let i = 0; i < size; i++) histograms[(to + bins[(column + nodeRows[i]) | 0]) | 0] += packed[i];
}

/** Lists the bins that have rows, and returns how many do. A sum below `least` is what a subtraction left over. */
function listBins(start: number, binCount: number, least: number): number {
  let count = 0;
  for (let bin = 0; bin < binCount; bin++) {
    const sum = histograms[start + bin];
    listedBins[count & 255] = bin;
    listedSums[count & 255] = sum;
    count += +(sum > least);
  }
  return count;
}

/** Lists the gaps, and the other bins as the two sides of one cut. `share` says how far along them it lies. */
function listOneCut(start: number, binCount: number, least: number, share: number): number {
  let first = 1;
  let last = binCount - 1;
  while (first < last && histograms[start + first] <= least) first++;
  while (first < last && histograms[start + last] <= least) last--;
  const lastLeft = first + ((share * (last - first)) | 0);
  let count = listBins(start, 1, least);
  for (let side = 0, bin = first; side < 2; side++) {
    let sum = 0;
    for (const end = side === 0 ? lastLeft : last; bin <= end; bin++) sum += histograms[start + bin];
    listedBins[count] = lastLeft + side;
    listedSums[count] = sum;
    count += +(sum > least);
  }
  return count;
}

/**
 * Finds the splits of a booster's trees from `packedByRow`. Only the smaller of two children is tallied: the other's
 * histograms are the parent's less those.
 */
class GradientSearch implements SplitSearch {
  readonly rows: Int32Array;
  readonly splitter: Splitter;
  /** How the rows of the next tree are packed. */
  packing: Packing = { unit: 1, weightScale: 1, noise: 1 };

  readonly #problem: Problem;
  readonly #shape: TreeShape;
  readonly #rules: SearchRules;
  readonly #draw: InputDraw;
  /** The tree reads the first `#inputCount` of these. */
  readonly #inputs: Int32Array;
  #inputCount: number;
  /** For each input that the tree reads, where its bins start, and where its histogram starts in a slot. */
  readonly #columns: Int32Array;
  readonly #starts: Int32Array;
  /** Places among the tree's inputs, in the order in which the node tries them. */
  #order: Int32Array;
  readonly #freeSlots: number[] = [];
  #slotSize = 0;
  #nextSlot = 0;
  #rootRowWeight = 0.5;

  constructor(problem: Problem, shape: TreeShape, rules: SearchRules) {
    this.#problem = problem;
    this.#shape = shape;
    this.#rules = rules;
    this.rows = new Int32Array(problem.rowCount);
    this.splitter = new Splitter(problem, shape.minLeaf, false);
    this.#draw = new InputDraw(problem.binCounts.length, rules);
    this.#inputs = this.#draw.inputs;
    this.#inputCount = this.#draw.mostRead;
    this.#columns = new Int32Array(this.#inputCount);
    this.#starts = new Int32Array(this.#inputCount);
    this.#order = rowRange(0, this.#inputCount);
  }

  begin(root: Span, random: Random): number {
    const { binCounts, rowCount } = this.#problem;
    this.#inputCount = this.#draw.draw(random);
    if (this.#order.length !== this.#inputCount) this.#order = rowRange(0, this.#inputCount);
    this.#slotSize = 0;
    for (let at = 0; at < this.#inputCount; at++) {
      this.#columns[at] = this.#inputs[at] * rowCount;
      this.#starts[at] = this.#slotSize;
      this.#slotSize += binCounts[this.#inputs[at]];
    }
    this.#freeSlots.length = 0;
    this.#nextSlot = 0;
    this.#tally(root);
    this.#rootRowWeight = this.#totalOf(root) / this.packing.unit / root.end;
    return root.end;
  }

  divide(parent: Span, left: Span, right: Span, input: number): void {
    this.#draw.noteSplit(input, parent.end - parent.start);
    const isLeftSmaller = left.end - left.start < right.end - right.start;
    const small = isLeftSmaller ? left : right;
    const large = isLeftSmaller ? right : left;
    this.#tally(small);
    if (parent.slot < 0) this.#tally(large);
    else {
      large.slot = parent.slot;
      const apart = small.slot - large.slot;
      for (let at = large.slot, end = at + this.#slotSize; at < end; at++) histograms[at] -= histograms[at + apart];
    }
  }

  find(node: Span, random: Random): number {
    const { minSplit, minLeaf } = this.#shape;
    const gain = node.end - node.start < Math.max(minSplit, 2 * minLeaf) ? 0 : this.#search(node, random);
    // Two slots are always left for the next pair of children.
    const room = this.#freeSlots.length + Math.floor((histograms.length - this.#nextSlot) / this.#slotSize);
    if (gain === 0 || room < 2) {
      this.#freeSlots.push(node.slot);
      node.slot = -1;
    }
    return gain;
  }

  #search(node: Span, random: Random): number {
    const { splitter } = this;
    const { unit, weightScale, noise } = this.packing;
    const { binCounts, isLevels } = this.#problem;
    const { l2, cutsAtRandom } = this.#rules;
    const { tries } = this.#shape;
    const total = this.#totalOf(node);
    const weight = Math.round(total / unit);
    const rowWeight = weight / (node.end - node.start);
    splitter.resetTo({ unit, weight, mean: (total - weight * unit) / weight, rowWeight, noise, l2: l2 * weightScale });
    const order = this.#order;
    for (let drawn = 0, tried = 0; drawn < order.length && (tried < tries || splitter.input < 0); drawn++) {
      if (tries < order.length) shuffleFront(order, drawn, random);
      const input = this.#inputs[order[drawn]];
      const start = node.slot + this.#starts[order[drawn]];
      const count =
        cutsAtRandom && !isLevels[input]
          ? listOneCut(start, binCounts[input], unit / 2, random())
          : listBins(start, binCounts[input], unit / 2);
      splitter.considerListed(input, count, random);
      if (count > 1) tried++;
    }
    return splitter.input < 0 ? 0 : splitter.gain * this.#rootRowWeight;
  }

  #totalOf({ slot }: Span): number {
    let total = 0;
    for (let bin = this.#problem.binCounts[this.#inputs[0]] - 1; bin >= 0; bin--) total += histograms[slot + bin];
    return total;
  }

  #tally(node: Span): void {
    const { rows } = this;
    const { bins } = this.#problem;
    const slot = this.#freeSlots.pop() ?? this.#nextSlot;
    if (slot === this.#nextSlot) this.#nextSlot += this.#slotSize;
    node.slot = slot;
    histograms.fill(0, slot, slot + this.#slotSize);
    const { start } = node;
    const size = node.end - start;
    for (let i = 0; i < size; i++) {
      nodeRows[i] = rows[start + i];
      packed[i] = packedByRow[rows[start + i]];
    }
    let at = 0;
    for (; at + 4 <= this.#inputCount; at += 4) tallyFour(bins, this.#columns, this.#starts, at, slot, size);
    for (; at < this.#inputCount; at++) tallyOne(bins, this.#columns[at], slot + this.#starts[at], size);
  }
}

/** Grows trees in which the leaf with the most to gain is split next. */
export function leafwiseGrower(problem: Problem, shape: TreeShape, rules: SearchRules): TreeGrower {
  const search = new GradientSearch(problem, shape, rules);
  const grower = new Grower(problem, shape, search);
  return {
    rows: search.rows,
    grow(size, packing, random, writeLeaf, nodes) {
      search.packing = packing;
      const growth = grower.grow(size, random, writeLeaf, nodes);
      while (!growth.next().done);
    },
  };
}
