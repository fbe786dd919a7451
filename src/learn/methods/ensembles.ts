import { checkLimit } from '../../base/limits.ts';
import type { Learner, Training } from '../learner.ts';
import type { Lesson } from '../lesson.ts';
import type { BoosterParameters, ForestParameters } from '../parameters.ts';
import type { TreeShape } from '../trees/grower.ts';
import type { Job } from '../trees/job.ts';
import { NO_ROWS } from '../trees/problem.ts';

/** Fixed, so that a forest is the same however many threads share its jobs. */
const TREES_PER_JOB = 4;
const MOST_BOOSTER_SCORES = 50_000_000;

/** A number below 1 is a share of the total. */
const countOf = (amount: number, total: number): number => (amount < 1 ? Math.ceil(amount * total) : amount);

/** The same where 1 means all, since JavaScript cannot tell scikit-learn's 1.0 from its 1. */
export function portionOf(amount: number | 'sqrt' | 'log2' | null, total: number): number {
  if (amount === null) return total;
  const count = typeof amount === 'number' ? amount * (amount <= 1 ? total : 1) : Math[amount](total);
  return Math.max(1, Math.min(total, Math.floor(count)));
}

function shapeOf(
  { problem, target: { outcome } }: Lesson,
  parameters: ForestParameters | BoosterParameters,
): TreeShape {
  const { rowCount, binCounts } = problem;
  const { maxFeatures } = parameters;
  // Twice the customary root, which makes up for the quick searches of very large and very small nodes.
  const usualTries = 'classes' in outcome ? 2 * Math.sqrt(binCounts.length) : null;
  const spread = 'classes' in outcome ? 1 : outcome.spread;
  return {
    maxDepth: Math.min(rowCount, parameters.maxDepth ?? rowCount),
    maxLeaves: Math.min(rowCount, parameters.maxLeafNodes ?? rowCount),
    minSplit: Math.min(2 * rowCount, countOf(parameters.minSamplesSplit, rowCount)),
    minLeaf: Math.min(rowCount, countOf(parameters.minSamplesLeaf, rowCount)),
    tries: portionOf(maxFeatures === 'auto' ? usualTries : maxFeatures, binCounts.length),
    minGain: parameters.minImpurityDecrease / spread / spread,
  };
}

const weighed = (jobs: Job[], weightOf: (job: Job) => number): Training => ({
  jobs,
  *finish(grown) {
    yield;
    return { ensembles: grown.map((ensemble, i) => ({ ...ensemble, weight: weightOf(jobs[i]) })) };
  },
});

export const forestLearner = (parameters: ForestParameters): Learner =>
  function* (lesson) {
    yield;
    const { problem } = lesson;
    const { nEstimators, bootstrap, maxSamples, classWeight, randomState } = parameters;
    const jobs: Job[] = [];
    for (let first = 0; first < nEstimators; first += TREES_PER_JOB) {
      jobs.push({
        learner: 'forest',
        problem,
        heldOut: NO_ROWS,
        seed: `${lesson.seed} ${randomState} ${first}`,
        shape: shapeOf(lesson, parameters),
        trees: Math.min(TREES_PER_JOB, nEstimators - first),
        drawShare: bootstrap ? portionOf(maxSamples, problem.rowCount) / problem.rowCount : 0,
        isBalanced: classWeight !== null,
      });
    }
    return weighed(jobs, (job) => (job.learner === 'forest' ? job.trees : 0) / nEstimators);
  };

export const boosterLearner = (parameters: BoosterParameters): Learner =>
  function* (lesson) {
    yield;
    const { problem } = lesson;
    const scores = problem.rowCount * problem.classCount;
    checkLimit("A booster's rows times classes", scores, MOST_BOOSTER_SCORES, 'Use the randomforest learner.');
    const job: Job = {
      learner: 'booster',
      problem,
      heldOut: NO_ROWS,
      seed: `${lesson.seed} ${parameters.randomState}`,
      shape: shapeOf(lesson, parameters),
      rounds: parameters.nEstimators,
      learningRate: parameters.learningRate,
      subsample: parameters.subsample,
      inputShare: 1,
      cutsAtRandom: false,
      l2: parameters.l2Regularization,
      patience: parameters.nIterNoChange ?? 0,
      watchedShare: parameters.validationFraction,
    };
    return weighed([job], () => 1);
  };
