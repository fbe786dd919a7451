// Pass-throughs that change only the type. The engine converts a kernel's input and fills its gaps, which is all the work.
import {
  asNumbers,
  asText,
  type Column,
  defineKernel,
  is,
  setting,
  summarize,
} from '../../src/contract/for-kernels.ts';

const unchanged = { apply: (column: Column): Column[] => [column], lossless: true };

export const passNumbers = defineKernel({
  input: 'number',
  params: {},
  state: is.shape({}),
  fit: () => ({}),
  invert: ([column]) => asNumbers(column),
  ...unchanged,
});

export const passIntegers = defineKernel({
  input: 'number',
  params: {
    integertype: setting(is.oneOf('singlct', 'integer'), 'singlct'),
  },
  state: is.shape({ codeCount: is.nullOr(is.number()) }),
  fit({ values }, { integertype }) {
    const { min, max } = summarize(values);
    return { codeCount: integertype === 'singlct' && min >= 0 ? max + 1 : null };
  },
  invert: ([column]) => asNumbers(column),
  codeCount: ({ codeCount }) => codeCount ?? Number.POSITIVE_INFINITY,
  ...unchanged,
});

export const passText = defineKernel({
  input: 'text',
  gaps: 'justNaN',
  params: {},
  state: is.shape({}),
  fit: () => ({}),
  invert: ([column]) => asText(column),
  ...unchanged,
});
