import { defineKernel } from '../../src/contract/for-kernels.ts';

export const identity = defineKernel({
  input: 'any',
  params: {},
  fit: () => ({}),
  apply: (column) => [column],
  invert: ([column]) => column,
  lossless: true,
});
