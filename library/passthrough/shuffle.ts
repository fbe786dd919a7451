import { defineKernel, is, permutation, rowCountOf, takeRows } from '../../src/contract/for-kernels.ts';

/** Keeps a column's values and breaks their tie to the rows, so that a model can learn nothing from it. */
export const shuffle = defineKernel({
  input: 'any',
  params: {},
  state: is.shape({}),
  fit: () => ({}),
  apply: (column, _state, { random }) => [takeRows(column, permutation(rowCountOf(column), random))],
  needsRows: () => true,
});
