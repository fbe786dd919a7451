import type { Random } from '../../base/random.ts';
import type { Work } from '../work.ts';
import { type Point, type Space, sizeOf, valuesAt } from './space.ts';
import { proposeByTpe, randomPoint, type Trial } from './tpe.ts';

export interface SearchPlan {
  strategy: 'grid' | 'random' | 'tpe';
  trials: number;
  seconds: number;
  /** How many trials in a row may fail to improve. */
  patience: number;
}

export interface SearchResult {
  values: Record<string, unknown>;
  trials: number;
  /** Whether the clock ended it, so that another run may end elsewhere. */
  timedOut: boolean;
}

/** A small space is soon used up, and drawing on would only find points already tried. */
const MOST_REPEATS = 200;

function gridPoint(space: Space, index: number): Point {
  let rest = index;
  return Object.values(space).map((dimension) => {
    const size = sizeOf({ dimension });
    const step = rest % size;
    rest = (rest - step) / size;
    return (step + 0.5) / size;
  });
}

/** Finds the values with the least loss. The first trial always runs, and of equal ones the earliest wins. */
export function* search(
  space: Space,
  plan: SearchPlan,
  random: Random,
  lossOf: (values: Record<string, unknown>) => Work<number>,
): Work<SearchResult> {
  const dimensions = Object.keys(space).length;
  const deadline = performance.now() + 1000 * plan.seconds;
  const trials: Trial[] = [];
  const tried = new Set<string>();
  const propose = (index: number, repeats: number): Point => {
    if (plan.strategy === 'grid') return gridPoint(space, index);
    const isGuided = plan.strategy === 'tpe' && repeats < 3;
    return isGuided ? proposeByTpe(trials, dimensions, random) : randomPoint(dimensions, random);
  };
  const mostTrials = Math.min(plan.trials, sizeOf(space));
  const mostProposals = plan.strategy === 'grid' ? sizeOf(space) : Number.POSITIVE_INFINITY;
  let best = 0;
  let timedOut = false;
  for (let index = 0, repeats = 0; index < mostProposals && repeats < MOST_REPEATS; index++) {
    if (trials.length >= mostTrials || trials.length - 1 - best >= plan.patience) break;
    timedOut = trials.length > 0 && performance.now() > deadline;
    if (timedOut) break;
    const point = propose(index, repeats);
    const values = valuesAt(space, point);
    repeats = tried.has(JSON.stringify(values)) ? repeats + 1 : 0;
    if (repeats > 0) continue;
    tried.add(JSON.stringify(values));
    trials.push({ point, loss: yield* lossOf(values) });
    if (trials[trials.length - 1].loss < trials[best].loss) best = trials.length - 1;
  }
  return { values: valuesAt(space, trials[best].point), trials: trials.length, timedOut };
}
