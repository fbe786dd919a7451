import {
  type ApplyContext,
  type Column,
  GAP,
  hasGaps,
  is,
  isIndex,
  levelColumn,
  mapLevels,
  type Naming,
  type Omission,
  omitLevels,
  oncePer,
  setting,
  type TextColumn,
} from '../../src/contract/for-kernels.ts';
import { layOutCodes, layoutNames, readCodes } from '../categoric/code-layout.ts';
import { entriesOf } from './entries.ts';
import { omitUnparsed } from './omissions.ts';
import { activationsIn, type Terms, termsAgree, termTypes, textActivating } from './terms.ts';

export const alwaysNumbered = setting(is.boolean, true);

export interface PatternState extends Terms {
  /** The combinations of terms that training holds. Any other takes the code after the last. */
  patterns: number[][];
}

export const patternTypes = { ...termTypes, patterns: is.listOf(is.numbers) };

export const patternsAgree = (state: PatternState): boolean =>
  termsAgree(state) && state.patterns.flat().every((term) => isIndex(term, state.terms.length));

/** Orders combinations as the rows of flags that they stand for, read as binary numbers. */
function comparePatterns(a: readonly number[], b: readonly number[]): number {
  const differs = a.findIndex((term, index) => term !== b[index]);
  return differs < 0 || differs === b.length ? a.length - b.length : b[differs] - a[differs];
}

export function fitPatterns(column: TextColumn, terms: Terms): PatternState {
  const found = entriesOf(column).map(activationsIn(terms));
  if (hasGaps(column)) found.push([]);
  const distinct = new Map(found.map((pattern) => [pattern.join(), pattern]));
  return { ...terms, patterns: [...distinct.values()].sort(comparePatterns) };
}

const codesOf = oncePer(({ patterns }: PatternState) => new Map(patterns.map((terms, code) => [terms.join(), code])));

const UNSEEN_PATTERN: Omission = {
  code: 'UNSEEN_COMBINATION',
  fault: 'a combination of terms that training lacked',
  outcome: 'All such share one code.',
};

/** The rest of a kernel that fits patterns, and returns their codes in binary. */
export const patternColumns = {
  state: is.shape(patternTypes, patternsAgree),

  names: ({ terms, patterns }: PatternState, { stem }: Naming): string[] =>
    terms.length > 0 ? layoutNames(stem, 'binary', patterns.length + 1) : [],

  apply(column: TextColumn, state: PatternState, context: ApplyContext): Column[] {
    const { codes, levels } = column;
    if (state.terms.length === 0) return [];
    const unseen = state.patterns.length;
    const activations = activationsIn(state);
    const codeOf = (pattern: readonly number[]): number => codesOf(state).get(pattern.join()) ?? unseen;
    const ofLevel = levels.map((text) => codeOf(activations(text)));
    omitUnparsed(column, state, context);
    omitLevels(column, context, UNSEEN_PATTERN, (_, code) => ofLevel[code] === unseen);
    const ofGap = codeOf([]);
    const ofRow = codes.map((code) => (code === GAP ? ofGap : ofLevel[code]));
    return layOutCodes(ofRow, 'binary', unseen + 1);
  },

  invert(columns: readonly Column[], state: PatternState): TextColumn {
    const { patterns } = state;
    const coded = levelColumn(readCodes(columns, 'binary', patterns.length), [...patterns.keys()]);
    return mapLevels(coded, (code) => textActivating(state)(patterns[code]));
  },
};
