// Ridge and multinomial logistic regression, on standard scores and one-hot levels.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { minimize } from '../../base/stats/minimize.ts';
import type { LinearModel, Scale } from '../../contract/model-format.ts';
import { unsignedZero } from '../../contract/saved-checks.ts';
import { termOf } from '../../serve/predictors/classic.ts';
import { softmax } from '../../serve/predictors/ensemble.ts';
import type { Work } from '../work.ts';

const MOST_LEVELS = 30;
/** Past this the normal equations cost too much, and levels get no terms beyond a share of it. */
const MOST_TERMS = 1200;
const MOST_STEPS = 40;

/** A sparse matrix: every row has one entry for the intercept and one for each input, which may be 0. */
interface Design {
  stride: number;
  termCount: number;
  terms: Int32Array;
  values: Float64Array;
}

function designOf(points: readonly Float64Array[], scales: readonly Scale[], widths: readonly number[]): Design {
  const stride = widths.length + 1;
  const terms = new Int32Array(points.length * stride);
  const values = new Float64Array(terms.length);
  for (const [row, point] of points.entries()) {
    values[row * stride] = 1;
    for (let j = 0, first = 1; j < widths.length; first += widths[j++]) {
      const term = termOf(point[j], scales[j], widths[j]);
      if (term < 0) continue;
      terms[row * stride + j + 1] = first + term;
      values[row * stride + j + 1] = scales[j] ? point[j] : 1;
    }
  }
  return { stride, termCount: widths.reduce((sum, width) => sum + width, 1), terms, values };
}

function leastSquares({ stride, termCount, terms, values }: Design, answers: Float64Array, alpha: number): number[] {
  const products = Array.from({ length: termCount }, () => new Float64Array(termCount));
  const moments = new Float64Array(termCount);
  for (let row = 0; row < answers.length; row++) {
    const end = (row + 1) * stride;
    for (let a = row * stride; a < end; a++) {
      const line = products[terms[a]];
      moments[terms[a]] += values[a] * answers[row];
      for (let b = row * stride; b < end; b++) line[terms[b]] += values[a] * values[b];
    }
  }
  for (let term = 1; term < termCount; term++) products[term][term] += alpha;
  return new CholeskyDecomposition(new Matrix(products)).solve(Matrix.columnVector(moments)).to1DArray();
}

function logistic(design: Design, answers: Float64Array, classCount: number, alpha: number): Work<Float64Array> {
  const { stride, termCount, terms, values } = design;
  const squares = new Float64Array(termCount);
  for (let at = 0; at < terms.length; at++) squares[terms[at]] += values[at] ** 2;
  const diagonal = new Float64Array(termCount * classCount).map(
    (_, at) => squares[Math.floor(at / classCount)] / classCount + alpha,
  );
  const scores = new Float64Array(classCount);
  const objective = (weights: Float64Array, gradient: Float64Array): number => {
    let loss = 0;
    for (let at = classCount; at < weights.length; at++) {
      gradient[at] = alpha * weights[at];
      loss += (alpha * weights[at] ** 2) / 2;
    }
    for (let row = 0; row < answers.length; row++) {
      const end = (row + 1) * stride;
      scores.fill(0);
      for (let at = row * stride; at < end; at++) {
        const first = terms[at] * classCount;
        const value = values[at];
        if (value !== 0) for (let k = 0; k < classCount; k++) scores[k] += value * weights[first + k];
      }
      softmax(scores);
      loss -= Math.log(scores[answers[row]]);
      scores[answers[row]]--;
      for (let at = row * stride; at < end; at++) {
        const first = terms[at] * classCount;
        const value = values[at];
        if (value !== 0) for (let k = 0; k < classCount; k++) gradient[first + k] += value * scores[k];
      }
    }
    return loss;
  };
  return minimize(objective, diagonal, MOST_STEPS);
}

/** `alpha` is the penalty on the squared weights. With no classes, the answers are numbers. */
export function* fitLinear(
  points: readonly Float64Array[],
  scales: readonly Scale[],
  answers: Float64Array,
  classCount: number,
  alpha: number,
): Work<LinearModel> {
  const widest = Math.max(1, Math.min(MOST_LEVELS, Math.floor(MOST_TERMS / scales.length)));
  const levelCount = (j: number): number => points.reduce((most, point) => Math.max(most, point[j] || 0), 0);
  const widths = scales.map((scale, j) => (scale ? 1 : Math.min(widest, levelCount(j))));
  const design = designOf(points, scales, widths);
  if (classCount === 0) return { widths, weights: leastSquares(design, answers, alpha).map(unsignedZero) };
  // Log odds need few digits, and there is one for every term and class.
  const weights = yield* logistic(design, answers, classCount, alpha);
  return { widths, weights: Array.from(weights, (weight) => unsignedZero(Math.round(weight * 1e4) / 1e4)) };
}
