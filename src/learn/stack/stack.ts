// The default learner of a final model: additive models and boosters, each stopped and weighed by cross-validation.
import { rowRange } from '../../base/random.ts';
import { addScaled } from '../../base/stats/vectors.ts';
import type { Input } from '../../contract/model-format.ts';
import { softmax } from '../../serve/predictors/ensemble.ts';
import { rawScores, totalLoss } from '../held-out.ts';
import { runJobs, shareableBuffer } from '../threads/pool.ts';
import type { Grown, Job, Stage } from '../trees/job.ts';
import { baseScores, type RowRange } from '../trees/problem.ts';
import type { Work } from '../work.ts';
import type { Effort, TermsRecipe, TreesRecipe } from './effort.ts';
import { type Course, type FoldProblem, prepareFold } from './fold.ts';
import { mergeMembers, type Weighted } from './merge.ts';
import { blend, type Opinions, weighMembers } from './weights.ts';

/** Rows to train on, and rows to score the result on. */
export interface Fold {
  train: Int32Array;
  val: Int32Array;
}

export interface StackRequest {
  course: Course;
  effort: Effort;
  /** The rows of the table that have a label, in random order. */
  rows: Int32Array;
  folds: readonly Fold[];
  seed: string;
  threads: number;
  /** Hears what share of the work is done. */
  onShare(share: number): void;
}

/** The weighted members as one ensemble. */
export interface Merged {
  inputs: Input[];
  ensemble: Grown;
}

export interface Stacked {
  final: Merged;
  firstFold: Merged;
  /** For each fold, row by row, a standardized number or the probability of each class. */
  heldOut: Float64Array[];
}

/** A recipe as the folds found it best. */
interface Member<Recipe> {
  recipe: Recipe;
  steps: number;
  loss: number;
  /** Its model in each fold. */
  models: Grown[];
}

/** Up to this many held-out rows, the luck of the weights could show in the scores. */
const ROWS_FOR_CROSSED_WEIGHTS = 2000;

function termsJob({ problem, heldOut, forTerms }: FoldProblem, { mostRows, ...recipe }: TermsRecipe): Job {
  return {
    learner: 'additive',
    ...recipe,
    problem,
    heldOut,
    inputs: forTerms,
    trainingRows: Math.min(mostRows, heldOut[0]),
  };
}

const baseOf = ({ problem, heldOut }: FoldProblem): number[] => baseScores(problem, rowRange(0, heldOut[0]));

/** The point that lies `share` of the way from a constant to the scores, where a booster on any thread can read it. */
function startAt(fold: FoldProblem, scores: Float64Array, share: number): Float64Array {
  const base = baseOf(fold);
  const start = new Float64Array(shareableBuffer(scores.byteLength));
  for (let at = 0; at < start.length; at++) start[at] = share * scores[at] + (1 - share) * base[at % base.length];
  return start;
}

function treesJob(fold: FoldProblem, recipe: TreesRecipe, seed: string, start: Float64Array | undefined): Job {
  const { problem, heldOut, forTrees: inputs } = fold;
  const isTrial = heldOut[1] > heldOut[0];
  const stopping = { isTrial, patience: isTrial ? recipe.patience : 0, watchedShare: 0 };
  return {
    learner: 'booster',
    ...recipe,
    ...stopping,
    problem,
    heldOut,
    inputs,
    seed,
    start: start && recipe.termsShare > 0 ? startAt(fold, start, recipe.termsShare) : undefined,
  };
}

/** The stage with the least loss over all the folds. A fold that stopped sooner stays at its last. */
function bestStage<Recipe>(recipe: Recipe, trials: readonly Grown[]): Member<Recipe> {
  const paths = trials.map(({ stages }) => stages as Stage[]);
  const longest = paths.reduce((one, other) => (other.length > one.length ? other : one));
  const members = longest.map(({ steps }, at) => {
    const stages = paths.map((path) => path[Math.min(at, path.length - 1)]);
    const loss = stages.reduce((sum, stage) => sum + stage.loss, 0);
    return { recipe, steps, loss, models: stages.map(({ ensemble }) => ensemble) };
  });
  // A longer run must earn its size.
  const least = Math.min(...members.map(({ loss }) => loss));
  return members.find(({ loss }) => loss <= least * (1 + 5e-4)) ?? members[0];
}

/** Every row's scores by a model, if there is one. */
function* scoresBy({ problem }: FoldProblem, model: Grown | undefined): Work<Float64Array | undefined> {
  return model && (yield* rawScores(problem, model, [0, problem.rowCount]));
}

function joinOpinions(parts: readonly Opinions[]): Opinions {
  const joined = (pick: (part: Opinions) => Float64Array): Float64Array => {
    const all = new Float64Array(parts.reduce((sum, part) => sum + pick(part).length, 0));
    let end = 0;
    for (const values of parts.map(pick)) {
      all.set(values, end);
      end += values.length;
    }
    return all;
  };
  const [{ classCount, changes }] = parts;
  return {
    classCount,
    target: joined(({ target }) => target),
    base: joined(({ base }) => base),
    changes: changes.map((_, member) => joined((part) => part.changes[member])),
  };
}

class Stack {
  readonly #request: StackRequest;
  readonly #folds: FoldProblem[];
  #terms: Member<TermsRecipe>[] = [];
  #trees: Member<TreesRecipe>[] = [];
  /** The place of the additive member that boosters correct, or -1. */
  #corrected = -1;

  constructor(request: StackRequest, folds: FoldProblem[]) {
    this.#request = request;
    this.#folds = folds;
  }

  /** Tries every recipe on every fold. */
  *runTrials(): Work<void> {
    const { effort, seed } = this.#request;
    const folds = this.#folds;
    const termJobs = effort.terms.flatMap((recipe) => folds.map((fold) => termsJob(fold, recipe)));
    const termTrials = yield* this.#run(termJobs, [0, 15]);
    this.#terms = effort.terms.map((recipe) => bestStage(recipe, termTrials.splice(0, folds.length)));
    const losses = this.#terms.map(({ loss }) => loss);
    this.#corrected = losses.indexOf(Math.min(...losses));

    const starts: (Float64Array | undefined)[] = [];
    for (const [at, fold] of folds.entries())
      starts.push(yield* scoresBy(fold, this.#terms[this.#corrected]?.models[at]));
    const treeJobs = effort.trees.flatMap((recipe, member) =>
      folds.map((fold, at) => treesJob(fold, recipe, `${seed} trees ${member} ${at}`, starts[at])),
    );
    const treeTrials = yield* this.#run(treeJobs, [15, 80]);
    this.#trees = effort.trees.map((recipe) => bestStage(recipe, treeTrials.splice(0, folds.length)));
  }

  /** What the members say of one fold's held-out rows. A booster that corrects a member speaks for both. */
  *opinionsOn(at: number): Work<Opinions> {
    const fold = this.#folds[at];
    const { problem, heldOut } = fold;
    const constant = baseOf(fold);
    const base = new Float64Array((heldOut[1] - heldOut[0]) * constant.length).map(
      (_, i) => constant[i % constant.length],
    );
    const changes: Float64Array[] = [];
    for (const { recipe, models } of [...this.#terms, ...this.#trees]) {
      const change = yield* rawScores(problem, models[at], heldOut);
      const share = this.#shareOfTerms(recipe);
      if (share > 0) addScaled(change, changes[this.#corrected], share);
      else addScaled(change, base, -1);
      changes.push(change);
    }
    return { target: problem.target.subarray(heldOut[0]), classCount: problem.classCount, base, changes };
  }

  /** The members that have weight, trained on `whole`, or else as the first fold has them. `unit` is that of the result. */
  *finish(weights: readonly number[], whole: FoldProblem | undefined, unit: number): Work<Merged> {
    const [termWeights, treeWeights] = [weights.slice(0, this.#terms.length), weights.slice(this.#terms.length)];
    for (const [member, { recipe }] of this.#trees.entries()) {
      const share = this.#shareOfTerms(recipe);
      if (share > 0) termWeights[this.#corrected] += share * treeWeights[member];
    }
    const terms = this.#terms.flatMap((member, at) =>
      termWeights[at] > 0 ? { ...member, weight: termWeights[at] } : [],
    );
    const trees = this.#trees.flatMap((member, at) =>
      treeWeights[at] > 0 ? { ...member, weight: treeWeights[at] } : [],
    );
    const all = [...terms, ...trees];
    let models = all.map((member) => member.models[0]);
    if (whole) {
      const termJobs = terms.map(({ recipe, steps }) => termsJob(whole, { ...recipe, rounds: steps }));
      const refitted = yield* this.#run(termJobs, [80, 85]);
      const corrected = terms.findIndex(({ recipe }) => recipe === this.#terms[this.#corrected].recipe);
      const start = yield* scoresBy(whole, refitted[corrected]);
      // More rows bear more trees.
      const growth = Math.sqrt(whole.problem.rowCount / this.#folds[this.#folds.length - 1].heldOut[0]);
      const treeJobs = trees.map(({ recipe, steps }, member) =>
        treesJob(
          whole,
          { ...recipe, rounds: Math.round(steps * growth) },
          `${this.#request.seed} trees ${member}`,
          start,
        ),
      );
      models = [...refitted, ...(yield* this.#run(treeJobs, [85, 100]))];
    }
    const members = all.map(({ weight }, at): Weighted => ({ ensemble: models[at], weight }));
    const constantShare = all.reduce(
      (rest, { recipe, weight }) => (this.#shareOfTerms(recipe) > 0 ? rest : rest - weight),
      1,
    );
    const source = whole ?? this.#folds[0];
    const base = baseOf(source).map((score) => constantShare * score);
    return { inputs: source.inputs, ensemble: mergeMembers(members, base, unit) };
  }

  #shareOfTerms(recipe: TermsRecipe | TreesRecipe): number {
    return this.#corrected >= 0 && 'termsShare' in recipe ? recipe.termsShare : 0;
  }

  /** The jobs take the work from one percentage to another. */
  #run(jobs: readonly Job[], [from, to]: RowRange): Work<Grown[]> {
    const { threads, onShare } = this.#request;
    onShare(from / 100);
    return runJobs(jobs, threads, (share) => onShare((from + share * (to - from)) / 100));
  }
}

/** Leaves are rounded to this part of the held-out error, or of a unit of log odds. */
const LEAF_PRECISION = 2 ** -11;
const FINEST_UNIT = 2 ** -16;

export function* trainStack(request: StackRequest): Work<Stacked> {
  const { course, effort, rows } = request;
  const { classCount } = course;
  const folds: FoldProblem[] = [];
  for (const { train, val } of request.folds) folds.push(yield* prepareFold(course, train, val));
  const stack = new Stack(request, folds);
  yield* stack.runTrials();

  const parts: Opinions[] = [];
  for (const at of folds.keys()) parts.push(yield* stack.opinionsOn(at));
  const opinions = joinOpinions(parts);
  const weights = yield* weighMembers(opinions);
  const isCrossed = parts.length > 2 && opinions.target.length <= ROWS_FOR_CROSSED_WEIGHTS;
  const heldOut: Float64Array[] = [];
  for (const part of parts) {
    const own = isCrossed ? yield* weighMembers(joinOpinions(parts.filter((other) => other !== part))) : weights;
    const scores = blend(part, own);
    for (let at = 0; classCount > 0 && at < scores.length; at += classCount) softmax(scores, at, at + classCount);
    heldOut.push(scores);
  }

  const error = classCount > 0 ? 1 : Math.sqrt(totalLoss(opinions, blend(opinions, weights)) / opinions.target.length);
  const unit = Math.max(FINEST_UNIT, 2 ** Math.round(Math.log2(error * LEAF_PRECISION)));
  const firstFold = yield* stack.finish(weights, undefined, unit);
  if (!effort.refits) return { final: firstFold, firstFold, heldOut };
  const whole = yield* prepareFold(course, rows, new Int32Array(0));
  return { final: yield* stack.finish(weights, whole, unit), firstFold, heldOut };
}
