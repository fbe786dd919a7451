import { addScaled, dot } from './vectors.ts';

/** Returns the loss at a point, and writes its gradient. */
export type Objective = (point: Float64Array, gradient: Float64Array) => number;

const MEMORY = 5;
const SMALLEST_STEP = 1e-10;
const LEAST_GAIN = 1e-5;

interface Move {
  shift: Float64Array;
  turn: Float64Array;
  curvature: number;
}

function less(values: Float64Array, others: Float64Array, factor = 1): Float64Array {
  const difference = values.slice();
  addScaled(difference, others, -factor);
  return difference;
}

/** The gradient times the inverse Hessian, as the latest moves estimate it. */
function newtonDirection(gradient: Float64Array, moves: readonly Move[], diagonal: Float64Array): Float64Array {
  const direction = gradient.slice();
  const shares = moves.map(() => 0);
  for (let at = moves.length - 1; at >= 0; at--) {
    shares[at] = dot(moves[at].shift, direction) / moves[at].curvature;
    addScaled(direction, moves[at].turn, -shares[at]);
  }
  const last = moves.at(-1);
  let turned = 0;
  for (let i = 0; last && i < diagonal.length; i++) turned += last.turn[i] ** 2 / diagonal[i];
  const size = last ? last.curvature / turned : 1;
  for (let i = 0; i < direction.length; i++) direction[i] *= size / diagonal[i];
  for (const [at, { shift, turn, curvature }] of moves.entries()) {
    addScaled(direction, shift, shares[at] - dot(turn, direction) / curvature);
  }
  return direction;
}

/** Minimizes a convex loss by L-BFGS from `start`, pausing after each step. `diagonal` is roughly the Hessian's. */
export function* minimize(
  objective: Objective,
  diagonal: Float64Array,
  mostSteps: number,
  start: Float64Array = new Float64Array(diagonal.length),
): Generator<void, Float64Array, void> {
  const evaluate = (point: Float64Array) => {
    const gradient = new Float64Array(point.length);
    return { point, gradient, loss: objective(point, gradient) };
  };
  let here = evaluate(start);
  const moves: Move[] = [];
  for (let step = 0; step < mostSteps; step++) {
    const { point, gradient, loss } = here;
    const direction = newtonDirection(gradient, moves, diagonal);
    const slope = dot(direction, gradient);
    for (let size = 1; here.point === point; size /= 4) {
      if (size < SMALLEST_STEP) return point;
      const there = evaluate(less(point, direction, size));
      if (there.loss <= loss - 1e-4 * size * slope) here = there;
    }
    if (loss - here.loss <= LEAST_GAIN * loss) break;
    const shift = less(here.point, point);
    const turn = less(here.gradient, gradient);
    const curvature = dot(shift, turn);
    if (curvature > 0 && moves.push({ shift, turn, curvature }) > MEMORY) moves.shift();
    yield;
  }
  return here.point;
}
