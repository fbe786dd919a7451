import { listMarkedBins, markBin } from './histogram.ts';
import { MOST_CLASSES, MOST_ROWS, SCRATCH } from './scratch.ts';

const { nodeRows, rowWeights, rowClasses, listedBins, classesMet, classWeights } = SCRATCH;
const NO_ROW = -1;
const firstInBin = new Int32Array(256).fill(NO_ROW);
const nextInBin = new Int32Array(MOST_ROWS);
const left = new Int32Array(MOST_CLASSES);

/** The classes of a node's rows, and the cut of an ordered input that most reduces their Gini impurity. */
export class ClassTally {
  /** After `count`: how many classes it met, and the weight of all. */
  metCount = 0;
  weight = 0;
  /** The chance that two rows drawn from the node are of one class, which is 1 less the Gini impurity. */
  purity = 0.5;

  /** After a `scan` that finds a cut: its gain as a multiple of the impurity, and the weight on its left. */
  gain = 0.5;
  leftWeight = 0;

  readonly #classes: Int32Array;

  constructor(target: Float64Array) {
    this.#classes = new Int32Array(target);
  }

  /** Loads the rows from `start` to `end` into the scratch space, and weighs their classes. */
  count(rows: Int32Array, weights: Int32Array, start: number, end: number): void {
    const classes = this.#classes;
    let metCount = 0;
    let weight = 0;
    for (let i = 0; i < end - start; i++) {
      const row = rows[start + i];
      const place = classes[row];
      const rowWeight = weights[row];
      nodeRows[i] = row;
      rowClasses[i] = place;
      rowWeights[i] = rowWeight;
      if (left[place] === 0) classesMet[metCount++] = place;
      left[place] += rowWeight;
      weight += rowWeight;
    }
    let squares = 0;
    for (let k = 0; k < metCount; k++) {
      const place = classesMet[k];
      classWeights[place] = left[place];
      squares += left[place] * left[place];
      left[place] = 0;
    }
    this.metCount = metCount;
    this.weight = weight;
    this.purity = squares / (weight * weight);
  }

  /** Weighs one cut, given as an ensemble saves it, and sets `gain` and `leftWeight`. */
  weighCut(bins: Uint8Array, size: number, kind: number, lastLeft: number): void {
    for (let i = 0; i < size; i++) {
      left[rowClasses[i]] += rowWeights[i] & ((((bins[nodeRows[i]] - kind) & 255) - lastLeft - 1) >> 31);
    }
    let leftWeight = 0;
    let leftByLeft = 0;
    let leftByAll = 0;
    for (let k = 0; k < this.metCount; k++) {
      const place = classesMet[k];
      leftWeight += left[place];
      leftByLeft += left[place] * left[place];
      leftByAll += left[place] * classWeights[place];
      left[place] = 0;
    }
    const { weight, purity } = this;
    const surplus = leftByLeft + leftWeight * (leftWeight * purity - (2 * leftByAll) / weight);
    this.leftWeight = leftWeight;
    this.gain = (surplus * weight) / (leftWeight * (weight - leftWeight) * (1 - purity));
  }

  /** Chains the rows of each bin together, lists the bins in `listedBins`, and returns how many there are. */
  chain(bins: Uint8Array, size: number): number {
    for (let i = 0; i < size; i++) {
      const bin = bins[nodeRows[i]];
      nextInBin[i] = firstInBin[bin];
      firstInBin[bin] = i;
      markBin(bin);
    }
    return listMarkedBins();
  }

  unchain(count: number): void {
    for (let at = 0; at < count; at++) firstInBin[listedBins[at]] = NO_ROW;
  }

  /**
   * The last of the listed bins on the left of the best cut that gains more than `toBeat`, or -1.
   * Moving a row to the left changes two running sums, so the cost does not grow with the number of classes.
   */
  scan(first: number, end: number, minLeaf: number, toBeat: number): number {
    const { weight, purity } = this;
    const scale = weight / (1 - purity);
    const twoOverWeight = 2 / weight;
    let best = toBeat / scale;
    let bestAt = -1;
    let leftWeight = 0;
    let leftByLeft = 0;
    let leftByAll = 0;
    for (let at = first; at < end; at++) {
      for (let i = firstInBin[listedBins[at]]; i !== NO_ROW; i = nextInBin[i]) {
        const place = rowClasses[i];
        const rowWeight = rowWeights[i];
        leftByLeft += rowWeight * (2 * left[place] + rowWeight);
        leftByAll += rowWeight * classWeights[place];
        left[place] += rowWeight;
        leftWeight += rowWeight;
      }
      const surplus = leftByLeft + leftWeight * (leftWeight * purity - leftByAll * twoOverWeight);
      const balance = leftWeight * (weight - leftWeight);
      if (surplus > best * balance && leftWeight >= minLeaf && weight - leftWeight >= minLeaf) {
        best = surplus / balance;
        bestAt = at;
        this.leftWeight = leftWeight;
      }
    }
    for (let k = 0; k < this.metCount; k++) left[classesMet[k]] = 0;
    this.gain = best * scale;
    return bestAt;
  }
}
