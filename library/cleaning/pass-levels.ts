import { defineKernel, levelText, mapLevels } from '../../src/kernel/index.ts';

/** Levels as they are. The engine saves a fill as text, so this gives a filled truth value its type again. */
export const passLevels = defineKernel({
  input: 'any',
  params: {},
  fit: (column) => ({
    holdsBooleans: column.kind === 'levels' && column.levels.every((level) => typeof level === 'boolean'),
  }),
  apply(column, { holdsBooleans }) {
    if (!holdsBooleans || column.kind !== 'levels') return [column];
    return [mapLevels(column, (level) => [true, false].find((truth) => String(truth) === levelText(level)) ?? level)];
  },
  invert: ([column]) => column,
  lossless: true,
});
