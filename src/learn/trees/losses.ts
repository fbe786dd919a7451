// What a booster minimizes. Each loss keeps the current prediction for every row of its problem.
import type { Random } from '../../base/random.ts';
import { softmax } from '../../serve/predictors/ensemble.ts';
import { LEAST_PROBABILITY } from '../metrics.ts';
import type { Problem } from './problem.ts';
import { SCRATCH } from './scratch.ts';

const { packedByRow } = SCRATCH;

/** A row is packed as `weight * unit + gradient`, where its weight is its curvature times `weightScale`, made whole. */
export interface Packing {
  unit: number;
  weightScale: number;
  /** The sum of the squared gradients, over that of the weights. */
  noise: number;
}

/** `leafOf` gives each row's leaf. The other arrays have an entry for each leaf and each free output. */
export interface Loss {
  /** Writes the first `size` rows into `packedByRow`. */
  pack(rows: Int32Array, size: number, random: Random): Packing;
  /** Adds up the gradients and curvatures of the rows. */
  tally(rows: Int32Array, leafOf: Int32Array, gradients: Float64Array, curvatures: Float64Array): void;
  /** Moves every row's scores by its leaf's steps. */
  advance(leafOf: Int32Array, steps: Float64Array): void;
  /** The sum of the rows' squared errors or log losses. */
  total(rows: Int32Array): number;
}

/** A power of two above any sum of the gradients of a standardized target. */
const unitFor = (rowCount: number): number => 16 * 2 ** (32 - Math.clz32(rowCount));

function squaredLoss({ target, rowCount }: Problem, scores: Float64Array): Loss {
  const residuals = target.map((value, row) => value - scores[row]);
  const unit = unitFor(rowCount);
  return {
    pack(rows, size) {
      let squares = 0;
      for (let i = 0; i < size; i++) {
        const residual = residuals[rows[i]];
        packedByRow[rows[i]] = unit + residual;
        squares += residual * residual;
      }
      return { unit, weightScale: 1, noise: squares / size + 1e-12 };
    },
    tally(rows, leafOf, gradients, curvatures) {
      for (let i = 0; i < rows.length; i++) {
        const leaf = leafOf[rows[i]];
        gradients[leaf] += residuals[rows[i]];
        curvatures[leaf]++;
      }
    },
    advance(leafOf, steps) {
      for (let row = 0; row < residuals.length; row++) residuals[row] -= steps[leafOf[row]];
    },
    total(rows) {
      let sum = 0;
      for (let i = 0; i < rows.length; i++) sum += residuals[rows[i]] * residuals[rows[i]];
      return sum;
    },
  };
}

/** Packs a question with two answers: `isIn` says by class which is right, and `chances` by row how likely it is. */
function packChances(
  { target, rowCount }: Problem,
  isIn: Uint8Array,
  chances: Float64Array,
  rows: Int32Array,
  size: number,
  curvatureParts: number,
): Packing {
  const unit = unitFor(rowCount);
  let squares = 0;
  let weights = 0;
  for (let i = 0; i < size; i++) {
    const row = rows[i];
    const chance = chances[row];
    const gradient = isIn[target[row] | 0] - chance;
    const weight = 1 + ((chance * (1 - chance) * curvatureParts) | 0);
    packedByRow[row] = weight * unit + gradient;
    squares += gradient * gradient;
    weights += weight;
  }
  return { unit, weightScale: curvatureParts || 1, noise: squares / weights + 1e-15 };
}

const logLossOf = (probability: number): number => -Math.log(Math.max(probability, LEAST_PROBABILITY));

// The two losses of classes keep probabilities and not scores, so a tree costs an exponential for each leaf, not each row.

function logisticLoss(problem: Problem, scores: Float64Array, curvatureParts: number): Loss {
  const { target } = problem;
  const chances = target.map((_, row) => 1 / (1 + Math.exp(scores[2 * row] - scores[2 * row + 1])));
  const isSecond = Uint8Array.of(0, 1);
  return {
    pack: (rows, size) => packChances(problem, isSecond, chances, rows, size, curvatureParts),
    tally(rows, leafOf, gradients, curvatures) {
      for (let i = 0; i < rows.length; i++) {
        const row = rows[i];
        gradients[leafOf[row]] += target[row] - chances[row];
        curvatures[leafOf[row]] += chances[row] * (1 - chances[row]);
      }
    },
    advance(leafOf, steps) {
      const factors = steps.map(Math.exp);
      for (let row = 0; row < chances.length; row++) {
        const raised = chances[row] * factors[leafOf[row]];
        chances[row] = raised / (raised + (1 - chances[row]));
      }
    },
    total(rows) {
      let sum = 0;
      for (let i = 0; i < rows.length; i++) sum += logLossOf(Math.abs(1 - target[rows[i]] - chances[rows[i]]));
      return sum;
    },
  };
}

/** A tree is shaped to tell a random set of the classes from the others, and its leaves then serve every class. */
function softmaxLoss(problem: Problem, scores: Float64Array, curvatureParts: number): Loss {
  const { target, classCount: width, rowCount } = problem;
  const shares = scores.slice();
  for (let at = 0; at < shares.length; at += width) softmax(shares, at, at + width);
  const chances = new Float64Array(rowCount);
  const isIn = new Uint8Array(width);
  return {
    pack(rows, size, random) {
      do for (let k = 0; k < width; k++) isIn[k] = Number(random() < 0.5);
      while (isIn.every((bit) => bit === isIn[0]));
      for (let i = 0; i < size; i++) {
        let chance = 0;
        for (let k = 0, first = rows[i] * width; k < width; k++) chance += isIn[k] * shares[first + k];
        chances[rows[i]] = chance;
      }
      return packChances(problem, isIn, chances, rows, size, curvatureParts);
    },
    tally(rows, leafOf, gradients, curvatures) {
      for (let i = 0; i < rows.length; i++) {
        const row = rows[i];
        const first = leafOf[row] * width;
        gradients[first + (target[row] | 0)]++;
        for (let k = 0; k < width; k++) {
          const share = shares[row * width + k];
          gradients[first + k] -= share;
          curvatures[first + k] += share * (1 - share);
        }
      }
    },
    advance(leafOf, steps) {
      const factors = steps.map(Math.exp);
      for (let row = 0; row < rowCount; row++) {
        const apart = (leafOf[row] - row) * width;
        const end = (row + 1) * width;
        let total = 0;
        for (let at = row * width; at < end; at++) {
          shares[at] *= factors[at + apart];
          total += shares[at];
        }
        const scale = 1 / total;
        for (let at = row * width; at < end; at++) shares[at] *= scale;
      }
    },
    total(rows) {
      let sum = 0;
      for (let i = 0; i < rows.length; i++) sum += logLossOf(shares[rows[i] * width + target[rows[i]]]);
      return sum;
    },
  };
}

/**
 * The loss of a problem, from each row's scores at the start. In shaping a tree, a row of classes weighs 1 more than its
 * curvature in so many parts.
 */
export function lossFor(problem: Problem, scores: Float64Array, curvatureParts: number): Loss {
  if (problem.classCount === 0) return squaredLoss(problem, scores);
  return problem.classCount === 2
    ? logisticLoss(problem, scores, curvatureParts)
    : softmaxLoss(problem, scores, curvatureParts);
}
