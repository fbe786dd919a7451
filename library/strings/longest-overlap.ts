import { compareText, defineKernel, hasGaps, is, setting } from '../../src/contract/for-kernels.ts';
import { entriesOf } from './entries.ts';
import { findOverlaps, longestOverlapOfEach, type OverlapRules } from './find-overlaps.ts';
import { omitUnparsed } from './omissions.ts';
import { OVERLAP_SETTINGS, overlapRules } from './overlap-settings.ts';
import { GAP_TEXT, parseEntries, restoreEntries } from './parsed-text.ts';
import { activationsIn, type Terms, termsAgree, termTypes, textActivating } from './terms.ts';

const NO_OVERLAP = '0';

/** Every overlap, since an unseen entry may hold any: longest first, and those of one length in alphabetical order. */
function allOverlaps(entries: string[], rules: OverlapRules): Terms {
  const terms = findOverlaps(entries, rules)
    .map((text) => ({ text, size: [...text].length }))
    .sort((a, b) => b.size - a.size || compareText(a.text, b.text))
    .map(({ text }) => text);
  return { terms, firstOnly: true };
}

/** Only the overlaps that the training entries become. */
function chosenOverlaps(entries: string[], rules: OverlapRules): Terms {
  const termOf = new Map<string, number>();
  const termOfEntry = longestOverlapOfEach(entries, rules).map((text) => {
    if (text === undefined) return -1;
    if (!termOf.has(text)) termOf.set(text, termOf.size);
    return termOf.get(text) as number;
  });
  return { terms: [...termOf.keys()], only: entries, termOfEntry };
}

/** Replaces each entry with the longest overlap that it contains. */
export const longestOverlap = defineKernel({
  input: 'text',
  params: {
    ...OVERLAP_SETTINGS,
    consolidateNonoverlaps: setting(is.boolean, false),
  },
  state: is.shape(
    { ...termTypes, consolidates: is.boolean, gapText: is.optional(is.text) },
    (state) => termsAgree(state) && Boolean(state.firstOnly || state.termOfEntry),
  ),
  fit(column, params) {
    const fitTerms = params.testSameAsTrain ? chosenOverlaps : allOverlaps;
    const consolidates = params.consolidateNonoverlaps;
    return {
      ...fitTerms(entriesOf(column), overlapRules(params, false)),
      consolidates,
      ...(consolidates || hasGaps(column) ? { gapText: consolidates ? NO_OVERLAP : GAP_TEXT } : {}),
    };
  },
  apply(column, state, context) {
    omitUnparsed(column, state, context);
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
