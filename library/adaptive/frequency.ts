import { asNumbers, defineKernel, GAP, levelColumn, levelsToNumbers } from '../../src/kernel/index.ts';
import { positionsOf, tallyLevels } from './common-levels.ts';

/** The share of the training rows that hold the level. It is 0 for a gap or an unseen level. */
export const levelFrequency = defineKernel({
  input: 'text',
  params: {},
  learnsLevels: true,
  fit(column) {
    const ranked = tallyLevels(column);
    return {
      levels: ranked.map(([level]) => level),
      counts: ranked.map(([, count]) => count),
      rowCount: Math.max(1, column.codes.length),
    };
  },
  apply(column, { levels, counts, rowCount }) {
    const positions = positionsOf(levels);
    return [levelsToNumbers(column, (level) => (counts[positions.get(level) ?? -1] ?? 0) / rowCount, 0)];
  },
  invert([column], { levels, counts, rowCount }) {
    // Of levels that are equally common, the first stands for them all.
    const codeOfCount = new Map(counts.map((count, code) => [count, code] as const).reverse());
    const codes = Int32Array.from(asNumbers(column).values, (share) => {
      return codeOfCount.get(Math.round(share * rowCount)) ?? GAP;
    });
    return levelColumn(codes, levels);
  },
  lossless: ({ counts }) => new Set(counts).size === counts.length,
});
