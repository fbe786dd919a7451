import { defineKernel, is } from '../../src/contract/for-kernels.ts';

export const identity = defineKernel({
  input: 'any',
  params: {},
  state: is.shape({}),
  fit: () => ({}),
  apply: (column) => [column],
  invert: ([column]) => column,
  lossless: true,
});
