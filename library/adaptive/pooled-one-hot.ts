import { asNumbers, defineKernel, GAP, levelColumn, numberColumn } from '../../src/kernel/index.ts';
import { columnLevels, columnOf, commonLevels, poolingParams, tallyLevels } from './common-levels.ts';

/** A column for each common level, and one for the rare and the unseen together. A gap is all zeros. */
export const pooledOneHot = defineKernel({
  input: 'text',
  params: poolingParams(3, 64),
  learnsLevels: true,
  fit: (column, params) => commonLevels(tallyLevels(column), params),
  names: (state, { stem }) => columnLevels(state).map((level) => `${stem}_${level}`),
  apply({ codes, levels }, state) {
    const outputs = columnLevels(state).map(() => new Float64Array(codes.length));
    const hot = Int32Array.from(levels, (level) => columnOf(level, state));
    for (let row = 0; row < codes.length; row++) {
      if (codes[row] !== GAP && hot[codes[row]] >= 0) outputs[hot[codes[row]]][row] = 1;
    }
    return outputs.map(numberColumn);
  },
  invert(columns, state) {
    const scores = columns.map((column) => asNumbers(column).values);
    const best = new Float64Array(scores[0].length);
    const codes = new Int32Array(best.length).fill(GAP);
    for (const [code, values] of scores.entries()) {
      for (let row = 0; row < values.length; row++) {
        if (!(values[row] > best[row])) continue;
        best[row] = values[row];
        codes[row] = code;
      }
    }
    return levelColumn(codes, columnLevels(state));
  },
  lossless: ({ rare }) => rare === null,
});
