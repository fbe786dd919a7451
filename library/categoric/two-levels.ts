import { defineKernel, is, levelColumn, levelsToNumbers, mapLevels, setting } from '../../src/contract/for-kernels.ts';
import { readCodes } from './code-layout.ts';
import { countLevels, sortByFrequency, strConvert, takenAsNumbers } from './vocabulary.ts';

interface TwoLevels {
  /** The levels of 0 and of 1, with `null` where training had too few. */
  levels: [zero: string | null, one: string | null];
  /** The code of a gap, and of any other level. */
  otherwise: number;
  isComplete: boolean;
}

const FLAG_VALUES = new Map([
  ['false', '0'],
  ['true', '1'],
]);

const flagValue = (level: string | null): string | null => FLAG_VALUES.get(level ?? '') ?? level;

/** One column that tells the two commonest levels apart. */
export const twoLevels = defineKernel({
  input: 'text',
  params: {
    strConvert: {
      ...strConvert,
      about: 'If not true, 0 and false are encoded as 0, and 1 and true as 1, whichever is commoner.',
    },
    invert: setting(is.boolean, false),
    infillconvention: setting(is.oneOf('onevalue', 'zerovalue'), 'onevalue'),
  },
  learnsLevels: true,
  state: is.shape({
    levels: is.pair(is.nullOr(is.text), is.nullOr(is.text)),
    otherwise: is.oneOf(0, 1),
    isComplete: is.boolean,
  }),
  fit(column, params, context): TwoLevels {
    const counts = countLevels(column);
    const found = [...counts.keys()];
    const areNumbers = takenAsNumbers(found.map(flagValue) as string[], params.strConvert, context);
    const [commoner = null, rarer = null] = sortByFrequency(found, counts, areNumbers);
    if (found.length > 2) {
      context.warn({
        code: 'LEVELS_MERGED',
        message: `A two-level encoding met ${found.length} levels, and treats all but the two commonest as gaps. Assign 1010 to keep them.`,
        count: found.length - 2,
      });
    }
    const keepsFlags = areNumbers && (flagValue(commoner) === '0' || flagValue(rarer) === '1');
    const commonerCode = keepsFlags === params.invert ? 1 : 0;
    // With one level, the free code is what tells it from everything else.
    const followsCommoner = params.infillconvention === 'onevalue' && rarer !== null;
    return {
      levels: commonerCode === 1 ? [rarer, commoner] : [commoner, rarer],
      otherwise: followsCommoner ? commonerCode : 1 - commonerCode,
      isComplete: found.length <= 2,
    };
  },
  apply: (column, { levels: [zero, one], otherwise }) => [
    levelsToNumbers(column, (level) => (level === one ? 1 : level === zero ? 0 : otherwise), otherwise),
  ],
  invert: (columns, { levels }) =>
    mapLevels(levelColumn(readCodes(columns, 'binary', 2), [0, 1]), (code) => levels[code]),
  lossless: ({ isComplete }) => isComplete,
});
