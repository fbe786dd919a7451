import {
  asNumbers,
  asText,
  columnFromCells,
  defineKernel,
  is,
  levelsToNumbers,
  setting,
  type ValuesOf,
} from '../../src/contract/for-kernels.ts';
import { entriesOf, restrictTo, testSameAsTrain } from './entries.ts';
import { type FlagState, flagColumns } from './flag-columns.ts';
import { activationsIn, holderCounts, outputTerms, type Terms, termsAgree, termTypes } from './terms.ts';

const term = is.type<string>('text that is not empty', (value) => typeof value === 'string' && value !== '');

const SETTINGS = {
  search: setting(is.listOf(is.either(term, is.listOf(term))), []),
  case: setting(is.boolean, true),
};

const groupsOf = ({ search }: ValuesOf<typeof SETTINGS>): string[][] => search.map((item) => [item].flat());

function termsOf(groups: readonly string[][], isCaseKept: boolean): Terms {
  const filled = groups.filter((group) => group.length > 0);
  return {
    terms: filled.flat(),
    outputOf: filled.flatMap((group, output) => group.map(() => output)),
    ignoresCase: !isCaseKept,
  };
}

const searchTypes = { ...termTypes, outputOf: is.numbers, ignoresCase: is.boolean };

/** A flag for each search term. */
export const searchFlags = defineKernel({
  input: 'text',
  params: {
    ...SETTINGS,
    onlyFound: setting(is.boolean, false),
    testSameAsTrain,
  },
  fit(column, params): FlagState {
    const entries = entriesOf(column);
    let groups = groupsOf(params);
    if (params.onlyFound) {
      if (!params.case) groups = groups.map((group) => group.map((text) => text.toUpperCase()));
      const terms = groups.flat();
      const counts = holderCounts({ terms, ignoresCase: !params.case }, entries);
      const found = new Set(terms.filter((_, index) => counts[index] > 0));
      groups = groups.map((group) => group.filter((text) => found.has(text)));
    }
    return { ...termsOf(groups, params.case), ...restrictTo(entries, params.testSameAsTrain) };
  },
  ...flagColumns,
  state: is.shape(searchTypes, termsAgree),
});

/** The place in the search list, from 1, of the last term that an entry holds; 0 if it holds none. */
export const searchCode = defineKernel({
  input: 'text',
  params: SETTINGS,
  state: is.shape(
    { ...searchTypes, codes: is.numbers },
    (state) => termsAgree(state) && state.codes.length === outputTerms(state).length,
  ),
  fit(_, params) {
    const groups = groupsOf(params).filter((group) => group.length > 0);
    // A group takes the place of its last term.
    let place = 0;
    const codes = groups.map((group) => {
      place += group.length;
      return place;
    });
    return { ...termsOf(groups, params.case), codes };
  },
  apply(column, state) {
    const activations = activationsIn(state);
    return [levelsToNumbers(column, (text) => state.codes[activations(text).at(-1) ?? -1] ?? 0, 0)];
  },
  invert([column], state) {
    const termOf = new Map(state.codes.map((code, output) => [code, outputTerms(state)[output]]));
    return asText(columnFromCells(Array.from(asNumbers(column).values, (code) => termOf.get(Math.round(code)))));
  },
  codeCount: ({ terms }) => terms.length + 1,
});
