import { asText, defineKernel, is, mapLevels, setting } from '../../src/contract/for-kernels.ts';

export const upperCase = defineKernel({
  input: 'text',
  params: { activate: setting(is.boolean, true) },
  state: is.shape({ activate: is.boolean }),
  fit: (_column, { activate }) => ({ activate }),
  apply: (column, { activate }) => [activate ? mapLevels(column, (level) => level.toUpperCase()) : column],
  invert: ([column]) => asText(column),
  lossless: ({ activate }) => !activate,
});
