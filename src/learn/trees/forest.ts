import { type Random, seededRandom } from '../../base/random.ts';
import type { Ensemble } from '../../contract/model-format.ts';
import { outputBits } from '../../serve/predictors/ensemble.ts';
import type { Work } from '../work.ts';
import { ForestSearch } from './forest-search.ts';
import type { ClassTally } from './gini.ts';
import { Grower, type LeafWriter, NodeList, type TreeShape } from './grower.ts';
import { type Problem, RANDOM_BITS_RANGE, type RowRange, randomBits, rowsOutside } from './problem.ts';
import { SCRATCH } from './scratch.ts';

const { classesMet, classWeights } = SCRATCH;

export interface ForestJob {
  learner: 'forest';
  problem: Problem;
  heldOut: RowRange;
  seed: string;
  shape: TreeShape;
  trees: number;
  /** How many rows each tree draws with replacement, as a share of the rows. 0 gives it every row once. */
  drawShare: number;
  /** Whether every class weighs the same in all. */
  isBalanced: boolean;
}

/** A leaf's value is a whole number of these parts of a standard deviation, or of a tree's vote. */
export const NUMBER_PARTS = 4096;
export const VOTE_PARTS = 32;

function meanLeaf({ rows, weights }: ForestSearch, target: Float64Array): LeafWriter {
  return (start, end, nodes) => {
    let weight = 0;
    let sum = 0;
    for (let i = start; i < end; i++) {
      weight += weights[rows[i]];
      sum += weights[rows[i]] * target[rows[i]];
    }
    nodes.push(-1);
    nodes.push(Math.round((sum / weight) * NUMBER_PARTS));
  };
}

/** To keep models small, a leaf lists only the classes that have a fair part of its commonest one's weight. */
function voteLeaf({ rows, weights }: ForestSearch, classes: ClassTally, classCount: number): LeafWriter {
  const bits = outputBits(classCount);
  const leastPart = classCount > 8 ? 0.3 : 0;
  return (start, end, nodes) => {
    classes.count(rows, weights, start, end);
    const { metCount, weight } = classes;
    let heaviest = classesMet[0];
    for (let k = 0; k < metCount; k++) {
      if (classWeights[classesMet[k]] > classWeights[heaviest]) heaviest = classesMet[k];
    }
    const head = nodes.length;
    nodes.push(0);
    for (let k = 0; k < metCount; k++) {
      const place = classesMet[k];
      const vote = Math.round((classWeights[place] / weight) * VOTE_PARTS);
      if (place !== heaviest && (vote === 0 || classWeights[place] < leastPart * classWeights[heaviest])) continue;
      nodes.push((Math.max(1, vote) << bits) | place);
      nodes.words[head]--;
    }
  };
}

function balancingWeights({ target, classCount }: Problem, rows: Int32Array): Float64Array {
  const counts = new Float64Array(classCount);
  for (const row of rows) counts[target[row]]++;
  return counts.map((count) => rows.length / (classCount * count));
}

/** Draws a tree's rows into the search, and returns how many distinct ones there are. */
function drawRows(
  job: ForestJob,
  search: ForestSearch,
  from: Int32Array,
  byClass: Float64Array | undefined,
  random: Random,
) {
  const { rows, weights } = search;
  const draws = Math.ceil(job.drawShare * from.length);
  weights.fill(draws > 0 ? 0 : 1);
  const key = Math.floor(random() * RANDOM_BITS_RANGE);
  const scale = from.length / RANDOM_BITS_RANGE;
  for (let draw = 0; draw < draws; draw++) weights[from[(randomBits(key, draw) * scale) | 0]]++;
  let size = 0;
  for (let i = 0; i < from.length; i++) {
    const row = from[i];
    if (byClass) weights[row] = Math.floor(weights[row] * byClass[job.problem.target[row]] + random());
    rows[size] = row;
    size += -weights[row] >>> 31;
  }
  if (size === 0) weights[rows[size++]] = 1;
  return size;
}

export function* growForest(job: ForestJob): Work<Ensemble<Int32Array>> {
  const { problem, trees } = job;
  const { classCount, target } = problem;
  const random = seededRandom(0, job.seed);
  const rows = rowsOutside(problem, job.heldOut);
  const byClass = job.isBalanced && classCount > 0 ? balancingWeights(problem, rows) : undefined;
  const search = new ForestSearch(problem, job.shape);
  const grower = new Grower(problem, job.shape, search);
  const writeLeaf = search.classes ? voteLeaf(search, search.classes, classCount) : meanLeaf(search, target);
  const nodes = new NodeList();
  for (let tree = 0; tree < trees; tree++) {
    yield* grower.grow(drawRows(job, search, rows, byClass, random), random, writeLeaf, nodes);
  }
  return forestOf(nodes, trees, classCount);
}

export const forestOf = (nodes: NodeList, trees: number, classCount: number): Ensemble<Int32Array> => ({
  weight: 1,
  softmax: false,
  base: new Array(classCount || 1).fill(0),
  unit: 1 / (trees * (classCount > 0 ? VOTE_PARTS : NUMBER_PARTS)),
  nodes: nodes.words.slice(0, nodes.length),
});
