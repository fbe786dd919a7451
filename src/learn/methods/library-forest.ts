import { RandomForestClassifier, RandomForestRegression } from '#ml-random-forest';
import { seededRandom } from '../../base/random.ts';
import { outputBits } from '../../serve/predictors/ensemble.ts';
import { KIND_BITS } from '../../serve/predictors/leaves.ts';
import { finished, type Learner } from '../learner.ts';
import type { LibraryForestParameters } from '../parameters.ts';
import { forestOf, NUMBER_PARTS, VOTE_PARTS } from '../trees/forest.ts';
import { NodeList } from '../trees/grower.ts';
import { portionOf } from './ensembles.ts';

/** A node of the library's trees, which its type declarations leave out. */
interface LibraryNode {
  left?: LibraryNode;
  right?: LibraryNode;
  splitColumn: number;
  splitValue: number;
  distribution: number | { maxRowIndex(row: number): [number, number] };
}

interface LibraryForest {
  estimators?: { root: LibraryNode }[];
  indexes?: number[][];
}

/** Rewrites the library's trees in our form, so that serving needs no library and a saved model is checked alike. */
export function convertForest(forest: LibraryForest, classCount: number, nodes: NodeList): void {
  const write = (node: LibraryNode, inputs: number[]): void => {
    const { left, right, distribution } = node;
    const at = nodes.length;
    if (left && right) {
      nodes.push(inputs[node.splitColumn] << KIND_BITS);
      nodes.push(0);
      nodes.push(Math.ceil(node.splitValue) - 1);
      write(left, inputs);
      nodes.words[at + 1] = nodes.length - at;
      write(right, inputs);
      return;
    }
    nodes.push(-1);
    if (typeof distribution === 'number') nodes.push(Math.round(distribution * NUMBER_PARTS));
    else nodes.push((VOTE_PARTS << outputBits(classCount)) | distribution.maxRowIndex(0)[1]);
  };
  for (const [tree, { root }] of (forest.estimators ?? []).entries()) write(root, forest.indexes?.[tree] ?? []);
}

/** The `ml-random-forest` package, trained on the bins as numbers. */
export const libraryForestLearner = (parameters: LibraryForestParameters): Learner =>
  function* ({ problem, seed }) {
    const { bins, binCounts, rowCount, classCount } = problem;
    const { nEstimators, replacement, useSampleBagging, maxDepth, minNumSamples } = parameters;
    const labels = Array.from(problem.target.subarray(0, portionOf(parameters.maxSamples, rowCount)));
    const rows = labels.map((_, row) => Array.from(binCounts, (_, input) => bins[input * rowCount + row]));
    // The library floors a share of the features, possibly to none, and reads the count 1 as all of them.
    const maxFeatures = Math.min(1, (portionOf(parameters.maxFeatures, binCounts.length) + 0.5) / binCounts.length);
    const treeOptions = { minNumSamples, maxDepth: Math.min(maxDepth ?? 100, 100) };
    const random = seededRandom(0, seed, String(parameters.seed));
    const Forest = classCount > 0 ? RandomForestClassifier : RandomForestRegression;
    const nodes = new NodeList();
    for (let tree = 0; tree < nEstimators; tree++) {
      // One tree a call leaves pauses. Its out-of-bag scoring fails on few rows, so that is off.
      const options = { maxFeatures, replacement, useSampleBagging, treeOptions, nEstimators: 1, noOOB: true };
      const forest = new Forest({ ...options, seed: Math.floor(random() * 2 ** 31) });
      forest.train(rows, labels);
      convertForest(forest, classCount, nodes);
      yield;
    }
    return finished({ ensembles: [forestOf(nodes, nEstimators, classCount)] });
  };
