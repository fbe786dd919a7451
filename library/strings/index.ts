export { coordinates } from './coordinates.ts';
export { entryFlags, entryPatterns } from './entry-flags.ts';
export { longestOverlap } from './longest-overlap.ts';
export { numberInText } from './number-in-text.ts';
export { overlapFlags, overlapPatterns } from './overlap-flags.ts';
export { searchCode, searchFlags } from './search.ts';
export { wordsInText } from './words-in-text.ts';
