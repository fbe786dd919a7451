import { defineKernel, GAP, is, levelColumn } from '../../src/contract/for-kernels.ts';
import { layOutCodes, readCodes } from '../categoric/code-layout.ts';
import { countLevels, levelsToCodes } from '../categoric/vocabulary.ts';
import { columnLevels, columnNames, columnOf, commonLevels, commonLevelTypes, poolingParams } from './common-levels.ts';

/** A column for each common level, and one for the rare and the unseen together. A gap is all zeros. */
export const pooledOneHot = defineKernel({
  input: 'text',
  params: poolingParams(3, 64),
  learnsLevels: true,
  state: is.shape(commonLevelTypes),
  fit: (column, params) => commonLevels(countLevels(column), params),
  names: (state, naming) => columnNames(state, naming),
  apply(column, state) {
    const codes = levelsToCodes(column, (level) => columnOf(level, state), GAP);
    return layOutCodes(codes, 'oneHot', columnLevels(state).length);
  },
  invert: (columns, state) => levelColumn(readCodes(columns, 'oneHot', columns.length), columnLevels(state)),
  lossless: ({ rare }) => rare === null,
});
