// One code for each level, in each of the three layouts.
import {
  type Column,
  defineKernel,
  GAP,
  is,
  isIndex,
  levelColumn,
  type Naming,
  oncePer,
  setting,
  type TextColumn,
  type ValueType,
} from '../../src/contract/for-kernels.ts';
import { type Layout, layOutCodes, layoutNames, layoutWidth, readCodes } from './code-layout.ts';
import {
  fitVocabulary,
  levelsToCodes,
  orderParams,
  positionsOf,
  type Vocabulary,
  vocabularyParams,
} from './vocabulary.ts';

interface LevelCoding extends Vocabulary {
  layout: Layout;
  /** Whether gaps have a code to themselves: the last of a one-hot, and otherwise 0. */
  marksGaps: boolean;
  /** Hands out binary codes in order of how few bits they set. */
  fewestOnes?: boolean;
  /** Names one-hot columns for their levels, rather than by number. */
  namedByLevel?: boolean;
}

const flagIf = (isSaved: boolean): ValueType<boolean | undefined> =>
  isSaved ? is.boolean : is.optional(is.oneOf(false));

const codingState = (layout: Layout): ValueType<LevelCoding> =>
  is.shape(
    {
      levels: is.texts,
      merged: is.listOf(is.pair(is.text, is.number())),
      isComplete: is.boolean,
      layout: is.oneOf(layout),
      marksGaps: is.boolean,
      fewestOnes: flagIf(layout === 'binary'),
      namedByLevel: flagIf(layout === 'oneHot'),
    },
    ({ levels, merged }) => merged.every(([, position]) => isIndex(position, levels.length)),
  );

function onesIn(code: number): number {
  let ones = 0;
  for (let rest = code; rest !== 0; rest &= rest - 1) ones++;
  return ones;
}

const codeTables = oncePer(({ levels, layout, marksGaps, fewestOnes }: LevelCoding) => {
  const reserved = marksGaps ? 1 : 0;
  const needed = levels.length + reserved;
  const codeCount = fewestOnes ? 2 ** layoutWidth(layout, needed) : needed;
  const handedOut = Int32Array.from({ length: codeCount }, (_, code) => code);
  if (fewestOnes) handedOut.sort((a, b) => onesIn(a) - onesIn(b) || a - b);
  const codeAt = handedOut.subarray(layout === 'oneHot' ? 0 : reserved);
  const positionOf = new Int32Array(codeCount).fill(GAP);
  for (let position = 0; position < levels.length; position++) positionOf[codeAt[position]] = position;
  const gapCode = layout === 'oneHot' && marksGaps ? levels.length : GAP;
  return { codeCount, codeAt, positionOf, gapCode };
});

const levelEncoder = {
  learnsLevels: true,
  names: (coding: LevelCoding, { stem }: Naming): string[] =>
    coding.namedByLevel
      ? coding.levels.map((level) => `${stem}_${level}`)
      : layoutNames(stem, coding.layout, codeTables(coding).codeCount),
  apply(column: TextColumn, coding: LevelCoding): Column[] {
    const positions = positionsOf(coding);
    const { codeCount, codeAt, gapCode } = codeTables(coding);
    const codeFor = (level: string): number => {
      const position = positions.get(level);
      return position === undefined ? GAP : codeAt[position];
    };
    return layOutCodes(levelsToCodes(column, codeFor, gapCode), coding.layout, codeCount);
  },
  invert(columns: readonly Column[], coding: LevelCoding): TextColumn {
    const { codeCount, positionOf } = codeTables(coding);
    const codes = readCodes(columns, coding.layout, codeCount);
    for (let i = 0; i < codes.length; i++) if (codes[i] !== GAP) codes[i] = positionOf[codes[i]];
    return levelColumn(codes, coding.levels);
  },
  lossless: ({ isComplete }: LevelCoding): boolean => isComplete,
};

const reservesZero = setting(is.boolean, true);

export const ordinalLevels = defineKernel({
  input: 'text',
  params: { ...vocabularyParams, ...orderParams, nullActivation: reservesZero },
  state: codingState('ordinal'),
  fit: (column, params, context): LevelCoding => ({
    ...fitVocabulary(column, params, context),
    layout: 'ordinal',
    marksGaps: params.nullActivation,
  }),
  ...levelEncoder,
  codeCount: (coding) => Math.max(1, codeTables(coding).codeCount),
});

export const binaryLevels = defineKernel({
  input: 'text',
  params: {
    ...vocabularyParams,
    nullActivation: reservesZero,
    maxZero: setting(is.boolean, false),
  },
  state: codingState('binary'),
  fit: (column, params, context): LevelCoding => ({
    ...fitVocabulary(column, { ...params, frequencySort: params.maxZero, orderedOveride: false }, context),
    layout: 'binary',
    marksGaps: params.nullActivation,
    fewestOnes: params.maxZero,
  }),
  ...levelEncoder,
});

export const oneHotLevels = defineKernel({
  input: 'text',
  params: {
    ...vocabularyParams,
    ...orderParams,
    nullActivation: setting(is.boolean, false),
    suffixConvention: setting(is.oneOf('text', 'onht'), 'text'),
  },
  state: codingState('oneHot'),
  fit(column, params, context): LevelCoding {
    const namedByLevel = params.suffixConvention === 'text';
    if (namedByLevel && params.nullActivation) {
      context.warn({
        code: 'PARAMETER_WITHOUT_EFFECT',
        message: 'nullActivation adds no column where columns are named for levels. Set suffixConvention to "onht".',
      });
    }
    const marksGaps = params.nullActivation && !namedByLevel;
    return { ...fitVocabulary(column, params, context), layout: 'oneHot', marksGaps, namedByLevel };
  },
  ...levelEncoder,
});
