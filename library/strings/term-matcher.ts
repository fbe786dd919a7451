const NONE = -1;
const ROOT = 0;
const LONGEST_OPENING = 8;

/** A Bloom filter of the terms' first characters. It is small enough to stay in cache, which a large trie is not. */
class Openings {
  readonly #bits: Int32Array;
  readonly #shift: number;
  readonly #length: number;

  constructor(terms: readonly string[]) {
    this.#length = terms.reduce((least, { length }) => Math.min(least, length), LONGEST_OPENING);
    this.#shift = Math.max(1, Math.clz32(terms.length + 1) - 5);
    this.#bits = new Int32Array(2 ** (27 - this.#shift));
    for (const term of terms) {
      const bit = this.#bitAt(term, 0);
      this.#bits[bit >> 5] |= 1 << bit;
    }
  }

  mayStartAt(text: string, at: number): boolean {
    if (at + this.#length > text.length) return false;
    const bit = this.#bitAt(text, at);
    return (this.#bits[bit >> 5] & (1 << bit)) !== 0;
  }

  #bitAt(text: string, at: number): number {
    let hash = 0;
    for (let i = 0; i < this.#length; i++) hash = Math.imul(hash ^ text.charCodeAt(at + i), 0x9e3779b1);
    return hash >>> this.#shift;
  }
}

/** Finds which of many terms, none of them empty, a text contains, in one pass over it (the Aho-Corasick method). */
export class TermMatcher {
  /** A hash table of the trie's edges. Each slot is a parent, a character and a child, which is 0 while empty. */
  readonly #edges: Int32Array;
  readonly #shift: number;
  /** For each node, the node of its longest proper suffix. */
  readonly #fallback: Int32Array;
  /** For each node, the longest term that ends there. */
  readonly #ending: Int32Array;
  /** For each term, the longest other term that it ends with. */
  readonly #shorter: Int32Array;
  readonly #isFound: Uint8Array;
  readonly #depth: Int32Array;
  readonly #openings: Openings;

  constructor(terms: readonly string[]) {
    const room = terms.reduce((total, { length }) => total + length, 1);
    const bits = 32 - Math.clz32(room + (room >> 1));
    this.#edges = new Int32Array(3 * 2 ** bits);
    this.#shift = 32 - bits;
    this.#fallback = new Int32Array(room);
    this.#ending = new Int32Array(room).fill(NONE);
    this.#shorter = new Int32Array(terms.length);
    this.#isFound = new Uint8Array(terms.length);
    this.#depth = new Int32Array(room);
    this.#openings = new Openings(terms);

    // The trie grows a depth at a time, so that the shallower node a fallback needs is always complete.
    const shortestFirst = terms.map((_, index) => index).sort((a, b) => terms[a].length - terms[b].length);
    const tips = new Int32Array(terms.length);
    for (let depth = 0, finished = 0, nodes = 1; finished < terms.length; depth++) {
      for (let i = finished; i < terms.length; i++) {
        const term = shortestFirst[i];
        const character = terms[term].charCodeAt(depth);
        const slot = this.#slot(tips[term], character);
        if (this.#edges[slot + 2] === ROOT) this.#addNode(nodes++, slot, tips[term], character);
        tips[term] = this.#edges[slot + 2];
        if (terms[term].length > depth + 1) continue;
        this.#shorter[term] = this.#ending[tips[term]];
        this.#ending[tips[term]] = term;
        finished++;
      }
    }
  }

  /** The indexes of the terms in a text, in rising order. */
  find(text: string): number[] {
    const found: number[] = [];
    for (let i = 0, node = ROOT, lastStart = -1; i < text.length; i++) {
      if (this.#openings.mayStartAt(text, i)) lastStart = i;
      else if (i - lastStart > this.#depth[node]) {
        // No term that has started is still matching.
        node = ROOT;
        continue;
      }
      node = this.#advance(node, text.charCodeAt(i));
      for (let term = this.#ending[node]; term !== NONE && !this.#isFound[term]; term = this.#shorter[term]) {
        this.#isFound[term] = 1;
        found.push(term);
      }
    }
    for (const term of found) this.#isFound[term] = 0;
    return found.length > 1 ? found.sort((a, b) => a - b) : found;
  }

  #addNode(node: number, slot: number, parent: number, character: number): void {
    this.#fallback[node] = parent === ROOT ? ROOT : this.#advance(this.#fallback[parent], character);
    this.#ending[node] = this.#ending[this.#fallback[node]];
    this.#depth[node] = this.#depth[parent] + 1;
    this.#edges[slot] = parent;
    this.#edges[slot + 1] = character;
    this.#edges[slot + 2] = node;
  }

  #slot(node: number, character: number): number {
    const edges = this.#edges;
    let slot = 3 * (Math.imul(Math.imul(character, 0x85ebca6b) ^ node, 0x9e3779b1) >>> this.#shift);
    while (edges[slot + 2] !== ROOT && (edges[slot] !== node || edges[slot + 1] !== character)) {
      slot = slot + 3 === edges.length ? 0 : slot + 3;
    }
    return slot;
  }

  #advance(from: number, character: number): number {
    for (let node = from; ; node = this.#fallback[node]) {
      const child = this.#edges[this.#slot(node, character) + 2];
      if (child !== ROOT || node === ROOT) return child;
    }
  }
}
