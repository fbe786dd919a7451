// Reads a saved ensemble as a forest. Its cuts become the edges themselves, which are compared as doubles.
import { Expr, type Leaf, of, type Split, type Tree, weightedSum } from '../../../contract/expression.ts';
import { saturated } from '../../../contract/lowering.ts';
import type { Ensemble, Term } from '../../../contract/model-format.ts';
import { outputBits } from '../../../serve/predictors/ensemble.ts';
import { LAST_BIN } from '../../../serve/predictors/inputs.ts';
import { isInSet, KIND_BITS, KIND_MASK } from '../../../serve/predictors/leaves.ts';
import { freeOutputs } from '../../../serve/predictors/terms.ts';

/** One input of a model. */
export interface ModelInput {
  /** The number or the level's bin, or a gap. */
  value: Expr;
  bin: Expr;
  edges?: readonly number[];
}

/** Collects the features that splits read. None has gaps: an input is listed once for each side that they go to. */
class Tests {
  readonly features: Expr[] = [];
  readonly #inputs: readonly ModelInput[];
  readonly #places = new Map<string, number>();

  constructor(inputs: readonly ModelInput[]) {
    this.#inputs = inputs;
  }

  #feature(key: string, make: () => Expr): number {
    if (!this.#places.has(key)) this.#places.set(key, this.features.push(make()) - 1);
    return this.#places.get(key) as number;
  }

  /** Holds for the bins on the left of a cut. */
  cut(input: number, gapsGoRight: boolean, lastLeft: number): Pick<Split, 'feature' | 'test'> {
    const { value, bin, edges } = this.#inputs[input];
    const lastBin = lastLeft + Number(gapsGoRight);
    if (!edges && !gapsGoRight) return { feature: this.#feature(`bin ${input}`, () => bin), test: lastBin };
    if (!edges)
      return { feature: this.#feature(`right ${input}`, () => bin.equals(0).choose(LAST_BIN + 1, bin)), test: lastBin };
    const side = gapsGoRight && value.mayBeGap ? 'right' : 'left';
    const feature = this.#feature(`${side} ${input}`, () =>
      saturated(value).orElse(gapsGoRight ? Infinity : -Infinity),
    );
    return { feature, test: lastBin === 0 ? -Infinity : (edges[lastBin - 1] ?? Number.MAX_VALUE) };
  }

  among(input: number, holds: (bin: number) => boolean): Pick<Split, 'feature' | 'test'> {
    const { bin } = this.#inputs[input];
    const bins = Array.from({ length: Math.min(LAST_BIN, bin.high) + 1 }, (_, each) => each);
    return { feature: this.#feature(`bin ${input}`, () => bin), test: bins.filter(holds) };
  }
}

function readTrees({ nodes: list, base }: Ensemble, tests: Tests): Tree[] {
  const nodes = new Int32Array(list);
  const bits = outputBits(base.length);
  let at = 0;
  function next(): Tree {
    const start = at;
    const head = nodes[start];
    if (head < 0) {
      at += 1 - head;
      return Array.from(nodes.subarray(start + 1, at), (entry) => [entry & ((1 << bits) - 1), entry >> bits] as const);
    }
    const [input, kind] = [head >> KIND_BITS, head & KIND_MASK];
    at += Math.max(3, kind + 1);
    const [left, right] = [next(), next()];
    if (kind < 2) return { ...tests.cut(input, kind === 1, nodes[start + 2]), yes: left, no: right };
    const set = tests.among(input, (bin) => isInSet(bin, kind, nodes, start + 2) === 1);
    return (set.test as number[]).length === 0 ? left : { ...set, yes: right, no: left };
  }
  const trees: Tree[] = [];
  while (at < nodes.length) trees.push(next());
  return trees;
}

/** A term's table is one more tree, with a leaf for each bin. */
function treeOfTerm({ input, table }: Term, width: number, lastBin: number, tests: Tests): Tree {
  const free = freeOutputs(width);
  const leafOf = (bin: number): Leaf =>
    table.slice(bin * free, (bin + 1) * free).map((amount, k) => [width - free + k, amount]);
  function between(first: number, last: number): Tree {
    if (first === last) return leafOf(first);
    const middle = (first + last) >> 1;
    return { ...tests.cut(input, false, middle), yes: between(first, middle), no: between(middle + 1, last) };
  }
  return between(0, Math.min(lastBin, table.length / free));
}

/** An ensemble's scores before any softmax. They are right only in the rows marked by `isNeeded`. */
export function ensembleScores(ensemble: Ensemble, inputs: readonly ModelInput[], isNeeded: Expr): Expr[] {
  const { base, unit, terms = [] } = ensemble;
  const width = base.length;
  const tests = new Tests(inputs);
  const lastBinOf = ({ edges, bin }: ModelInput): number => (edges ? edges.length + 1 : bin.high);
  const tables = terms.map((term) => treeOfTerm(term, width, lastBinOf(inputs[term.input]), tests));
  const forest = { trees: [...readTrees(ensemble, tests), ...tables], scoreCount: width };
  const operands = [isNeeded, ...(tests.features.length > 0 ? tests.features : [of(0)])];
  const lines = terms.flatMap(({ input, line }) => {
    if (!line) return [];
    const { value, bin, edges } = inputs[input];
    const distance = (edges ? value : bin.keepIf(bin.above(0))).clamp(line.low, line.high).minus(line.center).orElse(0);
    return { distance, slopes: width === 2 ? [0, ...line.slopes] : line.slopes };
  });
  const facts = { low: -1e18, high: 1e18, isWhole: true, mayBeGap: false, isExact: true };
  return base.map((start, score) => {
    const sum = forest.trees.length > 0 ? new Expr({ op: 'score', forest, score }, operands, facts) : of(0);
    const stepped = sum.times(unit).plus(start);
    if (lines.length === 0) return stepped;
    return stepped.plus(
      weightedSum(
        lines.map(({ distance }) => distance),
        lines.map(({ slopes }) => slopes[score]),
      ),
    );
  });
}
