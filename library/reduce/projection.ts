import { addScaled } from '../../src/base/stats/vectors.ts';
import { asNumbers, type Column, defineKernel, is, numberColumn, setting } from '../../src/contract/for-kernels.ts';
import { numberedNames } from '../categoric/code-layout.ts';

export const numberList = is.listOf(is.number());
export const numberRows = is.listOf(numberList);

/** A column less its mean. A gap counts as the mean. */
export function centered(column: Column, mean: number): Float64Array {
  const { values } = asNumbers(column);
  const deviations = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) deviations[i] = Number.isNaN(values[i]) ? 0 : values[i] - mean;
  return deviations;
}

/** A given linear map of centred columns. src/fit/reduce/ solves for it, so that replay needs no linear algebra. */
export const projection = defineKernel({
  input: 'set',
  params: {
    means: setting(numberList, [], 'The centre of each input.'),
    weights: setting(numberRows, [], 'For each output, the weight of each input.'),
    loadings: setting(numberRows, [], 'For each output, what one unit of it adds to each input.'),
  },
  fit: (_, params) => params,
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
