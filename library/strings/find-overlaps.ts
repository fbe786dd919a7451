import { compareText } from '../../src/contract/for-kernels.ts';
import { type Compact, commonPrefixes, compactArray, suffixArray } from './suffix-array.ts';

export interface OverlapRules {
  /** In characters. */
  shortest: number;
  /** No overlap may contain one of these. */
  excluded: readonly string[];
  /** Whether to keep an overlap that lies inside a longer one, if some entry has it without any longer one. */
  keepsNested: boolean;
}

const NONE = -1;
const SEPARATOR = 1;
const FIRST_CHARACTER = 2;

/** Entries laid end to end, one symbol for each character. */
interface Corpus {
  symbols: Compact;
  alphabet: number;
  /** For each position, the index of its entry. */
  owners: Int32Array;
  /** For each position, its index within the entry's string. */
  offsets: Int32Array;
}

function layOut(entries: readonly string[]): Corpus {
  const room = entries.reduce((total, { length }) => total + length + 1, 1);
  const [symbols, owners, offsets] = [new Int32Array(room), new Int32Array(room), new Int32Array(room)];
  const symbolOf = new Map<number, number>();
  let at = 0;
  entries.forEach((entry, owner) => {
    for (let offset = 0; offset <= entry.length; offset++, at++) {
      owners[at] = owner;
      offsets[at] = offset;
      const point = entry.codePointAt(offset);
      if (point === undefined) symbols[at] = SEPARATOR;
      else {
        if (!symbolOf.has(point)) symbolOf.set(point, FIRST_CHARACTER + symbolOf.size);
        symbols[at] = symbolOf.get(point) as number;
        if (point > 0xffff) offset++;
      }
    }
  });
  owners[at] = entries.length;
  const alphabet = FIRST_CHARACTER + symbolOf.size;
  const compact = compactArray(at + 1, alphabet);
  compact.set(symbols.subarray(0, at + 1));
  return { symbols: compact, alphabet, owners, offsets };
}

/** Suffixes in an order, each with the length that it shares with the one before. */
interface Suffixes {
  starts: Int32Array;
  shared: Int32Array;
}

/** For each position, the longest text from there on that another entry also holds. */
function reachOfPositions({ starts, shared }: Suffixes, owners: Int32Array, longest: number): Compact {
  const { length } = starts;
  const ownerByRank = new Int32Array(length);
  for (let rank = 0; rank < length; rank++) ownerByRank[rank] = owners[starts[rank]];
  const withEarlier = compactArray(length, longest + 1);
  for (let rank = 1; rank < length; rank++) {
    const isOwn = ownerByRank[rank] === ownerByRank[rank - 1];
    withEarlier[rank] = isOwn ? Math.min(withEarlier[rank - 1], shared[rank]) : shared[rank];
  }
  const reach = compactArray(length, longest + 1);
  for (let rank = length - 1, withLater = 0; rank > 0; rank--) {
    reach[starts[rank]] = Math.max(withEarlier[rank], withLater);
    withLater = ownerByRank[rank] === ownerByRank[rank - 1] ? Math.min(withLater, shared[rank]) : shared[rank];
  }
  return reach;
}

function stopAtExcluded(reach: Compact, corpus: Corpus, entries: readonly string[], excluded: readonly string[]) {
  const { symbols, owners, offsets } = corpus;
  for (const text of excluded) {
    const size = [...text].length;
    for (let at = reach.length - 2, allowed = Infinity; at >= 0 && size > 0; at--) {
      if (symbols[at] === SEPARATOR) allowed = Infinity;
      else allowed = entries[owners[at]].startsWith(text, offsets[at]) ? size - 1 : allowed + 1;
      if (allowed < reach[at]) reach[at] = allowed;
    }
  }
}

/** The same suffixes, sorted within each entry rather than across all. */
function sortWithinEntries({ starts, shared }: Suffixes, owners: Int32Array, entryCount: number): Suffixes {
  const { length } = starts;
  const within = { starts: new Int32Array(length), shared: new Int32Array(length) };
  const nextSlot = new Int32Array(entryCount + 1);
  for (let at = length - 1; at >= 0; at--) nextSlot[owners[at]] = at;
  const lastRank = new Int32Array(entryCount + 1).fill(-1);
  // The ranks whose `shared` is less than that of every later rank so far. The least of any span is among them.
  const minima = new Int32Array(length);
  for (let rank = 0, top = -1; rank < length; rank++) {
    while (top >= 0 && shared[minima[top]] >= shared[rank]) top--;
    minima[++top] = rank;
    const owner = owners[starts[rank]];
    let low = 0;
    for (let high = top; low < high; ) {
      const middle = (low + high) >> 1;
      if (minima[middle] > lastRank[owner]) high = middle;
      else low = middle + 1;
    }
    within.starts[nextSlot[owner]] = starts[rank];
    within.shared[nextSlot[owner]++] = shared[minima[low]];
    lastRank[owner] = rank;
  }
  return within;
}

/**
 * Finds the shared texts of which no occurrence extends, either way, to a longer shared text. Each position where
 * one occurs is given the first position where it does.
 */
function maximalOccurrences({ starts, shared }: Suffixes, reach: Compact, rules: OverlapRules): Int32Array {
  const { shortest, keepsNested } = rules;
  const firstOccurrence = new Int32Array(starts.length).fill(NONE);
  for (let rank = 0; rank < starts.length; ) {
    // Across entries, an overlap's first suffix shares it with the next. That is cheaper to learn than its reach.
    if (!keepsNested && !(shared[rank + 1] >= shortest && shared[rank + 1] > shared[rank])) {
      rank++;
      continue;
    }
    let first = starts[rank];
    const size = reach[first];
    if (size < shortest || shared[rank] >= size) {
      rank++;
      continue;
    }
    // The occurrences of a text are neighbours in the order.
    const from = rank;
    let isMaximal = true;
    do {
      const at = starts[rank];
      if (reach[at] > size) break;
      if (at > 0 && reach[at - 1] > size) isMaximal = false;
      if (at < first) first = at;
    } while (++rank < starts.length && shared[rank] >= size);
    if (!isMaximal || (rank < starts.length && shared[rank] >= size)) continue;
    for (let member = from; member < rank; member++) firstOccurrence[starts[member]] = first;
  }
  return firstOccurrence;
}

/** The work grows with the entries' total length, and not with the number of pairs. */
function locateOverlaps(entries: readonly string[], rules: OverlapRules) {
  const corpus = layOut(entries);
  const { symbols, alphabet, owners, offsets } = corpus;
  const starts = suffixArray(symbols, alphabet);
  const suffixes = { starts, shared: commonPrefixes(symbols, starts, FIRST_CHARACTER) };
  const longest = entries.reduce((most, { length }) => Math.max(most, length), 0);
  const reach = reachOfPositions(suffixes, owners, longest);
  stopAtExcluded(reach, corpus, entries, rules.excluded);
  const searched = rules.keepsNested ? sortWithinEntries(suffixes, owners, entries.length) : suffixes;
  return {
    owners,
    reach,
    firstOccurrence: maximalOccurrences(searched, reach, rules),
    textAt: (at: number): string => entries[owners[at]].slice(offsets[at], offsets[at + reach[at]]),
  };
}

/** The longest texts that two or more of these distinct entries share: longest first, then in order of appearance. */
export function findOverlaps(entries: readonly string[], rules: OverlapRules): string[] {
  if (entries.length < 2) return [];
  const { reach, firstOccurrence, textAt } = locateOverlaps(entries, rules);
  const bySize = new Map<number, Set<string>>();
  for (let at = 0; at < reach.length; at++) {
    if (firstOccurrence[at] !== at) continue;
    if (!bySize.has(reach[at])) bySize.set(reach[at], new Set());
    bySize.get(reach[at])?.add(textAt(at));
  }
  return [...bySize].sort((a, b) => b[0] - a[0]).flatMap(([, texts]) => [...texts]);
}

/** For each entry, the longest of those overlaps that it contains; of equals, the first in the alphabet. */
export function longestOverlapOfEach(entries: readonly string[], rules: OverlapRules): (string | undefined)[] {
  if (entries.length < 2) return entries.map(() => undefined);
  const { owners, reach, firstOccurrence, textAt } = locateOverlaps(entries, rules);
  const best = new Int32Array(entries.length).fill(NONE);
  const beats = (at: number, rival: number): boolean =>
    firstOccurrence[at] !== firstOccurrence[rival] &&
    (reach[at] - reach[rival] || compareText(textAt(rival), textAt(at))) > 0;
  for (let at = 0; at < reach.length; at++) {
    if (firstOccurrence[at] !== NONE && (best[owners[at]] === NONE || beats(at, best[owners[at]])))
      best[owners[at]] = at;
  }
  return Array.from(best, (at) => (at === NONE ? undefined : textAt(at)));
}
