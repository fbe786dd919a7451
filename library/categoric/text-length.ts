import { defineKernel, is, levelsToNumbers } from '../../src/contract/for-kernels.ts';

/** Python Automunge measures a gap as the text "nan". */
const GAP_LENGTH = 3;

function countCodePoints(text: string): number {
  let count = 0;
  for (let i = 0; i < text.length; i += (text.codePointAt(i) as number) > 0xffff ? 2 : 1) count++;
  return count;
}

export const textLength = defineKernel({
  input: 'text',
  params: {},
  state: is.shape({}),
  fit: () => ({}),
  apply: (column) => [levelsToNumbers(column, countCodePoints, GAP_LENGTH)],
});
