import { defineKernel, is, levelsToNumbers } from '../../src/contract/for-kernels.ts';
import { countLevels, positionsOf } from './vocabulary.ts';

/** The share of training rows that held the level. An unseen level counts as a gap. */
export const levelShare = defineKernel({
  input: 'text',
  params: {},
  learnsLevels: true,
  state: is.shape(
    { levels: is.texts, counts: is.numbers, gapCount: is.number(), rowCount: is.positive },
    ({ levels, counts }) => levels.length === counts.length,
  ),
  fit(column) {
    const byLevel = countLevels(column);
    const counts = [...byLevel.values()];
    const rowCount = column.codes.length;
    const gapCount = counts.reduce((left, count) => left - count, rowCount);
    return { levels: [...byLevel.keys()], counts, gapCount, rowCount: Math.max(1, rowCount) };
  },
  apply(column, state) {
    const { counts, gapCount, rowCount } = state;
    const positions = positionsOf(state);
    const shareOf = (level: string): number => {
      const position = positions.get(level);
      return (position === undefined ? gapCount : counts[position]) / rowCount;
    };
    return [levelsToNumbers(column, shareOf, gapCount / rowCount)];
  },
});
