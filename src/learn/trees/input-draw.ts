// Which inputs each tree of a booster reads.
import { type Random, rowRange } from '../../base/random.ts';
import { shuffleFront } from './problem.ts';

export interface DrawRules {
  /** The inputs that may be read, if not all. */
  inputs?: Int32Array;
  /** The share of those that each tree reads. */
  inputShare: number;
  /** Whether an input that the latest trees hardly used is read by only some of the next. */
  restsIdleInputs?: boolean;
}

const TREES_BEFORE_RESTING = 8;
/** How much the trees before it count, at each new one. */
const MEMORY = 0.9;
/** An input is idle if it divided less than this share of the rows that the mean input did. */
const IDLE_SHARE = 0.35;
const CHANCE_WHEN_IDLE = 0.2;

export class InputDraw {
  /** A tree reads the first of these. */
  readonly inputs: Int32Array;
  readonly mostRead: number;
  /** By input, the rows that it has divided of late. */
  readonly #use?: Float64Array;
  #treeCount = 0;

  constructor(inputCount: number, { inputs, inputShare, restsIdleInputs }: DrawRules) {
    this.inputs = inputs?.slice() ?? rowRange(0, inputCount);
    this.mostRead = Math.ceil(inputShare * this.inputs.length);
    if (restsIdleInputs) this.#use = new Float64Array(inputCount);
  }

  /** Moves the inputs of the next tree to the front, and returns their count. */
  draw(random: Random): number {
    const { inputs } = this;
    const use = this.#use;
    const leastUse = use ? this.#age(use) : 0;
    let count = 0;
    for (let drawn = 0; drawn < this.mostRead; drawn++) {
      shuffleFront(inputs, drawn, random);
      const input = inputs[drawn];
      if (use && use[input] < leastUse && random() > CHANCE_WHEN_IDLE) continue;
      inputs[drawn] = inputs[count];
      inputs[count++] = input;
    }
    return count || this.mostRead;
  }

  noteSplit(input: number, rowCount: number): void {
    if (this.#use) this.#use[input] += rowCount;
  }

  /** Returns the use below which an input is idle. */
  #age(use: Float64Array): number {
    let total = 0;
    for (let input = 0; input < use.length; input++) {
      use[input] *= MEMORY;
      total += use[input];
    }
    return this.#treeCount++ < TREES_BEFORE_RESTING ? 0 : (IDLE_SHARE * total) / this.inputs.length;
  }
}
