import { compareText, defineKernel, is, levelCounts, levelText, mapLevels } from '../../src/kernel/index.ts';

const savable = is.either(is.number(), is.boolean);

/** Levels as they are. The engine saves a fill as text, so this gives the commonest level its type again. */
export const passLevels = defineKernel({
  input: 'any',
  params: {},
  fit(column) {
    if (column.kind !== 'levels') return { commonest: null };
    const counts = levelCounts(column);
    const most = counts.reduce((highest, count) => Math.max(highest, count), 0);
    const tied = column.levels.filter((_, code) => counts[code] === most);
    const [first] = tied.sort((a, b) => compareText(levelText(a), levelText(b)));
    return { commonest: savable.accepts(first) ? first : null };
  },
  apply(column, { commonest }) {
    if (commonest === null || column.kind !== 'levels') return [column];
    return [mapLevels(column, (level) => (level === String(commonest) ? commonest : level))];
  },
  invert: ([column]) => column,
  lossless: true,
});
