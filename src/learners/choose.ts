import { freshSeed } from '../random.ts';
import type { Warn } from '../warnings.ts';
import { blendLearner } from './blend.ts';
import type { Learner } from './learner.ts';
import type { MlSettings } from './ml-cmnd.ts';

export interface LearnerContext {
  /** Infill keeps a model for every column, so its defaults are smaller. */
  purpose: 'infill' | 'model';
  threads: number;
  warn: Warn;
}

export const trainingSeed = (settings: MlSettings, seed: number): number =>
  settings.stochasticTrainingSeed ? freshSeed() : seed;

export function chooseLearner(_settings: MlSettings, { purpose }: LearnerContext): Learner {
  return blendLearner(purpose === 'infill' ? 1 : 4);
}
