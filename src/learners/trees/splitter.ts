import type { Random } from '../../random.ts';
import type { Problem } from './problem.ts';

const LEVEL_GROUPS = 16;
/** Pulls the mean of a level with few rows toward the node's. */
const LEVEL_SMOOTHING = 2;
/** The gain, in variances, that each further level offers the best division of pure noise. */
const CHANCE_GAIN_PER_LEVEL = 2 / Math.PI;

/**
 * Finds the split of a node that most reduces the squared error of a target with mean 0 and variance 1.
 *
 * A row is packed in one double as `weight * (target + unit)`, where `unit` is a power of two above any sum of targets.
 * One addition then adds a row to both the weight and the sum of its bin, which halves the work of a histogram.
 */
export class Splitter {
  /** Each row of the node, packed, at its place in `rows`. */
  readonly packed: Float64Array;
  unit = 0.5;

  // The best split so far. `kind` and `test` are as an ensemble saves them.
  gain = 0.5;
  input = -1;
  kind = 0;
  readonly test = new Int32Array(8);

  readonly #problem: Problem;
  readonly #rows: Int32Array;
  readonly #minLeaf: number;
  readonly #sharesGaps: boolean;
  #weight = 0.5;
  #inverseUnit = 0.5;
  #leftWeight = 0.5;
  #scanGain = 0.5;

  readonly #histogram = new Float64Array(256);
  readonly #occupied = new Int32Array(8);
  readonly #bins = new Int32Array(256);
  readonly #totals = new Float64Array(256);
  readonly #means = new Float64Array(256);
  readonly #groupTotals = new Float64Array(LEVEL_GROUPS);

  constructor(problem: Problem, rows: Int32Array, minLeaf: number, sharesGaps: boolean) {
    this.#problem = problem;
    this.#rows = rows;
    this.#minLeaf = minLeaf;
    this.#sharesGaps = sharesGaps;
    this.packed = new Float64Array(rows.length);
  }

  /** Starts on a node of this total weight. */
  reset(weight: number): void {
    this.#weight = weight;
    this.unit = 4 * (1 << (32 - Math.clz32(weight)));
    this.#inverseUnit = 1 / this.unit;
    this.gain = 1e-6;
    this.input = -1;
  }

  /** Keeps the input's best split if it beats the best so far. Returns whether the input varies in the node. */
  consider(input: number, start: number, end: number, random: Random): boolean {
    const { binCounts, isLevels } = this.#problem;
    const count =
      end - start >= binCounts[input] ? this.#collectDense(input, start, end) : this.#collectSparse(input, start, end);
    if (count < 2) return false;
    if (isLevels[input]) this.#divideLevels(input, count, random);
    else this.#cut(input, count, random);
    return true;
  }

  /** Lists the occupied bins in `#bins` and their packed sums in `#totals`. */
  #collectDense(input: number, start: number, end: number): number {
    const { bins, rowCount, binCounts } = this.#problem;
    const offset = input * rowCount;
    const rows = this.#rows;
    const packed = this.packed;
    const histogram = this.#histogram;
    let i = start;
    for (; i + 3 < end; i += 4) {
      histogram[bins[offset + rows[i]]] += packed[i];
      histogram[bins[offset + rows[i + 1]]] += packed[i + 1];
      histogram[bins[offset + rows[i + 2]]] += packed[i + 2];
      histogram[bins[offset + rows[i + 3]]] += packed[i + 3];
    }
    for (; i < end; i++) histogram[bins[offset + rows[i]]] += packed[i];
    const listed = this.#bins;
    const totals = this.#totals;
    let count = 0;
    for (let bin = 0, binCount = binCounts[input]; bin < binCount; bin++) {
      const total = histogram[bin];
      histogram[bin] = 0;
      listed[count] = bin;
      totals[count] = total;
      count += Number(total > 0);
    }
    return count;
  }

  /** The same for a node with fewer rows than bins: a bitmap saves visiting the empty ones. */
  #collectSparse(input: number, start: number, end: number): number {
    const { bins, rowCount, binCounts } = this.#problem;
    const offset = input * rowCount;
    const rows = this.#rows;
    const packed = this.packed;
    const histogram = this.#histogram;
    const occupied = this.#occupied;
    for (let i = start; i < end; i++) {
      const bin = bins[offset + rows[i]];
      histogram[bin] += packed[i];
      occupied[bin >> 5] |= 1 << bin;
    }
    const listed = this.#bins;
    const totals = this.#totals;
    let count = 0;
    for (let word = 0, last = (binCounts[input] - 1) >> 5; word <= last; word++) {
      for (let bits = occupied[word]; bits !== 0; bits &= bits - 1) {
        const bin = (word << 5) + 31 - Math.clz32(bits & -bits);
        listed[count] = bin;
        totals[count++] = histogram[bin];
        histogram[bin] = 0;
      }
      occupied[word] = 0;
    }
    return count;
  }

  /** The last entry on the left of the best cut that gains more than `toBeat`, or -1. `left` starts on the left. */
  #scan(totals: Float64Array, first: number, end: number, left: number, toBeat: number): number {
    const unit = this.unit;
    const inverseUnit = this.#inverseUnit;
    const weight = this.#weight;
    const least = this.#minLeaf;
    let best = toBeat / weight;
    let bestAt = -1;
    let bestWeight = 0;
    let running = left;
    for (let at = first; at < end; at++) {
      running += totals[at];
      const leftWeight = Math.floor(running * inverseUnit + 0.5);
      const sum = running - leftWeight * unit;
      const balance = leftWeight * (weight - leftWeight);
      if (sum * sum > best * balance && leftWeight >= least && weight - leftWeight >= least) {
        best = (sum * sum) / balance;
        bestAt = at;
        bestWeight = leftWeight;
      }
    }
    if (bestAt >= 0) {
      this.#scanGain = best * weight;
      this.#leftWeight = bestWeight;
    }
    return bestAt;
  }

  /**
   * The side for bins that the node never saw. A forest draws it in proportion to the sides' sizes, so that its trees
   * together average over the unknown value. A booster's trees do not average, so it takes the larger side.
   */
  #unseenGoRight(random: Random): boolean {
    return this.#leftWeight < this.#weight * (this.#sharesGaps ? random() : 0.5);
  }

  #cut(input: number, count: number, random: Random): void {
    const totals = this.#totals;
    const bins = this.#bins;
    const hasGaps = bins[0] === 0;
    let at = this.#scan(totals, 0, count - 1, 0, this.gain);
    let gapsGoRight = false;
    if (hasGaps) {
      const other = this.#scan(totals, 1, count - 1, 0, at < 0 ? this.gain : this.#scanGain);
      gapsGoRight = other >= 0;
      if (gapsGoRight) at = other;
    }
    if (at < 0) return;
    if (!hasGaps) gapsGoRight = this.#unseenGoRight(random);
    this.gain = this.#scanGain;
    this.input = input;
    this.kind = Number(gapsGoRight);
    this.test[0] = bins[at] === 0 ? 0 : ((bins[at] + bins[at + 1] - 1) >> 1) - this.kind;
  }

  /** Orders the levels by their mean target, in a few groups to save a sort, and cuts that order. */
  #divideLevels(input: number, count: number, random: Random): void {
    const totals = this.#totals;
    const means = this.#means;
    let lowest = Number.POSITIVE_INFINITY;
    let highest = Number.NEGATIVE_INFINITY;
    for (let at = 0; at < count; at++) {
      const weight = Math.floor(totals[at] * this.#inverseUnit + 0.5);
      const mean = (totals[at] - weight * this.unit) / (weight + LEVEL_SMOOTHING);
      means[at] = mean;
      if (mean < lowest) lowest = mean;
      if (mean > highest) highest = mean;
    }
    if (highest - lowest < 1e-9) return;
    const groupTotals = this.#groupTotals;
    const scale = (LEVEL_GROUPS - 0.5) / (highest - lowest);
    for (let group = 0; group < LEVEL_GROUPS; group++) groupTotals[group] = 0;
    for (let at = 0; at < count; at++) groupTotals[((means[at] - lowest) * scale) | 0] += totals[at];
    const byChance = (count - 2) * CHANCE_GAIN_PER_LEVEL;
    const lastLow = this.#scan(groupTotals, 0, LEVEL_GROUPS - 1, 0, this.gain + byChance);
    if (lastLow < 0) return;

    // Unlisted bins go left, so the side that should have them is made the left one.
    const listsLow = this.#unseenGoRight(random);
    const { test } = this;
    for (let word = 0; word < test.length; word++) test[word] = 0;
    let lastListed = 0;
    for (let at = 0; at < count; at++) {
      if ((((means[at] - lowest) * scale) | 0) <= lastLow !== listsLow) continue;
      lastListed = this.#bins[at];
      test[lastListed >> 5] |= 1 << lastListed;
    }
    this.gain = this.#scanGain - byChance;
    this.input = input;
    this.kind = 2 + (lastListed >> 5);
  }
}
