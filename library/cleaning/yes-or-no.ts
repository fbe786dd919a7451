import {
  asNumbers,
  asText,
  compareText,
  defineKernel,
  is,
  levelsToNumbers,
  levelText,
  MungeError,
  mapLevels,
  mapNumbers,
  oncePer,
  setting,
  show,
} from '../../src/contract/for-kernels.ts';
import { countLevels } from '../categoric/vocabulary.ts';

/** The levels that give 1 and 0. A side with none takes every level that the other lacks. */
export interface Sides {
  positive: readonly string[];
  negative: readonly string[];
}

const POSITIVE_WORDS = ['yes', 'true', 'positive', '1', 'female'];
const NEGATIVE_WORDS = ['no', 'false', 'negative', '0', 'male', 'none'];

/** The sides given, or those that the levels' meanings suggest, or else the first level against the rest. */
export function fitSides(levels: readonly string[], given: Sides): Sides {
  const both = given.positive.find((level) => given.negative.includes(level));
  if (both !== undefined) {
    throw new MungeError('INVALID_PARAMETER', `${show(both)} is both positive and negative. Keep it on one side.`);
  }
  if (given.positive.length + given.negative.length > 0) return given;
  const sorted = levels.toSorted(compareText);
  const among = (words: string[]): string[] => sorted.filter((level) => words.includes(level.trim().toLowerCase()));
  const [positive, negative] = [among(POSITIVE_WORDS), among(NEGATIVE_WORDS)];
  if (positive.length + negative.length === sorted.length) return { positive, negative };
  return { positive: [], negative: sorted.slice(0, 1) };
}

const bitsOf = oncePer(
  ({ positive, negative }: Sides) =>
    new Map([...negative.map((level) => [level, 0] as const), ...positive.map((level) => [level, 1] as const)]),
);

/** 1 or 0, or `NaN` for a level on neither side. */
export function sideOf(level: string, sides: Sides): number {
  const open = sides.negative.length === 0 ? 0 : sides.positive.length === 0 ? 1 : Number.NaN;
  return bitsOf(sides).get(level) ?? open;
}

/** For 0 and for 1, a level that gives it: a named one, or else the first in training. */
export const examplesOf = (levels: readonly string[], sides: Sides): (string | null)[] =>
  [sides.negative, sides.positive].map(
    (named, bit) => named[0] ?? levels.toSorted(compareText).find((level) => sideOf(level, sides) === bit) ?? null,
  );

const level = is.either(is.text, is.number(), is.boolean);
const side = is.either(level, is.listOf(level));

/** One column that is 1 for the levels that mean yes. */
export const yesOrNo = defineKernel({
  input: 'text',
  params: {
    positive: setting(side, []),
    negative: setting(side, []),
  },
  learnsLevels: true,
  fillsGaps: 'afterApply',
  state: is.shape({
    positive: is.texts,
    negative: is.texts,
    examples: is.pair(is.nullOr(is.text), is.nullOr(is.text)),
  }),
  fit(column, { positive, negative }) {
    const levels = [...countLevels(column).keys()];
    const given = { positive: [positive].flat().map(levelText), negative: [negative].flat().map(levelText) };
    const sides = fitSides(levels, given);
    return { ...sides, examples: examplesOf(levels, sides) };
  },
  apply: (column, sides) => [levelsToNumbers(column, (text) => sideOf(text, sides))],
  invert([column], { examples }) {
    const bits = asText(mapNumbers(asNumbers(column), Math.round));
    return mapLevels(bits, (bit) => examples[Number(bit)] ?? null);
  },
});
