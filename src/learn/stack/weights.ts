// Weighs the members of a stack by their scores for held-out rows. The weights need not sum to 1, so they calibrate too.
import { minimize } from '../../base/stats/minimize.ts';
import { addScaled, dot } from '../../base/stats/vectors.ts';
import { lossGradient } from '../held-out.ts';
import type { Problem } from '../trees/problem.ts';
import type { Work } from '../work.ts';

/** Held-out rows, with the scores of a constant and, for each member, what it adds to those. */
export interface Opinions extends Pick<Problem, 'target' | 'classCount'> {
  base: Float64Array;
  changes: Float64Array[];
}

/** How strongly the weights are pulled toward equal shares, in units of log likelihood. It matters with few rows. */
const PULL = 8;
/** A member with less weight is not worth its time and size. */
const LEAST_WEIGHT = 0.06;
const MOST_STEPS = 20;

export function blend({ base, changes }: Opinions, weights: ArrayLike<number>): Float64Array {
  const scores = base.slice();
  for (const [member, change] of changes.entries()) addScaled(scores, change, weights[member]);
  return scores;
}

function bestWeights(opinions: Opinions): Work<Float64Array> {
  const { changes, target, classCount } = opinions;
  const even = changes.map(() => 1 / changes.length);
  const errors = new Float64Array(opinions.base.length);
  // Squared errors are a log likelihood once they are divided by twice their mean.
  const scale =
    classCount > 0 ? 1 : target.length / (2 * lossGradient(opinions, blend(opinions, even), errors) + 1e-12);
  const objective = (weights: Float64Array, gradient: Float64Array): number => {
    let loss = scale * lossGradient(opinions, blend(opinions, weights), errors);
    for (const [member, change] of changes.entries()) {
      const apart = weights[member] - even[member];
      gradient[member] = scale * dot(errors, change) + PULL * apart;
      loss += (PULL * apart * apart) / 2;
    }
    return loss;
  };
  const diagonal = Float64Array.from(changes, (change) => 2 * scale * dot(change, change) + PULL);
  return minimize(objective, diagonal, MOST_STEPS, Float64Array.from(even));
}

/** A weight for each member, none negative. The weakest member is dropped until all that are left earn their place. */
export function* weighMembers(opinions: Opinions): Work<number[]> {
  const kept = [...opinions.changes.keys()].filter((member) => opinions.changes[member].some((change) => change !== 0));
  while (kept.length > 0) {
    const weights = yield* bestWeights({ ...opinions, changes: kept.map((member) => opinions.changes[member]) });
    const least = Math.min(...weights);
    if (least >= LEAST_WEIGHT) return opinions.changes.map((_, member) => weights[kept.indexOf(member)] ?? 0);
    kept.splice(weights.indexOf(least), 1);
  }
  return opinions.changes.map(() => 0);
}
