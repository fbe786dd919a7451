import { addScaled } from '../../src/base/stats/vectors.ts';
import {
  asNumbers,
  type Column,
  defineKernel,
  is,
  numberColumn,
  setting,
  typesOf,
} from '../../src/contract/for-kernels.ts';
import { type Expr, type Lowering, weightedSum } from '../../src/contract/lowering.ts';
import { numberedNames } from '../categoric/code-layout.ts';

export const numberRows = is.listOf(is.numbers);

export const haveLength = (rows: readonly (readonly number[])[], length: number): boolean =>
  rows.every((row) => row.length === length);

/** A column less its mean. A gap counts as the mean. */
export function centered(column: Column, mean: number): Float64Array {
  const { values } = asNumbers(column);
  const deviations = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) deviations[i] = Number.isNaN(values[i]) ? 0 : values[i] - mean;
  return deviations;
}

const projectionParams = {
  means: setting(is.numbers, []),
  weights: setting(numberRows, []),
  loadings: setting(numberRows, []),
};

/** A given linear map of centred columns. src/fit/reduce/ solves for it, so that replay needs no linear algebra. */
export const projection = defineKernel({
  input: 'set',
  params: projectionParams,
  state: is.shape(
    typesOf(projectionParams),
    ({ means, weights, loadings }) =>
      loadings.length === weights.length && haveLength([...weights, ...loadings], means.length),
  ),
  fit: (_, params) => params,
  inputCount: ({ means }) => means.length,
  names: ({ weights }, { stem }) => numberedNames(stem, weights.length),
  apply(columns, { means, weights }) {
    let outputs: Float64Array[] | undefined;
    for (const [input, column] of columns.entries()) {
      const values = centered(column, means[input]);
      outputs ??= weights.map(() => new Float64Array(values.length));
      for (const [at, output] of outputs.entries()) addScaled(output, values, weights[at][input]);
    }
    return (outputs ?? []).map(numberColumn);
  },
  invert(columns, { means, loadings }) {
    const scores = columns.map((column) => asNumbers(column).values);
    return means.map((mean, input) => {
      const values = new Float64Array(scores[0].length).fill(mean);
      for (const [at, score] of scores.entries()) addScaled(values, score, loadings[at][input]);
      return numberColumn(values);
    });
  },
});

export const projectionLowering: Lowering<{ means: number[]; weights: number[][] }, readonly Expr[]> = {
  apply(inputs, { means, weights }) {
    const deviations = inputs.map((input, at) => input.minus(means[at]).orElse(0));
    return weights.map((row) => weightedSum(deviations, row));
  },
};
