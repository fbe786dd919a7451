import { defineKernel, is, setting, type ValuesOf } from '../../src/contract/for-kernels.ts';
import { commonestTerms, maxOverlaps } from './commonest-terms.ts';
import { entriesOf, restrictTo, testSameAsTrain } from './entries.ts';
import { type FlagState, flagColumns, intHeaders } from './flag-columns.ts';
import { alwaysNumbered, fitPatterns, patternColumns, patternsAgree, patternTypes } from './pattern-columns.ts';
import { holderCounts, type Terms, termsAgree, termTypes } from './terms.ts';

const SETTINGS = {
  minsplit: setting(is.integer(1), 1),
  concurrentActivations: setting(is.boolean, true),
  testSameAsTrain,
};

/** The entries that lie whole inside another, longest first. */
function innerEntries(entries: string[], params: ValuesOf<typeof SETTINGS>): Terms {
  const counts = holderCounts({ terms: entries }, entries);
  const terms = entries
    .filter((_, index) => counts[index] > 1)
    .map((text) => ({ text, size: [...text].length }))
    .filter(({ size }) => size >= params.minsplit)
    .sort((a, b) => b.size - a.size)
    .map(({ text }) => text);
  return { terms, firstOnly: !params.concurrentActivations, ...restrictTo(entries, params.testSameAsTrain) };
}

/** A flag for each entry that lies whole inside another. */
export const entryFlags = defineKernel({
  input: 'text',
  params: { ...SETTINGS, intHeaders, maxOverlaps },
  fit(column, params, context): FlagState {
    const entries = entriesOf(column);
    const found = innerEntries(entries, params);
    const terms = commonestTerms(found.terms, entries, params.maxOverlaps, context);
    return { ...found, terms, isNumbered: params.intHeaders };
  },
  ...flagColumns,
  state: is.shape({ ...termTypes, firstOnly: is.boolean, isNumbered: is.boolean }, termsAgree),
});

/** A binary code for each combination of those entries that training holds. */
export const entryPatterns = defineKernel({
  input: 'text',
  params: { ...SETTINGS, intHeaders: alwaysNumbered },
  fit: (column, params) => fitPatterns(column, innerEntries(entriesOf(column), params)),
  ...patternColumns,
  state: is.shape({ ...patternTypes, firstOnly: is.boolean }, patternsAgree),
});
