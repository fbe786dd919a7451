import { is, isIndex, oncePer } from '../../src/contract/for-kernels.ts';
import { mayParse, type Restricted, restrictedTypes } from './entries.ts';
import { TermMatcher } from './term-matcher.ts';

/** Texts to look for in each entry, whether they were learned or given. */
export interface Terms extends Restricted {
  terms: string[];
  /** For each term, the output that it activates. Each has its own if this is absent. */
  outputOf?: number[];
  ignoresCase?: boolean;
  /** Whether an entry activates only the first of its terms. */
  firstOnly?: boolean;
  /** For each entry of `only`, its one term or -1, which saves searching. */
  termOfEntry?: number[];
}

export const termTypes = {
  ...restrictedTypes,
  terms: is.texts,
  outputOf: is.optional(is.numbers),
  ignoresCase: is.optional(is.boolean),
  firstOnly: is.optional(is.boolean),
  termOfEntry: is.optional(is.numbers),
};

/** Whether the lists of a saved state agree. */
export function termsAgree({ terms, outputOf, only, termOfEntry }: Terms): boolean {
  const outputCount = new Set(outputOf).size;
  return (
    (!outputOf || (outputOf.length === terms.length && outputOf.every((output) => isIndex(output, outputCount)))) &&
    (!termOfEntry ||
      (termOfEntry.length === only?.length && termOfEntry.every((term) => term === -1 || isIndex(term, terms.length))))
  );
}

/** The outputs that an entry activates, in rising order. */
export const activationsIn = oncePer((state: Terms): ((text: string) => number[]) => {
  const { terms, outputOf, ignoresCase, firstOnly, only, termOfEntry } = state;
  if (only && termOfEntry) {
    const known = new Map(only.map((entry, index) => [entry, termOfEntry[index]]));
    return (text) => [known.get(text) ?? -1].filter((term) => term >= 0);
  }
  const fold = (text: string): string => (ignoresCase ? text.toUpperCase() : text);
  const matcher = new TermMatcher(terms.map(fold));
  const isParsed = mayParse(state);
  return (text) => {
    const found = isParsed(text) ? matcher.find(fold(text)) : [];
    if (firstOnly) return found.slice(0, 1);
    return outputOf ? [...new Set(found.map((term) => outputOf[term]))] : found;
  };
});

/** How many of the entries hold each term. */
export function holderCounts(state: Terms, entries: readonly string[]): Int32Array {
  const activations = activationsIn(state);
  const counts = new Int32Array(state.terms.length);
  for (const entry of entries) for (const term of activations(entry)) counts[term]++;
  return counts;
}

/** For each output, the last term that activates it. */
export const outputTerms = oncePer(({ terms, outputOf }: Terms): string[] =>
  outputOf ? terms.filter((_, term) => outputOf[term] !== outputOf[term + 1]) : terms,
);

/** A character that no term holds, so that no term can form across it. */
function jointFor(terms: readonly string[]): string {
  const used = new Set(terms.join(''));
  let point = '|'.charCodeAt(0);
  while (used.has(String.fromCodePoint(point))) point++;
  return String.fromCodePoint(point);
}

/** Gives a text that activates these outputs, or `null` for none. */
export const textActivating = oncePer((state: Terms): ((outputs: readonly number[]) => string | null) => {
  const activations = activationsIn(state);
  const examples = new Map(state.only?.toReversed().map((entry) => [activations(entry).join(), entry]));
  const joint = jointFor(state.terms);
  return (outputs) => {
    if (outputs.length === 0) return null;
    const texts = outputs.map((output) => outputTerms(state)[output]);
    const outermost = texts.filter((text) => !texts.some((other) => other !== text && other.includes(text)));
    return examples.get(outputs.join()) ?? outermost.join(joint);
  };
});
