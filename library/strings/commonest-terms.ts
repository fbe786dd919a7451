import { type FitContext, is, LIMITS, setting } from '../../src/contract/for-kernels.ts';
import { holderCounts } from './terms.ts';

/** Overlaps grow with the number of entries, so a flag for each of them in every entry would grow with its square. */
const MOST_FLAGS = 10_000_000;
const FEWEST_COLUMNS = 100;

export const maxOverlaps = setting(is.falseOr(is.integer(1, LIMITS.transformWidth)), false);

/** As many terms as fit, in their order. Those that the most entries hold are kept, and of those the longest. */
export function commonestTerms(
  terms: string[],
  entries: readonly string[],
  most: number | false,
  { warn }: FitContext,
): string[] {
  const room =
    most || Math.min(LIMITS.transformWidth, Math.max(FEWEST_COLUMNS, Math.floor(MOST_FLAGS / entries.length)));
  if (terms.length <= room) return terms;
  warn({
    code: 'OVERLAPS_DROPPED',
    count: terms.length - room,
    message: `The entries have ${terms.length} overlaps, of which the ${room} commonest are kept. Set maxOverlaps or minsplit to change that.`,
  });
  const counts = holderCounts({ terms }, entries);
  const commonestFirst = terms.map((_, term) => term).sort((a, b) => counts[b] - counts[a]);
  const kept = new Set(commonestFirst.slice(0, room));
  return terms.filter((_, term) => kept.has(term));
}
