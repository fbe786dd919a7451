import { answersOf, scoreRows, squaredError } from '../held-out.ts';
import type { Fitted, Learner } from '../learner.ts';
import type { Lesson } from '../lesson.ts';
import type { TreeShape } from '../trees/grower.ts';
import type { Grown, Job } from '../trees/job.ts';
import { foldOf, type Problem, type RowRange } from '../trees/problem.ts';
import type { Work } from '../work.ts';

/** A booster grows a tree for each class in each round, so past this many the forest works alone. */
const MOST_BOOSTED_CLASSES = 8;
const BOOSTER_SHARES = [0.5, 0.25, 0.75, 0, 1];

/** Small tables get several members, each blind to another fold, so that every row is both learned and scored. */
function heldOutRanges(problem: Problem): RowRange[] {
  const [members, folds] = problem.rowCount <= 2500 ? [4, 5] : problem.rowCount <= 6000 ? [2, 7] : [1, 8];
  return Array.from({ length: members }, (_, fold) => foldOf(problem, fold, folds));
}

function jobsFor({ problem, seed }: Lesson, ranges: readonly RowRange[], size: number): Job[] {
  const { rowCount, classCount, binCounts } = problem;
  const shape = (maxLeaves: number, minLeaf: number, share: number): TreeShape => ({
    maxDepth: 24,
    maxLeaves,
    minSplit: 2,
    minLeaf,
    tries: Math.max(Math.ceil(binCounts.length * share), 1),
    minGain: 0,
  });
  const isBoosted = classCount <= MOST_BOOSTED_CLASSES;
  const treesPerRound = classCount > 2 ? classCount : 1;
  const forests = ranges.map(
    (heldOut, member): Job => ({
      learner: 'forest',
      problem,
      heldOut,
      seed: `${seed} forest ${member}`,
      shape: shape(size * 128, classCount > 0 ? 2 : 3, 0.4),
      trees: Math.ceil((size * (rowCount > 6000 ? 24 : 48)) / ranges.length),
      drawShare: Math.min(1, (size * 5000) / rowCount),
      isBalanced: false,
    }),
  );
  const boosters = ranges.map(
    (heldOut, member): Job => ({
      learner: 'booster',
      problem,
      heldOut,
      seed: `${seed} booster ${member}`,
      shape: shape(Math.min(24, Math.ceil(Math.sqrt(rowCount) / 3) + 1), Math.min(5, Math.ceil(rowCount / 20)), 0.5),
      rounds: Math.ceil((size * 60) / Math.sqrt(treesPerRound)),
      learningRate: (0.15 * treesPerRound ** 0.25) / Math.sqrt(size),
      subsample: 0.7,
      l2: 1,
      patience: 6 * size,
      watchedShare: 0,
    }),
  );
  return isBoosted ? [...forests, ...boosters] : forests;
}

/** The members' scores for their own held-out rows, one after another. */
function* outOfFold(problem: Problem, members: readonly Grown[], ranges: readonly RowRange[]): Work<Float64Array> {
  const width = problem.classCount || 1;
  const scores = new Float64Array(ranges[ranges.length - 1][1] * width);
  for (const [i, range] of ranges.entries())
    scores.set(yield* scoreRows(problem, [members[i]], range), range[0] * width);
  return scores;
}

function* weigh(problem: Problem, grown: readonly Grown[], ranges: readonly RowRange[]): Work<Fitted> {
  const forests = grown.slice(0, ranges.length);
  const boosters = grown.slice(ranges.length);
  const byForest = yield* outOfFold(problem, forests, ranges);
  let best = { share: 0, scores: byForest, error: Number.POSITIVE_INFINITY };
  if (boosters.length > 0) {
    const byBooster = yield* outOfFold(problem, boosters, ranges);
    for (const share of BOOSTER_SHARES) {
      const scores = byForest.map((score, i) => score + share * (byBooster[i] - score));
      // A lopsided blend must win by more than chance would give it on so few rows.
      const error = squaredError(problem, scores, 0) * (1 + (20 * (share - 0.5) ** 2) / ranges[ranges.length - 1][1]);
      if (error < best.error) best = { share, scores, error };
    }
  }
  const weighted = (members: Grown[], share: number): Grown[] =>
    share > 0 ? members.map((member) => ({ ...member, weight: share / members.length })) : [];
  return {
    ensembles: [...weighted(forests, 1 - best.share), ...weighted(boosters, best.share)],
    heldOut: answersOf(problem, best.scores),
  };
}

/** The default learner: forests and boosters, weighed by their held-out error. `size` scales the number of trees. */
export const blendLearner = (size: number): Learner =>
  function* (lesson) {
    yield;
    const ranges = heldOutRanges(lesson.problem);
    return { jobs: jobsFor(lesson, ranges, size), finish: (grown) => weigh(lesson.problem, grown, ranges) };
  };
