import { asNumbers, defineKernel, is, numberColumn, setting } from '../../src/contract/for-kernels.ts';

/** The value of an earlier row. The first rows, which have none, take the value of the very first. */
export const shiftRows = defineKernel({
  input: 'number',
  params: { periods: setting(is.integer(0), 1) },
  state: is.shape({ periods: is.integer(0) }),
  fit: (_column, { periods }) => ({ periods }),
  apply: ({ values }, { periods }) => [numberColumn(values.map((_, row) => values[Math.max(0, row - periods)]))],
  // The last rows were shifted out, and come back as gaps.
  invert([column], { periods }) {
    const { values } = asNumbers(column);
    return numberColumn(values.map((first, row) => values[row + periods] ?? (row === 0 ? first : Number.NaN)));
  },
  lookback: ({ periods }) => periods,
});
