import { asNumbers, defineKernel } from '../../src/kernel/index.ts';

/** The engine has done the work by the time this runs: it reads the numbers, and fills the gaps. */
export const passNumbers = defineKernel({
  input: 'number',
  params: {},
  fit: () => ({}),
  apply: (column) => [column],
  invert: ([column]) => asNumbers(column),
  lossless: true,
});
