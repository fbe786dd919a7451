import { addScaled, dot } from '../../src/base/stats/vectors.ts';
import {
  asNumbers,
  type Column,
  defineKernel,
  is,
  numberColumn,
  oncePer,
  rowCountOf,
  setting,
  typesOf,
  type ValuesOf,
} from '../../src/contract/for-kernels.ts';
import { numberedNames } from '../categoric/code-layout.ts';
import { haveLength, numberRows } from './projection.ts';

const similarityParams = {
  kernel: setting(is.oneOf('rbf', 'poly', 'sigmoid', 'cosine'), 'rbf'),
  gamma: setting(is.positive, 1),
  degree: setting(is.integer(1), 3),
  coef0: setting(is.number(), 1),
};

export type Similarity = ValuesOf<typeof similarityParams>;

function likeness({ kernel, gamma, degree, coef0 }: Similarity, a: Float64Array, b: Float64Array): number {
  if (kernel === 'rbf') {
    let distance = 0;
    for (let i = 0; i < a.length; i++) distance += (a[i] - b[i]) * (a[i] - b[i]);
    return Math.exp(-gamma * distance);
  }
  const product = dot(a, b);
  if (kernel === 'poly') return (gamma * product + coef0) ** degree;
  if (kernel === 'sigmoid') return Math.tanh(gamma * product + coef0);
  return product === 0 ? 0 : product / Math.sqrt(dot(a, a) * dot(b, b));
}

const typedRows = oncePer((rows: readonly (readonly number[])[]) => rows.map((row) => Float64Array.from(row)));

interface Landmarks extends Similarity {
  means: readonly number[];
  landmarks: readonly (readonly number[])[];
}

/** Gives `visit` each row's likeness to every landmark, in an array that is used again. A gap counts as the mean. */
export function visitLikenesses(
  columns: readonly Column[],
  state: Landmarks,
  visit: (row: number, likenesses: Float64Array) => void,
): void {
  const { means } = state;
  const landmarks = typedRows(state.landmarks);
  const inputs = columns.map((column) => asNumbers(column).values);
  const point = new Float64Array(inputs.length);
  const likenesses = new Float64Array(landmarks.length);
  for (let row = 0; row < inputs[0].length; row++) {
    for (let at = 0; at < point.length; at++) point[at] = Number.isNaN(inputs[at][row]) ? means[at] : inputs[at][row];
    for (let at = 0; at < landmarks.length; at++) likenesses[at] = likeness(state, point, landmarks[at]);
    visit(row, likenesses);
  }
}

const kernelProjectionParams = {
  ...similarityParams,
  means: setting(is.numbers, []),
  landmarks: setting(numberRows, []),
  centers: setting(is.numbers, []),
  weights: setting(numberRows, []),
};

/** A given linear map of a row's likeness to some training rows, as kernel PCA finds it. */
export const kernelProjection = defineKernel({
  input: 'set',
  params: kernelProjectionParams,
  state: is.shape(
    typesOf(kernelProjectionParams),
    ({ means, landmarks, centers, weights }) =>
      haveLength(landmarks, means.length) && haveLength([centers, ...weights], landmarks.length),
  ),
  fit: (_, params) => params,
  inputCount: ({ means }) => means.length,
  names: ({ weights }, { stem }) => numberedNames(stem, weights.length),
  apply(columns, state) {
    const centers = Float64Array.from(state.centers);
    const weights = typedRows(state.weights);
    const outputs = weights.map(() => new Float64Array(rowCountOf(columns[0])));
    visitLikenesses(columns, state, (row, likenesses) => {
      addScaled(likenesses, centers, -1);
      for (let at = 0; at < weights.length; at++) outputs[at][row] = dot(likenesses, weights[at]);
    });
    return outputs.map(numberColumn);
  },
});
