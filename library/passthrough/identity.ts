import { defineKernel } from '../../src/kernel/index.ts';

export const identity = defineKernel({
  input: 'any',
  params: {},
  fit: () => ({}),
  apply: (column) => [column],
  invert: ([column]) => column,
  lossless: true,
});
