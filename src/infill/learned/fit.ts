import type { Task } from '../../task.ts';
import type { InfillFeature, InfillSettings } from './contract.ts';
import type { ImputerPlan } from './load.ts';

export function* fitImputer(features: readonly InfillFeature[], _settings: InfillSettings): Task<ImputerPlan> {
  yield { stage: 'infill', done: 0, total: features.length };
  return { scores: [] };
}
