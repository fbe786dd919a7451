// The two branches of a tree that encodes a number's size apart from its sign. Together they invert.
import {
  asNumbers,
  type Column,
  defineKernel,
  type Evidence,
  is,
  numberColumn,
} from '../../src/contract/for-kernels.ts';
import { absoluteValue } from './arithmetic.ts';

function joinSign(siblings: readonly Evidence[]): Column | undefined {
  const [sizes, signs] = [magnitudeBranch, signBranch].map(
    (branch: unknown) => siblings.find(({ kernel }) => kernel === branch)?.columns[0],
  );
  if (!sizes || !signs) return sizes ?? signs;
  const signed = asNumbers(signs).values;
  return numberColumn(asNumbers(sizes).values.map((size, row) => (signed[row] < 0 ? -size : size)));
}

export const magnitudeBranch = defineKernel({
  input: 'number',
  params: {},
  gaps: 'numeric',
  fillsGaps: 'afterApply',
  state: is.shape({}),
  fit: () => ({}),
  apply: absoluteValue.apply,
  invertJointly: joinSign,
});

/** Passes its input on, for later generations to reduce to a sign. */
export const signBranch = defineKernel({
  input: 'any',
  params: {},
  state: is.shape({}),
  fit: () => ({}),
  apply: (column) => [column],
  invertJointly: joinSign,
});
