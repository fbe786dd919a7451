import { compareText, defineKernel, hasGaps, is, setting } from '../../src/kernel/index.ts';
import { entriesOf, restrictTo } from './entries.ts';
import { OVERLAP_SETTINGS, overlapsIn } from './overlap-settings.ts';
import { GAP_TEXT, parseEntries, restoreEntries } from './parsed-text.ts';
import { activationsIn, textActivating } from './terms.ts';

const NO_OVERLAP = '0';

/** Longest first, and those of one length in alphabetical order. */
const inOrderOfPreference = (overlaps: readonly string[]): string[] =>
  overlaps
    .map((text) => ({ text, size: [...text].length }))
    .sort((a, b) => b.size - a.size || compareText(a.text, b.text))
    .map(({ text }) => text);

/** Replaces each entry with the longest overlap that it contains. */
export const longestOverlap = defineKernel({
  input: 'text',
  params: {
    ...OVERLAP_SETTINGS,
    consolidateNonoverlaps: setting(
      is.boolean,
      false,
      'Replaces an entry with no overlap by 0, rather than keeping it.',
    ),
  },
  fit(column, params) {
    const entries = entriesOf(column);
    const consolidates = params.consolidateNonoverlaps;
    return {
      terms: inOrderOfPreference(overlapsIn(entries, params, false)),
      firstOnly: true,
      consolidates,
      ...(consolidates || hasGaps(column) ? { gapText: consolidates ? NO_OVERLAP : GAP_TEXT } : {}),
      ...restrictTo(entries, params.testSameAsTrain),
    };
  },
  apply(column, state) {
    const activations = activationsIn(state);
    const longestIn = (text: string): string =>
      state.terms[activations(text)[0]] ?? (state.consolidates ? NO_OVERLAP : text);
    return [parseEntries(column, longestIn, state.gapText)];
  },
  invert([column], state) {
    const termOf = new Map(state.terms.map((text, term) => [text, term]));
    const restore = (part: string): string | null => {
      const term = termOf.get(part);
      return term === undefined ? part : textActivating(state)([term]);
    };
    return restoreEntries(column, restore, state.gapText);
  },
});
