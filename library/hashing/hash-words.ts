import { defineKernel, GAP, is, LIMITS, numberColumn, type Omission, setting } from '../../src/contract/for-kernels.ts';
import { numberedNames } from '../categoric/code-layout.ts';
import {
  type Buckets,
  bucketOf,
  bucketParams,
  bucketTypes,
  fitBuckets,
  GAP_TEXT,
  scrub,
  textsInUse,
} from './buckets.ts';

interface Splitting extends Pick<Buckets, 'excludedCharacters'> {
  space: string;
  maxColumnCount: number | false;
}

interface WordHashing extends Buckets, Splitting {
  width: number;
}

/** The last word that `maxColumnCount` allows is all that remains of the text. */
function wordsOf(level: string, { excludedCharacters, space, maxColumnCount }: Splitting): string[] {
  const text = scrub(level, excludedCharacters);
  if (space === '') return [text];
  const words: string[] = [];
  for (let start = 0; start < text.length; ) {
    const found = words.length + 1 === maxColumnCount ? -1 : text.indexOf(space, start);
    const end = found === -1 ? text.length : found;
    if (end > start) words.push(text.slice(start, end));
    start = end + space.length;
  }
  return words;
}

const WORDS_CUT: Omission = {
  code: 'WORDS_CUT',
  fault: 'more words than its hash has columns',
  outcome: 'The words past those are left out.',
};

/** An entry is outsized if it has more words than this, and several times as many as nine entries in ten. */
const FEWEST_OUTSIZED_WORDS = 32;
const OUTSIZED_RATIO = 4;

function withoutOutsized(wordCounts: Int32Array): Int32Array {
  const usual = wordCounts.toSorted()[Math.floor(0.9 * (wordCounts.length - 1))];
  return wordCounts.filter((count) => count <= Math.max(FEWEST_OUTSIZED_WORDS, OUTSIZED_RATIO * usual));
}

/** One column for each word of the longest training entry, with 0 where an entry has run out of words. */
export const hashWords = defineKernel({
  input: 'text',
  params: {
    ...bucketParams,
    excludedCharacters: {
      ...bucketParams.excludedCharacters,
      fallback: [',', '.', '?', '!', '(', ')'] as readonly string[],
    },
    space: setting(is.text, ' '),
    maxColumnCount: setting(is.falseOr(is.integer(1)), false),
    cutOutsized: setting(is.boolean, false),
  },
  unassignedParams: { cutOutsized: true },
  state: is.shape({
    ...bucketTypes,
    space: is.text,
    maxColumnCount: is.falseOr(is.integer(1)),
    width: is.integer(1, LIMITS.transformWidth),
  }),
  fit(column, params): WordHashing {
    const distinct = new Set<string>();
    // Past this many words the cap decides, and counting further would only take memory.
    const enough = params.heuristicCap / params.heuristicMultiplier + 1;
    const wordCounts = Int32Array.from(textsInUse(column), (text) => {
      const words = wordsOf(text, params);
      if (distinct.size < enough) for (const word of words) distinct.add(word);
      return words.length;
    });
    const counted = params.cutOutsized ? withoutOutsized(wordCounts) : wordCounts;
    const width = counted.reduce((most, count) => Math.max(most, count), 1);
    return { ...fitBuckets(distinct.size, params), space: params.space, maxColumnCount: params.maxColumnCount, width };
  },
  names: ({ width }, { stem }) => (width === 1 ? [stem] : numberedNames(stem, width)),
  apply({ codes, levels }, hashing, context) {
    const { width, vocabSize } = hashing;
    // Each level's row of buckets is worked out when a row first needs it. The last is that of a gap.
    const table = new Int32Array((levels.length + 1) * width);
    const wordCounts = new Int32Array(levels.length + 1).fill(-1);
    const outputs: Float64Array[] = [];
    for (let position = 0; position < width; position++) outputs.push(new Float64Array(codes.length));
    for (let i = 0; i < codes.length; i++) {
      const code = codes[i] === GAP ? levels.length : codes[i];
      if (wordCounts[code] < 0) {
        const words = wordsOf(codes[i] === GAP ? GAP_TEXT : levels[code], hashing);
        for (let position = 0; position < Math.min(width, words.length); position++) {
          table[code * width + position] = 1 + bucketOf(words[position], hashing, vocabSize - 1);
        }
        wordCounts[code] = words.length;
      }
      if (wordCounts[code] > width) context.omit(WORDS_CUT, i);
      for (let position = 0; position < width; position++) outputs[position][i] = table[code * width + position];
    }
    return outputs.map(numberColumn);
  },
  codeCount: ({ vocabSize }) => vocabSize,
});
