// Sparse PCA as dictionary learning (Mairal et al., 2009): minimises |X - U D|² / 2 + alpha |U|₁ over loadings U
// and atoms D of length at most 1. X is taken in the basis of its principal axes, so that no step reads the rows.
import { Matrix, solve } from 'ml-matrix';
import type { Random } from '../../base/random.ts';
import { addScaled, dot, gram, leadingSign, scaled, transposed, weightedSum } from '../../base/stats/vectors.ts';
import type { Task } from '../../base/task.ts';
import type { Axis } from './axes.ts';
import type { Component } from './linear-pca.ts';

export interface SparseSettings {
  alpha: number;
  ridgeAlpha: number;
  maxIter: number;
  tol: number;
}

const MOST_SWEEPS = 1000;
const SETTLED = 1e-8;
const UNUSED_ATOM = 1e-6;

/** Solves one input's lasso by coordinate descent, from the `code` that it had. */
function descend(code: Float64Array, overlaps: readonly Float64Array[], affinity: Float64Array, alpha: number): void {
  const slope = affinity.map((value, at) => value - dot(overlaps[at], code));
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let [moved, size] = [0, 0];
    for (let at = 0; at < code.length; at++) {
      const curvature = overlaps[at][at];
      const pull = slope[at] + curvature * code[at];
      const next = Math.abs(pull) > alpha ? (pull - Math.sign(pull) * alpha) / curvature : 0;
      addScaled(slope, overlaps[at], code[at] - next);
      moved = Math.max(moved, Math.abs(next - code[at]));
      size = Math.max(size, Math.abs(next));
      code[at] = next;
    }
    if (moved <= SETTLED * size) return;
  }
}

/** Moves each atom in turn to its best place, and returns the squared error that is left, less that of no atoms. */
function updateAtoms(atoms: Float64Array[], loadings: Float64Array[], inputs: Float64Array[], random: Random): number {
  const usage = gram(loadings);
  const targets = loadings.map((loading) => weightedSum(inputs, loading));
  for (const at of atoms.keys()) {
    if (usage[at][at] > UNUSED_ATOM) {
      const fitted = weightedSum(atoms, usage[at]);
      addScaled(atoms[at], targets[at], 1 / usage[at][at]);
      addScaled(atoms[at], fitted, -1 / usage[at][at]);
    } else {
      atoms[at] = inputs[Math.floor(random() * inputs.length)];
      loadings[at].fill(0);
    }
    atoms[at] = scaled(atoms[at], 1 / Math.max(1, Math.sqrt(dot(atoms[at], atoms[at]))));
  }
  const overlaps = gram(atoms);
  return atoms.reduce((sum, atom, at) => sum + dot(usage[at], overlaps[at]) - 2 * dot(atom, targets[at]), 0);
}

/** Scores are a ridge regression on the loadings, which are not orthogonal. */
function withWeights(loadings: readonly Float64Array[], ridgeAlpha: number): Component[] {
  if (loadings.length === 0) return [];
  const system = new Matrix(gram(loadings)).add(Matrix.eye(loadings.length).mul(ridgeAlpha));
  const weights = solve(system, new Matrix([...loadings]), true);
  return loadings.map((each, at) => ({ weights: Float64Array.from(weights.getRow(at)), loadings: each }));
}

/** At most `count` components: those that `alpha` leaves with no loading are left out. */
export function* sparseComponents(
  axes: readonly Axis[],
  count: number,
  { alpha, ridgeAlpha, maxIter, tol }: SparseSettings,
  random: Random,
): Task<Component[]> {
  if (axes.length === 0) return [];
  const inputs = transposed(axes.map(({ direction, spread }) => scaled(direction, Math.sqrt(spread))));
  const total = axes.reduce((sum, { spread }) => sum + spread, 0);
  const atoms = axes
    .slice(0, count)
    .map(({ spread }, at) => new Float64Array(axes.length).fill(Math.sqrt(spread), at, at + 1));
  const codes = inputs.map(() => new Float64Array(atoms.length));
  let loadings: Float64Array[] = [];
  let lastCost = Number.POSITIVE_INFINITY;
  for (let done = 0; done < maxIter; done++) {
    yield { stage: 'reduce', done, total: maxIter };
    const overlaps = gram(atoms);
    for (const [at, input] of inputs.entries()) {
      descend(
        codes[at],
        overlaps,
        Float64Array.from(atoms, (atom) => dot(atom, input)),
        alpha,
      );
    }
    loadings = transposed(codes);
    const error = total + updateAtoms(atoms, loadings, inputs, random);
    const cost =
      error / 2 + alpha * loadings.reduce((sum, each) => each.reduce((more, u) => more + Math.abs(u), sum), 0);
    if (lastCost - cost < tol * cost) break;
    lastCost = cost;
  }
  const directions = loadings
    .filter((each) => each.some((loading) => loading !== 0))
    .map((each) => scaled(each, leadingSign(each) / Math.sqrt(dot(each, each))));
  return withWeights(directions, ridgeAlpha);
}
