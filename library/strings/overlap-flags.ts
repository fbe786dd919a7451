import { defineKernel, is, setting } from '../../src/contract/for-kernels.ts';
import { commonestTerms, maxOverlaps } from './commonest-terms.ts';
import { entriesOf, restrictTo } from './entries.ts';
import { findOverlaps } from './find-overlaps.ts';
import { type FlagState, flagColumns, intHeaders } from './flag-columns.ts';
import { OVERLAP_SETTINGS, overlapRules } from './overlap-settings.ts';
import { alwaysNumbered, fitPatterns, patternColumns } from './pattern-columns.ts';

const concurrentActivations = (fallback: boolean) => setting(is.boolean, fallback);

/** A flag for each of the longest texts that entries share. */
export const overlapFlags = defineKernel({
  input: 'text',
  params: { ...OVERLAP_SETTINGS, concurrentActivations: concurrentActivations(false), intHeaders, maxOverlaps },
  fit(column, params, context): FlagState {
    const entries = entriesOf(column);
    const overlaps = findOverlaps(entries, overlapRules(params, params.concurrentActivations));
    return {
      terms: commonestTerms(overlaps, entries, params.maxOverlaps, context),
      isNumbered: params.intHeaders,
      ...restrictTo(entries, params.testSameAsTrain),
    };
  },
  ...flagColumns,
});

/** A binary code for each combination of overlaps that training holds. */
export const overlapPatterns = defineKernel({
  input: 'text',
  params: { ...OVERLAP_SETTINGS, concurrentActivations: concurrentActivations(true), intHeaders: alwaysNumbered },
  fit(column, params) {
    const entries = entriesOf(column);
    const terms = findOverlaps(entries, overlapRules(params, params.concurrentActivations));
    return fitPatterns(column, { terms, ...restrictTo(entries, params.testSameAsTrain) });
  },
  ...patternColumns,
});
