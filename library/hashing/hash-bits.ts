import { defineKernel, is } from '../../src/contract/for-kernels.ts';
import { layOutCodes, layoutNames } from '../categoric/code-layout.ts';
import { levelsToCodes } from '../categoric/vocabulary.ts';
import { bucketOf, bucketParams, bucketTypes, fitBuckets, GAP_TEXT, scrub, textsInUse } from './buckets.ts';

/** Hashes each entry whole, and returns the bits of its bucket. */
export const hashBits = defineKernel({
  input: 'text',
  params: bucketParams,
  state: is.shape(bucketTypes),
  fit(column, params) {
    const distinct = new Set(textsInUse(column).map((text) => scrub(text, params.excludedCharacters)));
    return fitBuckets(distinct.size, params);
  },
  names: ({ vocabSize }, { stem }) => layoutNames(stem, 'binary', vocabSize),
  apply(column, buckets) {
    const { excludedCharacters, vocabSize } = buckets;
    const codeFor = (text: string): number => bucketOf(scrub(text, excludedCharacters), buckets, vocabSize);
    return layOutCodes(levelsToCodes(column, codeFor, codeFor(GAP_TEXT)), 'binary', vocabSize);
  },
});
