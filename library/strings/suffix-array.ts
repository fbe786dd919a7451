export type Compact = Uint8Array | Int32Array;

/** Room for whole numbers below `bound`. They are read at random, so the fewer bytes, the more stay in cache. */
export const compactArray = (length: number, bound: number): Compact =>
  bound <= 256 ? new Uint8Array(length) : new Int32Array(length);

/** Sorts suffixes by induction from a few (the SA-IS method of Nong, Zhang and Chan), in linear time. */
class InducedSorter {
  readonly order: Int32Array;
  /** Each symbol doubled, plus 1 where its suffix is less than the one after it. */
  readonly #marked: Compact;
  readonly #bucketStarts: Int32Array;

  constructor(symbols: Compact, alphabet: number) {
    const { length } = symbols;
    const marked = compactArray(length, 2 * alphabet);
    marked[length - 1] = 1;
    for (let i = length - 2, rises = 1; i >= 0; i--) {
      if (symbols[i] !== symbols[i + 1]) rises = symbols[i] < symbols[i + 1] ? 1 : 0;
      marked[i] = 2 * symbols[i] + rises;
    }
    const starts = new Int32Array(alphabet + 1);
    for (let i = 0; i < length; i++) starts[symbols[i] + 1]++;
    for (let symbol = 0; symbol < alphabet; symbol++) starts[symbol + 1] += starts[symbol];
    this.order = new Int32Array(length);
    this.#marked = marked;
    this.#bucketStarts = starts;
  }

  isValley(at: number): boolean {
    return at > 0 && (this.#marked[at] & 1) > (this.#marked[at - 1] & 1);
  }

  /** Whether the same symbols run from each of two valleys to the next. */
  isSameStretch(a: number, b: number): boolean {
    for (let i = 0; this.#marked[a + i] === this.#marked[b + i]; i++) if (i > 0 && this.isValley(a + i)) return true;
    return false;
  }

  /** Orders all suffixes, given the order of those that start in a valley. */
  induce(valleys: Int32Array): void {
    const { order } = this;
    const marked = this.#marked;
    order.fill(0);
    let next = this.#bucketStarts.slice(1);
    for (let i = valleys.length - 1; i >= 0; i--) order[--next[marked[valleys[i]] >> 1]] = valleys[i];
    next = this.#bucketStarts.slice();
    for (let rank = 0; rank < order.length; rank++) {
      const before = order[rank] - 1;
      if (before >= 0 && (marked[before] & 1) === 0) order[next[marked[before] >> 1]++] = before;
    }
    next = this.#bucketStarts.slice(1);
    for (let rank = order.length - 1; rank >= 0; rank--) {
      const before = order[rank] - 1;
      if (before >= 0 && (marked[before] & 1) === 1) order[--next[marked[before] >> 1]] = before;
    }
  }
}

/** The starts of all suffixes, in sorted order. Symbols are below `alphabet`, and the last is the only 0. */
export function suffixArray(symbols: Compact, alphabet: number): Int32Array {
  const sorter = new InducedSorter(symbols, alphabet);
  const { order } = sorter;
  let count = 0;
  for (let at = 1; at < symbols.length; at++) if (sorter.isValley(at)) order[count++] = at;
  const valleys = order.slice(0, count);
  sorter.induce(valleys);

  // Valleys are never neighbours, so half of a position identifies one.
  const nameAt = new Int32Array((symbols.length >> 1) + 1);
  let names = 0;
  for (let rank = 0, previous = -1; rank < order.length; rank++) {
    const at = order[rank];
    if (!sorter.isValley(at)) continue;
    if (previous < 0 || !sorter.isSameStretch(previous, at)) names++;
    nameAt[at >> 1] = names - 1;
    previous = at;
  }
  const reduced = new Int32Array(count);
  for (let i = 0; i < count; i++) reduced[i] = nameAt[valleys[i] >> 1];
  const sorted = names < count ? suffixArray(reduced, names) : inverse(reduced);
  for (let rank = 0; rank < count; rank++) sorted[rank] = valleys[sorted[rank]];
  sorter.induce(sorted);
  return order;
}

function inverse(permutation: Int32Array): Int32Array {
  const inverted = new Int32Array(permutation.length);
  for (let i = 0; i < permutation.length; i++) inverted[permutation[i]] = i;
  return inverted;
}

/** For each rank, how many symbols its suffix shares with the one before. A match ends at any symbol below `least`. */
export function commonPrefixes(symbols: Compact, order: Int32Array, least: number): Int32Array {
  const byPosition = new Int32Array(order.length);
  for (let rank = 1; rank < order.length; rank++) byPosition[order[rank]] = order[rank - 1];
  for (let at = 0, shared = 0; at < order.length; at++) {
    const other = byPosition[at];
    while (symbols[at + shared] >= least && symbols[at + shared] === symbols[other + shared]) shared++;
    byPosition[at] = shared;
    if (shared > 0) shared--;
  }
  const byRank = new Int32Array(order.length);
  for (let rank = 1; rank < order.length; rank++) byRank[rank] = byPosition[order[rank]];
  return byRank;
}
