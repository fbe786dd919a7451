import type { Random } from '../../base/random.ts';
import type { ClassTally } from './gini.ts';
import { tally } from './histogram.ts';
import type { Problem } from './problem.ts';
import { SCRATCH } from './scratch.ts';

const { nodeRows, packed, listedBins, listedSums } = SCRATCH;
const LEVEL_GROUPS = 16;
/** So many rows of the node's mean are added to each level, which holds back those with few rows. */
const LEVEL_SMOOTHING = 2;
/** Each further level offers a division of pure noise 2/π variances of gain. About half is held against it. */
export const CHANCE_GAIN_PER_LEVEL = 0.35;

const levelMeans = new Float64Array(256);
const levelSums = new Float64Array(256);

/** What a booster knows of a node, whose targets are gradients and whose weights are curvatures. */
export interface NodeScale {
  unit: number;
  weight: number;
  mean: number;
  /** The mean weight of one row. */
  rowWeight: number;
  /** The gain that one split of pure noise offers. */
  noise: number;
  /** A weight that is added to each side. */
  l2: number;
}

/**
 * Finds the split of a node that most reduces the squared error of a target.
 *
 * A row is packed in one double as `weight * (target + unit)`, where `unit` is a power of two above any sum of targets.
 * One addition then adds a row to both the weight and the sum of its bin, which halves the work of a histogram.
 */
export class Splitter {
  unit = 0.5;
  /** Where a node has three classes or more, they and not the packed target decide where ordered inputs are cut. */
  classes: ClassTally | undefined;

  // The best split so far. `kind` and `test` are as an ensemble saves them.
  gain = 0.5;
  input = -1;
  kind = 0;
  readonly test = new Int32Array(8);

  readonly #problem: Problem;
  readonly #columns: Uint8Array[];
  readonly #minLeaf: number;
  readonly #sharesGaps: boolean;
  #weight = 0.5;
  #inverseUnit = 0.5;
  /** What a weight of 1 adds to a packed sum, if its target is the node's mean. */
  #packedMean = 0.5;
  #rowWeight = 0.5;
  #noise = 0.5;
  #l2 = 0.5;
  #leftWeight = 0.5;
  #scanGain = 0.5;

  constructor(problem: Problem, minLeaf: number, sharesGaps: boolean) {
    const { bins, binCounts, rowCount } = problem;
    this.#problem = problem;
    this.#columns = Array.from(binCounts, (_, input) => bins.subarray(input * rowCount, (input + 1) * rowCount));
    this.#minLeaf = minLeaf;
    this.#sharesGaps = sharesGaps;
  }

  /** Starts on a node of this total weight, whose targets have mean 0 and variance 1. */
  reset(weight: number): void {
    this.resetTo({ unit: 4 * (1 << (32 - Math.clz32(weight))), weight, mean: 0, rowWeight: 1, noise: 1, l2: 0 });
  }

  resetTo({ unit, weight, mean, rowWeight, noise, l2 }: NodeScale): void {
    this.unit = unit;
    this.#weight = weight;
    this.#inverseUnit = 1 / unit;
    this.#packedMean = unit + mean;
    this.#rowWeight = rowWeight;
    this.#noise = noise;
    this.#l2 = l2;
    this.gain = 1e-6 * noise;
    this.input = -1;
  }

  /** Whether the best split leaves no error, so that no other can beat it. */
  isPerfect(): boolean {
    return this.gain > this.#weight * (1 - 1e-9);
  }

  /** Keeps the input's best split if it beats the best so far. Returns whether the input varies in the node. */
  consider(input: number, size: number, random: Random): boolean {
    const { binCounts, isLevels } = this.#problem;
    const bins = this.#columns[input];
    const classes = isLevels[input] ? undefined : this.classes;
    const count = classes ? classes.chain(bins, size) : tally(bins, binCounts[input], size);
    this.considerListed(input, count, random);
    classes?.unchain(count);
    return count > 1;
  }

  /** The same, once `count` bins of the input are in `listedBins` and `listedSums`. */
  considerListed(input: number, count: number, random: Random): void {
    if (count > 1 && this.#problem.isLevels[input]) this.#divideLevels(input, count, random);
    else if (count > 1) this.#cut(input, count, random);
  }

  /**
   * Tries only the cut midway between two rows, which needs no histogram.
   * Returns false, having done nothing, if they share a bin or either is a gap, or the input is of levels.
   */
  considerBetween(input: number, size: number, one: number, other: number): boolean {
    const bins = this.#columns[input];
    if (bins[one] === bins[other] || bins[one] * bins[other] === 0 || this.#problem.isLevels[input]) return false;
    const kind = (one ^ other ^ input) & 1;
    const lastLeft = ((bins[one] + bins[other] - 1) >> 1) - kind;
    const { classes } = this;
    if (classes) {
      classes.weighCut(bins, size, kind, lastLeft);
      this.#scanGain = classes.gain;
      this.#leftWeight = classes.leftWeight;
    } else this.#weighCut(bins, size, kind, lastLeft);
    if (this.#leftWeight < this.#minLeaf || this.#weight - this.#leftWeight < this.#minLeaf) return false;
    if (this.#scanGain > this.gain) {
      this.gain = this.#scanGain;
      this.input = input;
      this.kind = kind;
      this.test[0] = lastLeft;
    }
    return true;
  }

  #weighCut(bins: Uint8Array, size: number, kind: number, lastLeft: number): void {
    let left = 0;
    for (let i = 0; i < size; i++) left += packed[i] * ((((bins[nodeRows[i]] - kind) & 255) - lastLeft - 1) >>> 31);
    const leftWeight = Math.floor(left * this.#inverseUnit + 0.5);
    const sum = left - leftWeight * this.unit;
    this.#leftWeight = leftWeight;
    this.#scanGain = (sum * sum * this.#weight) / (leftWeight * (this.#weight - leftWeight));
  }

  /** The last of `listedSums` on the left of the best cut that gains more than `toBeat`, or -1. */
  #scan(first: number, end: number, toBeat: number): number {
    const packedMean = this.#packedMean;
    const inverseUnit = this.#inverseUnit;
    const weight = this.#weight;
    const least = this.#minLeaf * this.#rowWeight;
    const l2 = this.#l2;
    let best = toBeat / weight;
    let bestAt = -1;
    let bestWeight = 0;
    let running = 0;
    for (let at = first; at < end; at++) {
      running += listedSums[at];
      const leftWeight = Math.floor(running * inverseUnit + 0.5);
      const sum = running - leftWeight * packedMean;
      const balance = (leftWeight + l2) * (weight - leftWeight + l2);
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

  #scanBins(first: number, end: number, toBeat: number): number {
    const { classes } = this;
    if (!classes) return this.#scan(first, end, toBeat);
    const at = classes.scan(first, end, this.#minLeaf, toBeat);
    if (at >= 0) {
      this.#scanGain = classes.gain;
      this.#leftWeight = classes.leftWeight;
    }
    return at;
  }

  /**
   * The side for bins that the node never saw. A forest draws it in proportion to the sides' sizes, so that its trees
   * together average over the unknown value. A booster's trees do not average, so it takes the larger side.
   */
  #unseenGoRight(random: Random): boolean {
    return this.#leftWeight < this.#weight * (this.#sharesGaps ? random() : 0.5);
  }

  #cut(input: number, count: number, random: Random): void {
    const hasGaps = listedBins[0] === 0;
    let at = this.#scanBins(0, count - 1, this.gain);
    let gapsGoRight = false;
    if (hasGaps) {
      const other = this.#scanBins(1, count - 1, at < 0 ? this.gain : this.#scanGain);
      gapsGoRight = other >= 0;
      if (gapsGoRight) at = other;
    }
    if (at < 0) return;
    if (!hasGaps) gapsGoRight = this.#unseenGoRight(random);
    this.gain = this.#scanGain;
    this.input = input;
    this.kind = gapsGoRight ? 1 : 0;
    this.test[0] = listedBins[at] === 0 ? 0 : ((listedBins[at] + listedBins[at + 1] - 1) >> 1) - this.kind;
  }

  /** Orders the levels by their mean target, in a few groups to save a sort, and cuts that order. */
  #divideLevels(input: number, count: number, random: Random): void {
    const { test } = this;
    const packedMean = this.#packedMean;
    const smoothing = LEVEL_SMOOTHING * this.#rowWeight + this.#l2;
    const inverseUnit = this.#inverseUnit;
    let lowest = Number.POSITIVE_INFINITY;
    let highest = Number.NEGATIVE_INFINITY;
    for (let at = 0; at < count; at++) {
      const weight = Math.floor(listedSums[at] * inverseUnit + 0.5);
      const mean = (listedSums[at] - weight * packedMean) / (weight + smoothing);
      levelMeans[at] = mean;
      levelSums[at] = listedSums[at];
      if (mean < lowest) lowest = mean;
      if (mean > highest) highest = mean;
    }
    if (highest - lowest < 1e-12) return;
    const scale = (LEVEL_GROUPS - 0.5) / (highest - lowest);
    for (let group = 0; group < LEVEL_GROUPS; group++) listedSums[group] = 0;
    for (let at = 0; at < count; at++) listedSums[((levelMeans[at] - lowest) * scale) | 0] += levelSums[at];
    const byChance = (count - 2) * CHANCE_GAIN_PER_LEVEL * this.#noise;
    const lastLow = this.#scan(0, LEVEL_GROUPS - 1, this.gain + byChance);
    if (lastLow < 0) return;

    // Unlisted bins go left, so the side that should have them is made the left one.
    const listsLow = this.#unseenGoRight(random);
    for (let word = 0; word < test.length; word++) test[word] = 0;
    let lastListed = 0;
    for (let at = 0; at < count; at++) {
      const isLow = (((levelMeans[at] - lowest) * scale) | 0) <= lastLow;
      if (isLow !== listsLow) continue;
      lastListed = listedBins[at];
      test[lastListed >> 5] |= 1 << lastListed;
    }
    this.gain = this.#scanGain - byChance;
    this.input = input;
    this.kind = 2 + (lastListed >> 5);
  }
}
