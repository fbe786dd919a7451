import {
  type Cell,
  compareText,
  defineKernel,
  is,
  levelCounts,
  levelText,
  mapLevels,
} from '../../src/contract/for-kernels.ts';

const FROM_TEXT: Partial<Record<string, (text: string) => Cell>> = {
  number: Number,
  bigint: BigInt,
  boolean: (text) => text === 'true',
};

/** Levels as they are. The engine saves a fill as text, so this gives the commonest level its type again. */
export const passLevels = defineKernel({
  input: 'any',
  params: {},
  state: is.shape({ commonest: is.text, type: is.oneOf('string', 'number', 'bigint', 'boolean', 'date', 'object') }),
  fit(column) {
    if (column.kind !== 'levels') return { commonest: '', type: column.kind };
    const counts = levelCounts(column);
    const most = counts.reduce((highest, count) => Math.max(highest, count), 0);
    const tied = column.levels.filter((_, code) => counts[code] === most);
    const [first = ''] = tied.sort((a, b) => compareText(levelText(a), levelText(b)));
    return { commonest: levelText(first), type: typeof first };
  },
  apply(column, { commonest, type }) {
    const typed = FROM_TEXT[type];
    if (!typed || column.kind !== 'levels') return [column];
    return [mapLevels(column, (level) => (level === commonest ? typed(commonest) : level))];
  },
  invert: ([column]) => column,
  lossless: true,
});
