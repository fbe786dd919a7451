// Grows trees that ask one question at each depth, whatever the answers before it (Prokhorenkova et al., 2018).
// Every question is chosen by all the rows, so such trees follow noise less than others of their size.
import { type Random, rowRange } from '../../base/random.ts';
import { isInSet, KIND_BITS, passesCut } from '../../serve/predictors/leaves.ts';
import type { SearchRules } from './gradient-search.ts';
import type { LeafWriter, NodeList, TreeShape } from './grower.ts';
import type { Packing } from './losses.ts';
import { type Problem, shuffleFront } from './problem.ts';
import { SCRATCH } from './scratch.ts';
import { CHANCE_GAIN_PER_LEVEL } from './splitter.ts';

const { nodeRows, packed, packedByRow, rowLeaves } = SCRATCH;

const DEEPEST = 8;
/** However few rows a leaf has, a number offers this many cuts. */
const FEWEST_CUTS = 8;
const ROWS_FOR_A_CUT = 4;

/** For the input in hand: the group of each bin, the groups from left to right, and the gain of a cut after each. */
const groupOfBin = new Int32Array(256);
const order = new Int32Array(256);
const gains = new Float64Array(256);
/** The sum of `packed` for each leaf and group, and for each leaf. */
const sums = new Float64Array(256 << DEEPEST);
const totals = new Float64Array(1 << DEEPEST);
const levelMeans = new Float64Array(256);

/** A question as an ensemble saves it. */
interface Question {
  input: number;
  kind: number;
  test: Int32Array;
}

function tally(bins: Uint8Array, size: number, leaves: number, groups: number): void {
  sums.fill(0, 0, leaves * groups);
  for (let i = 0; i < size; i++)
    sums[(Math.imul(rowLeaves[i], groups) + groupOfBin[bins[nodeRows[i]]]) | 0] += packed[i];
}

/** Leaves in `gains` how much each cut of `order` lowers the loss of all the leaves together. */
function scan(leaves: number, groups: number, unit: number, l2: number): void {
  const inverseUnit = 1 / unit;
  gains.fill(0, 0, groups);
  for (let leaf = 0; leaf < leaves; leaf++) {
    if (totals[leaf] === 0) continue;
    const weight = Math.floor(totals[leaf] * inverseUnit + 0.5);
    const sum = totals[leaf] - weight * unit;
    const unsplit = (sum * sum) / (weight + l2);
    const first = leaf * groups;
    for (let at = 0, running = 0; at < groups - 1; at++) {
      running += sums[(first + order[at]) | 0];
      const leftWeight = Math.floor(running * inverseUnit + 0.5);
      const left = running - leftWeight * unit;
      const right = sum - left;
      const leftSize = leftWeight + l2;
      const rightSize = weight - leftWeight + l2;
      gains[at] += (left * left * rightSize + right * right * leftSize) / (leftSize * rightSize) - unsplit;
    }
  }
}

/** Orders levels by their mean gradient. */
function orderLevels(leaves: number, groups: number, unit: number, l2: number): void {
  for (let group = 0; group < groups; group++) {
    let total = 0;
    for (let leaf = 0; leaf < leaves; leaf++) total += sums[leaf * groups + group];
    const weight = Math.round(total / unit);
    levelMeans[group] = (total - weight * unit) / (weight + l2);
    let at = group;
    for (; at > 0 && levelMeans[order[at - 1]] > levelMeans[group]; at--) order[at] = order[at - 1];
    order[at] = group;
  }
}

function setQuestion(input: number, right: Int32Array): Question {
  const test = new Int32Array((Math.max(...right) >> 5) + 1);
  for (const bin of right) test[bin >> 5] |= 1 << bin;
  return { input, kind: 1 + test.length, test };
}

export class SymmetricGrower {
  readonly rows: Int32Array;
  readonly #problem: Problem;
  readonly #shape: TreeShape;
  readonly #rules: SearchRules;
  readonly #inputs: Int32Array;
  readonly #columns: Uint8Array[];
  #best: Question | undefined;
  #bestGain = 0.5;

  constructor(problem: Problem, shape: TreeShape, rules: SearchRules) {
    const { bins, binCounts, rowCount } = problem;
    this.rows = new Int32Array(rowCount);
    this.#problem = problem;
    this.#shape = shape;
    this.#rules = rules;
    this.#inputs = rules.inputs?.slice() ?? rowRange(0, binCounts.length);
    this.#columns = Array.from(binCounts, (_, input) => bins.subarray(input * rowCount, (input + 1) * rowCount));
  }

  /** Grows a tree on the first `size` of `rows`, and appends it to `nodes`. */
  grow(size: number, packing: Packing, random: Random, writeLeaf: LeafWriter, nodes: NodeList): void {
    const { rows } = this;
    totals[0] = 0;
    for (let i = 0; i < size; i++) {
      nodeRows[i] = rows[i];
      packed[i] = packedByRow[rows[i]];
      rowLeaves[i] = 0;
      totals[0] += packed[i];
    }
    const questions: Question[] = [];
    while (questions.length < Math.min(this.#shape.maxDepth, DEEPEST)) {
      const question = this.#choose(size, 1 << questions.length, packing, random);
      if (!question) break;
      this.#ask(question, size, 1 << questions.push(question));
    }
    // As a heap: the node at `at` has its children at `2 * at` and the next place.
    const leaves = 1 << questions.length;
    const counts = new Int32Array(2 * leaves);
    for (let i = 0; i < size; i++) counts[leaves + rowLeaves[i]]++;
    for (let at = leaves - 1; at > 0; at--) counts[at] = counts[2 * at] + counts[2 * at + 1];
    this.#write(questions, counts, 1, writeLeaf, nodes);
  }

  #choose(size: number, leaves: number, packing: Packing, random: Random): Question | undefined {
    const inputs = this.#inputs;
    this.#best = undefined;
    this.#bestGain = 1e-6 * packing.noise;
    for (let drawn = 0; drawn < inputs.length; drawn++) {
      if (this.#best && drawn >= this.#rules.inputShare * inputs.length) break;
      shuffleFront(inputs, drawn, random);
      if (this.#problem.isLevels[inputs[drawn]]) this.#tryLevels(inputs[drawn], size, leaves, packing);
      else this.#tryCuts(inputs[drawn], size, leaves, packing, random);
    }
    return this.#best;
  }

  /** Small leaves cannot tell near cuts apart, so neighbouring bins are grouped, from a random start. */
  #tryCuts(input: number, size: number, leaves: number, packing: Packing, random: Random): void {
    const lastBin = this.#problem.binCounts[input] - 1;
    const width = Math.max(1, Math.floor(lastBin / Math.max(FEWEST_CUTS, size / leaves / ROWS_FOR_A_CUT)));
    const draw = Math.floor(2 * width * random());
    const gapsGoRight = draw & 1;
    const lead = draw >> 1;
    groupOfBin[0] = 0;
    for (let bin = 1; bin <= lastBin; bin++) groupOfBin[bin] = 1 + (((bin - 1 + lead) / width) | 0);
    const groups = groupOfBin[lastBin] + 1;
    for (let at = 0; at < groups; at++) order[at] = at + gapsGoRight;
    tally(this.#columns[input], size, leaves, groups);
    const at = this.#bestCut(leaves, groups, packing, 0);
    if (at < 0) return;
    const lastLeft = Math.max(0, Math.min(lastBin, order[at] * width - lead));
    this.#best = { input, kind: gapsGoRight, test: Int32Array.of(lastLeft - gapsGoRight) };
  }

  #tryLevels(input: number, size: number, leaves: number, packing: Packing): void {
    const groups = this.#problem.binCounts[input];
    for (let bin = 0; bin < groups; bin++) groupOfBin[bin] = bin;
    tally(this.#columns[input], size, leaves, groups);
    orderLevels(leaves, groups, packing.unit, this.#rules.l2 * packing.weightScale);
    const at = this.#bestCut(leaves, groups, packing, Math.max(0, groups - 3) * CHANCE_GAIN_PER_LEVEL * packing.noise);
    if (at >= 0) this.#best = setQuestion(input, order.subarray(at + 1, groups));
  }

  /** The last place of `order` on the left of a cut that beats the best so far, or -1. */
  #bestCut(leaves: number, groups: number, { unit, weightScale }: Packing, byChance: number): number {
    scan(leaves, groups, unit, this.#rules.l2 * weightScale);
    let best = -1;
    for (let at = 0; at < groups - 1; at++) {
      if (gains[at] - byChance <= this.#bestGain) continue;
      this.#bestGain = gains[at] - byChance;
      best = at;
    }
    return best;
  }

  /** Moves each row to a child of its leaf, which makes `leaves` of them. */
  #ask({ input, kind, test }: Question, size: number, leaves: number): void {
    const bins = this.#columns[input];
    for (let bin = this.#problem.binCounts[input] - 1; bin >= 0; bin--)
      groupOfBin[bin] = kind < 2 ? passesCut(bin, kind, test[0]) : isInSet(bin, kind, test, 0);
    totals.fill(0, 0, leaves);
    for (let i = 0; i < size; i++) {
      const leaf = (rowLeaves[i] << 1) | groupOfBin[bins[nodeRows[i]]];
      rowLeaves[i] = leaf;
      totals[leaf] += packed[i];
    }
  }

  /** A question that would leave one side too few rows is not asked there. */
  #write(questions: readonly Question[], counts: Int32Array, node: number, writeLeaf: LeafWriter, nodes: NodeList) {
    const question = questions[31 - Math.clz32(node)];
    const left = 2 * node;
    if (!question) writeLeaf(0, 0, nodes);
    else if (Math.min(counts[left], counts[left + 1]) < this.#shape.minLeaf)
      this.#write(questions, counts, counts[left] < counts[left + 1] ? left + 1 : left, writeLeaf, nodes);
    else {
      const at = nodes.length;
      nodes.push((question.input << KIND_BITS) | question.kind);
      nodes.push(0);
      for (let word = 0; word < question.test.length; word++) nodes.push(question.test[word]);
      this.#write(questions, counts, left, writeLeaf, nodes);
      nodes.words[at + 1] = nodes.length - at;
      this.#write(questions, counts, left + 1, writeLeaf, nodes);
    }
  }
}
