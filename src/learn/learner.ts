import { located } from '../base/errors.ts';
import type { Estimator } from '../contract/model-format.ts';
import { saveEnsemble } from '../serve/predictors/ensemble.ts';
import type { Lesson } from './lesson.ts';
import { runJobs } from './threads/pool.ts';
import type { Grown, Job } from './trees/job.ts';
import type { Work } from './work.ts';

export interface Fitted extends Pick<Estimator, 'custom' | 'classic' | 'tuning'> {
  ensembles: Grown[];
  /** Answers for the problem's first rows, from models that did not train on them. */
  heldOut?: Float64Array;
}

/** A learner's plan for one lesson: jobs that any thread may do, and what to make of their results. */
export interface Training {
  jobs: Job[];
  finish(grown: Grown[]): Work<Fitted>;
}

/** The one interface of all learners. `isScored` asks for held-out answers as well. */
export type Learner = (lesson: Lesson, isScored: boolean) => Work<Training>;

/** The training of a learner that has done its work already. */
export const finished = (fitted: Fitted): Training => ({
  jobs: [],
  *finish() {
    yield;
    return fitted;
  },
});

export const FEWEST_ROWS = 5;

export function canLearn({ problem: { rowCount, target }, inputs }: Lesson): boolean {
  return rowCount >= FEWEST_ROWS && inputs.length > 0 && target.some((value) => value !== target[0]);
}

export interface Learned {
  estimator: Estimator;
  heldOut?: Float64Array;
}

export interface LearnOptions {
  isScored: boolean;
  threads: number;
  /** Hears what share of the jobs is done. */
  onShare?: (share: number) => void;
}

/** Carries out several trainings at once, so that threads have enough jobs to share. */
export function* train(
  trainings: readonly Training[],
  threads: number,
  onShare?: (share: number) => void,
): Work<Fitted[]> {
  const jobs = trainings.flatMap((training) => training.jobs);
  const grown = yield* runJobs(jobs, threads, onShare);
  const fitted: Fitted[] = [];
  for (const training of trainings) fitted.push(yield* training.finish(grown.splice(0, training.jobs.length)));
  return fitted;
}

/** Gives each lesson a model that can be saved: the learner's or, where there is nothing to learn, a constant. */
export function* learn(
  learner: Learner,
  lessons: readonly Lesson[],
  { isScored, threads, onShare }: LearnOptions,
): Work<Learned[]> {
  const trainings: Training[] = [];
  for (const lesson of lessons) {
    try {
      trainings.push(canLearn(lesson) ? yield* learner(lesson, isScored) : finished({ ensembles: [] }));
    } catch (error) {
      throw located(error, { column: lesson.target.name });
    }
  }
  const learned: Learned[] = [];
  for (const [i, { ensembles, heldOut, ...rest }] of (yield* train(trainings, threads, onShare)).entries()) {
    const estimator: Estimator = { inputs: lessons[i].inputs, ensembles: [], ...rest };
    for (const ensemble of ensembles) {
      estimator.ensembles.push(saveEnsemble(ensemble));
      yield;
    }
    learned.push({ estimator, heldOut });
  }
  return learned;
}
