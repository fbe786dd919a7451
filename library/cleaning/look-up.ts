import {
  asNumbers,
  asText,
  defineKernel,
  is,
  levelsToNumbers,
  mapLevels,
  setting,
} from '../../src/contract/for-kernels.ts';
import { countLevels, positionsOf } from '../categoric/vocabulary.ts';

const numbersByLevel = is.type<Readonly<Record<string, number>>>(
  'an object that gives each level a number',
  (value) => is.record.accepts(value) && !(value instanceof Map) && Object.values(value).every(Number.isFinite),
);

/** Gives each level the number that the user chose for it. */
export const lookUp = defineKernel({
  input: 'text',
  params: {
    mapping: setting(numbersByLevel, {}),
    otherwise: setting(is.number(), 0),
  },
  learnsLevels: true,
  state: is.shape(
    { levels: is.texts, numbers: is.numbers, otherwise: is.number() },
    ({ levels, numbers }) => levels.length === numbers.length,
  ),
  fit(column, { mapping, otherwise }, { warn }) {
    const unmapped = [...countLevels(column)].filter(([level]) => !Object.hasOwn(mapping, level));
    const count = unmapped.reduce((sum, [, rows]) => sum + rows, 0);
    if (count > 0) {
      warn({ code: 'UNMAPPED_LEVEL', count, message: `The mapping lacks the level of ${count} of the rows.` });
    }
    return { levels: Object.keys(mapping), numbers: Object.values(mapping), otherwise };
  },
  apply(column, state) {
    const positions = positionsOf(state);
    const { numbers, otherwise } = state;
    return [levelsToNumbers(column, (level) => numbers[positions.get(level) ?? -1] ?? otherwise, otherwise)];
  },
  invert([column], { levels, numbers, otherwise }) {
    const choices = [...numbers, otherwise];
    return mapLevels(asText(asNumbers(column)), (text) => {
      const misses = choices.map((number) => Math.abs(number - Number(text)));
      return levels[misses.reduce((best, miss, at) => (miss < misses[best] ? at : best), 0)] ?? null;
    });
  },
});
