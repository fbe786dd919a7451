import type { Ensemble } from '../../contract/model-format.ts';
import { type AdditiveJob, fitAdditive } from '../stack/additive.ts';
import type { Work } from '../work.ts';
import { type BoosterJob, growBooster } from './booster.ts';
import { type ForestJob, growForest } from './forest.ts';

/** A piece of training as plain data. Its result depends on nothing else, so any thread may do it. */
export type Job = ForestJob | BoosterJob | AdditiveJob;

/** A model as it stood after so many steps, with its loss on the held-out rows. */
export interface Stage {
  steps: number;
  loss: number;
  ensemble: Grown;
}

export interface Grown extends Ensemble<Int32Array> {
  /** From a trial, which is run to find how many steps are best. */
  stages?: Stage[];
}

export function doJob(job: Job): Work<Grown> {
  if (job.learner === 'additive') return fitAdditive(job);
  return job.learner === 'forest' ? growForest(job) : growBooster(job);
}

/** About how many times a job adds a row to a histogram. */
export function costOf(job: Job): number {
  const { rowCount, classCount } = job.problem;
  if (job.learner === 'additive')
    return job.rounds * job.steps * job.trainingRows * job.inputs.length * (classCount || 1);
  const { maxDepth, maxLeaves, tries } = job.shape;
  const depth = Math.min(maxDepth, Math.log2(Math.min(rowCount, maxLeaves)));
  if (job.learner === 'forest') return job.trees * rowCount * (tries + 3) * depth;
  const passes = job.isSymmetric ? depth : depth / 2;
  return job.rounds * rowCount * (job.inputShare * job.problem.binCounts.length + 3 + classCount) * passes;
}
