import { defineKernel, hasGaps, is } from '../../src/contract/for-kernels.ts';
import { GAP_TEXT, parseEntries, restoreEntries } from './parsed-text.ts';

function longestWithoutDigits(text: string): string | null {
  let longest: string | null = null;
  let most = 0;
  for (const run of text.split(/\d+/)) {
    const size = run.length > most ? [...run].length : 0;
    if (size > most) [longest, most] = [run, size];
  }
  return longest;
}

/** The longest stretch of each entry that holds no digit. */
export const wordsInText = defineKernel({
  input: 'text',
  params: {},
  state: is.shape({ gapText: is.optional(is.text) }),
  fit: (column): { gapText?: string } => (hasGaps(column) ? { gapText: GAP_TEXT } : {}),
  apply: (column, { gapText }) => [parseEntries(column, longestWithoutDigits, gapText)],
  invert: ([column], { gapText }) => restoreEntries(column, (part) => part, gapText),
});
