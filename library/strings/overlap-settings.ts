import { is, setting, type ValuesOf } from '../../src/contract/for-kernels.ts';
import { testSameAsTrain } from './entries.ts';
import type { OverlapRules } from './find-overlaps.ts';

/** The parameters of every kernel that looks for text shared between entries. */
export const OVERLAP_SETTINGS = {
  minsplit: setting(is.integer(1), 5),
  spaceAndPunctuation: setting(is.boolean, true),
  excludedCharacters: setting(is.listOf(is.text), [' ', ',', '.', '?', '!', '(', ')']),
  testSameAsTrain,
};

export const overlapRules = (params: ValuesOf<typeof OVERLAP_SETTINGS>, keepsNested: boolean): OverlapRules => ({
  shortest: params.minsplit,
  excluded: params.spaceAndPunctuation ? [] : params.excludedCharacters,
  keepsNested,
});
