// Splitting and trimming text by users' regular expressions, which are kept as text so that they can be saved.
import { MungeError, messageOf, show } from '../../base/errors.ts';
import { oncePer } from '../../base/json.ts';
import { is } from '../../base/settings.ts';
import { listOf } from '../../data/table/column-refs.ts';

export type Patterns = string | RegExp | readonly (string | RegExp)[];

const pattern = is.type<string | RegExp>(
  'a regular expression, as text or as a RegExp without flags',
  (value) => typeof value === 'string' || (value instanceof RegExp && /^g?$/.test(value.flags)),
);

export const somePatterns = is.either(pattern, is.listOf(pattern));

function checked(source: string): string {
  let fault = 'it matches empty text';
  try {
    if (!new RegExp(source).test('')) return source;
  } catch (error) {
    fault = messageOf(error);
  }
  throw new MungeError(
    'INVALID_PARAMETER',
    `${show(source)} cannot serve as a regular expression: ${fault}. Put a backslash before a mark such as | or (.`,
  );
}

export const sourcesOf = (patterns: Patterns): string[] =>
  listOf(patterns).map((each) => checked(typeof each === 'string' ? each : each.source));

const compiled = oncePer((sources: readonly string[]) => sources.map((source) => new RegExp(source, 'g')));

type Span = [start: number, end: number];

/** Where any pattern matches, in order. Matches that overlap are one, so that ", and " is a single delimiter. */
export function spansIn(text: string, sources: readonly string[]): Span[] {
  const matches = compiled(sources).flatMap((each) => [...text.matchAll(each)]);
  const spans: Span[] = [];
  for (const { index, 0: found } of matches.sort((a, b) => a.index - b.index)) {
    const last = spans.at(-1);
    if (last && index < last[1]) last[1] = Math.max(last[1], index + found.length);
    else spans.push([index, index + found.length]);
  }
  return spans;
}

export function splitText(text: string, delimiters: readonly string[]): string[] {
  const spans = spansIn(text, delimiters);
  return [[0, 0], ...spans].map(([, start], at) => text.slice(start, spans[at]?.[0]));
}

export function stripText(text: string, patterns: readonly string[]): string {
  const spans = spansIn(text, patterns);
  const start = spans.reduce((reached, [from, to]) => (from === reached ? to : reached), 0);
  const end = spans.reduceRight((reached, [from, to]) => (to === reached ? from : reached), text.length);
  return text.slice(start, end);
}

/** A text that the delimiters match, with which an inverse joins the parts. */
export function joinerOf(texts: readonly (string | null)[], delimiters: readonly string[]): string | null {
  for (const text of texts) {
    const [span] = spansIn(text ?? '', delimiters);
    if (span) return text?.slice(...span) ?? null;
  }
  return null;
}
