import { answersOf, scoreRows, squaredError } from '../held-out.ts';
import type { Fitted, Learner } from '../learner.ts';
import type { Lesson } from '../lesson.ts';
import type { TreeShape } from '../trees/grower.ts';
import type { Grown, Job } from '../trees/job.ts';
import { foldOf, type Problem, type RowRange } from '../trees/problem.ts';
import type { Work } from '../work.ts';

/**
 * How much is spent on a table of up to so many rows. Each member is a forest and a booster that are blind to one fold,
 * so a small table, with several members, has every row learned and most rows scored. A booster's work grows with
 * the classes, so past `boostedClasses` the forests work alone.
 */
const EFFORTS = [
  { rows: 800, members: 4, folds: 5, trees: 64, rounds: 100, boostedClasses: 8 },
  { rows: 2500, members: 3, folds: 5, trees: 48, rounds: 70, boostedClasses: 8 },
  { rows: 6000, members: 2, folds: 7, trees: 40, rounds: 60, boostedClasses: 6 },
  { rows: Number.POSITIVE_INFINITY, members: 1, folds: 8, trees: 16, rounds: 36, boostedClasses: 4 },
];
type Effort = (typeof EFFORTS)[number];

const FOREST_LEAVES = 192;
/** A tree of a large table sees about this many rows, or this share of them if that is more. */
const ROWS_DRAWN = 3500;
const LEAST_SHARE_DRAWN = 0.35;
const BOOSTER_LEAVES = 24;
/** The learning rate times the rounds. */
const BOOSTER_REACH = 9;
const BOOSTER_SHARES = [0.5, 0.25, 0.75, 0, 1];
const LOPSIDED_PENALTY = 20;

function jobsFor({ problem, seed }: Lesson, ranges: readonly RowRange[], effort: Effort, size: number): Job[] {
  const { rowCount, classCount, binCounts } = problem;
  const shape = (maxLeaves: number, usualMinLeaf: number): TreeShape => ({
    maxDepth: 24,
    maxLeaves,
    minSplit: 2,
    minLeaf: Math.min(usualMinLeaf, Math.ceil(rowCount / 60)),
    tries: Math.ceil(Math.min(binCounts.length / 2, 2.5 * Math.sqrt(binCounts.length))),
    minGain: 0,
  });
  const drawShare = Math.min(1, size * Math.max(LEAST_SHARE_DRAWN, ROWS_DRAWN / rowCount));
  const forests = ranges.map(
    (heldOut, member): Job => ({
      learner: 'forest',
      problem,
      heldOut,
      seed: `${seed} forest ${member}`,
      shape: shape(Math.ceil(size * FOREST_LEAVES), classCount > 0 ? 2 : 3),
      trees: Math.ceil((size * effort.trees) / ranges.length),
      drawShare,
      isBalanced: false,
    }),
  );
  if (classCount > size * effort.boostedClasses) return forests;
  // Each tree is shaped for only some of several classes, so they take more trees.
  const rounds = Math.ceil(size * effort.rounds * (classCount > 2 ? Math.sqrt(classCount) : 1));
  const leaves = Math.min(BOOSTER_LEAVES, Math.ceil(Math.sqrt(rowCount) / 3) + 1);
  const maxDepth = leaves > 8 ? 5 : 4;
  // Every other booster has symmetric trees, whose errors are unlike those of the rest.
  const symmetric = { isSymmetric: true, inputShare: 0.7, shape: { ...shape(2 ** maxDepth, 1), maxDepth } };
  const boosters = ranges.map(
    (heldOut, member): Job => ({
      learner: 'booster',
      problem,
      heldOut,
      seed: `${seed} booster ${member}`,
      shape: shape(leaves, 5),
      rounds,
      learningRate: BOOSTER_REACH / effort.rounds / Math.sqrt(size),
      subsample: Math.min(0.7, drawShare + 0.1),
      inputShare: 1,
      cutsAtRandom: false,
      l2: 1,
      patience: Math.ceil(rounds / 8),
      watchedShare: 0,
      ...(member % 2 === 1 && symmetric),
    }),
  );
  return [...forests, ...boosters];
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
      const error =
        squaredError(problem, scores, 0) * (1 + (LOPSIDED_PENALTY * (share - 0.5) ** 2) / ranges[ranges.length - 1][1]);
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
    const { problem } = lesson;
    const effort = EFFORTS.find(({ rows }) => problem.rowCount <= rows) as Effort;
    const ranges = Array.from({ length: effort.members }, (_, fold) => foldOf(problem, fold, effort.folds));
    return { jobs: jobsFor(lesson, ranges, effort, size), finish: (grown) => weigh(problem, grown, ranges) };
  };
