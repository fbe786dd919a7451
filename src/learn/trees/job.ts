import type { Ensemble } from '../../contract/model-format.ts';
import type { Work } from '../work.ts';
import { type BoosterJob, growBooster } from './booster.ts';
import { type ForestJob, growForest } from './forest.ts';

/** A piece of training as plain data. Its result depends on nothing else, so any thread may do it. */
export type Job = ForestJob | BoosterJob;

export type Grown = Ensemble<Int32Array>;

export const doJob = (job: Job): Work<Grown> => (job.learner === 'forest' ? growForest(job) : growBooster(job));

/** About how many times a job adds a row to a histogram. */
export function costOf(job: Job): number {
  const { rowCount, classCount } = job.problem;
  const { maxDepth, maxLeaves, tries } = job.shape;
  const trees = job.learner === 'forest' ? job.trees : job.rounds * (classCount > 2 ? classCount : 1);
  return trees * rowCount * (tries + 3) * Math.min(maxDepth, Math.log2(Math.min(rowCount, maxLeaves)));
}
