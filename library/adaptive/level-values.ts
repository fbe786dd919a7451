import {
  asNumbers,
  compareText,
  defineKernel,
  GAP,
  is,
  levelColumn,
  levelsToNumbers,
  MungeError,
  plural,
  setting,
  show,
} from '../../src/contract/for-kernels.ts';
import { countLevels, positionsOf } from '../categoric/vocabulary.ts';

/** Gives each level a stated number, or else its place in text order. Any other level, and a gap, gets one below them all. */
export const levelValues = defineKernel({
  input: 'text',
  params: {
    levels: setting(is.falseOr(is.listOf(is.text)), false),
    values: setting(is.falseOr(is.listOf(is.number())), false),
  },
  learnsLevels: true,
  state: is.shape(
    { levels: is.texts, values: is.numbers, forOthers: is.number(), isExact: is.boolean },
    ({ levels, values }) => levels.length === values.length,
  ),
  fit(column, params, { warn }) {
    const counts = countLevels(column);
    const levels = params.levels || [...counts.keys()].sort(compareText);
    const values = params.values || levels.map((_, position) => position);
    const listed = new Set(levels);
    if (listed.size !== levels.length || values.length !== levels.length) {
      const message = `The levels are ${show(levels)} and their numbers ${show(values)}. Give each level once, with one number.`;
      throw new MungeError('INVALID_PARAMETER', message);
    }
    const forOthers = Math.floor(values.reduce((least, value) => Math.min(least, value), 0)) - 1;
    const unlisted = [...counts].filter(([level]) => !listed.has(level));
    const count = unlisted.reduce((sum, [, rows]) => sum + rows, 0);
    if (count > 0) {
      const message = `No number is given for the level of ${plural(count, 'cell')}, such as ${show(unlisted[0][0])}. Each gets ${forOthers}.`;
      warn({ code: 'UNMAPPED_LEVEL', message, count });
    }
    return { levels: [...levels], values, forOthers, isExact: count === 0 && new Set(values).size === values.length };
  },
  apply(column, state) {
    const { values, forOthers } = state;
    const positions = positionsOf(state);
    return [levelsToNumbers(column, (level) => values[positions.get(level) ?? GAP] ?? forOthers, forOthers)];
  },
  invert([column], { levels, values }) {
    const codeOf = new Map(values.map((value, code) => [Math.fround(value), code] as const).reverse());
    const codeFor = (value: number): number => codeOf.get(Math.fround(value)) ?? codeOf.get(Math.round(value)) ?? GAP;
    return levelColumn(Int32Array.from(asNumbers(column).values, codeFor), levels);
  },
  lossless: ({ isExact }) => isExact,
});
