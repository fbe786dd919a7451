import { isRecord } from '../../base/json.ts';
import type { Ensemble } from '../../contract/model-format.ts';
import { expectSaved, isListOf } from '../../contract/saved-checks.ts';
import { KIND_BITS, KIND_MASK, SORTED, sortRows } from './leaves.ts';
import { addTerms, isTerm } from './terms.ts';

const { lists, groups } = SORTED;
const LAST_KIND = 9;

export const outputBits = (outputs: number): number => 32 - Math.clz32(outputs - 1);

/** Adds where each tree starts to `roots`. Returns where the last one ends, or -1 at a flaw. */
function findRoots(nodes: Int32Array, inputs: number, outputs: number, roots: number[]): number {
  const mask = (1 << outputBits(outputs)) - 1;
  const rightChildren: number[] = [];
  let isOpen = false;
  let isSound = true;
  let at = 0;
  while (isSound && at < nodes.length) {
    if (!isOpen) roots.push(at);
    const head = nodes[at];
    if (head >= 0) {
      const kind = head & KIND_MASK;
      isSound = head >> KIND_BITS < inputs && kind <= LAST_KIND;
      rightChildren.push(at + nodes[at + 1]);
      at += Math.max(3, kind + 1);
      isOpen = true;
    } else {
      isSound = -head <= outputs;
      const end = at + 1 - head;
      for (at++; isSound && at < end; at++) isSound = (nodes[at] & mask) < outputs;
      isOpen = rightChildren.length > 0;
      if (isOpen && rightChildren.pop() !== at) isSound = false;
    }
  }
  return isSound && !isOpen ? at : -1;
}

/** Turns scores into probabilities, in place. */
export function softmax(scores: Float64Array, start = 0, end = scores.length): void {
  let largest = scores[start];
  for (let i = start + 1; i < end; i++) if (scores[i] > largest) largest = scores[i];
  let total = 0;
  for (let i = start; i < end; i++) {
    scores[i] = scores[i] === largest ? 1 : Math.exp(scores[i] - largest);
    total += scores[i];
  }
  for (let i = start; i < end; i++) scores[i] /= total;
}

/** Up to `BLOCK_ROWS` rows. The bin of row `i` for an input is at `first + i + input * stride`, and so is its number. */
export interface Block {
  bins: Uint8Array;
  /** Read only for the inputs that have a line. */
  numbers: Float64Array;
  first: number;
  count: number;
  stride: number;
}

export class EnsembleScorer {
  readonly #ensemble: Ensemble<Int32Array>;
  readonly #roots: Int32Array;
  #scores = new Float64Array(0);

  constructor(ensemble: Ensemble<Int32Array>, inputs: number) {
    this.#ensemble = ensemble;
    const roots: number[] = [];
    expectSaved(findRoots(ensemble.nodes, inputs, ensemble.base.length, roots) === ensemble.nodes.length, 'trees');
    this.#roots = new Int32Array(roots);
  }

  /** Adds its weighted prediction for each row to `totals`, from index `start` on. */
  addTo(totals: Float64Array, start: number, block: Block): void {
    const { nodes, base, unit, weight, terms } = this.#ensemble;
    const { bins, first, count, stride } = block;
    const roots = this.#roots;
    const width = base.length;
    const size = count * width;
    if (this.#scores.length < size) this.#scores = new Float64Array(size);
    const scores = this.#scores;
    const bits = outputBits(width);
    const mask = (1 << bits) - 1;
    for (let at = 0; at < size; at++) scores[at] = 0;
    for (let tree = 0; tree < roots.length; tree++) {
      const groupsEnd = sortRows(nodes, roots[tree], bins, first, count, stride);
      for (let group = 0; group < groupsEnd; group += 3) {
        const leaf = groups[group];
        for (let at = leaf - nodes[leaf]; at > leaf; at--) {
          const output = nodes[at] & mask;
          const value = nodes[at] >> bits;
          for (let i = groups[group + 1], end = groups[group + 2]; i < end; i++)
            scores[(Math.imul(lists[i], width) + output) | 0] += value;
        }
      }
    }
    for (let at = 0; at < size; at += width) {
      for (let k = 0; k < width; k++) scores[at + k] = base[k] + unit * scores[at + k];
    }
    if (terms) addTerms(terms, unit, block, scores, width);
    if (this.#ensemble.softmax) for (let at = 0; at < size; at += width) softmax(scores, at, at + width);
    for (let at = 0; at < size; at++) totals[start + at] += weight * scores[at];
  }
}

// Scores are in standard deviations, probabilities or log-odds. Bounding them keeps every sum finite.
const isModest = (value: unknown): boolean => typeof value === 'number' && Math.abs(value) < 1e12;

function isAllWords(list: unknown[]): boolean {
  for (let i = 0; i < list.length; i++) {
    const word = list[i];
    if (typeof word !== 'number' || (word | 0) !== word) return false;
  }
  return true;
}

export function loadEnsemble(saved: Ensemble, inputs: number, outputs: number): EnsembleScorer {
  expectSaved(isRecord(saved) && Array.isArray(saved.nodes) && typeof saved.softmax === 'boolean', 'trees');
  const { base, unit, weight, nodes: list, terms } = saved;
  expectSaved(isListOf(base, isModest) && base.length === outputs && isModest(unit) && isModest(weight), 'weights');
  expectSaved(isAllWords(list), 'trees');
  expectSaved(terms === undefined || isListOf(terms, (term) => isTerm(term, inputs, outputs)), 'terms');
  const nodes = new Int32Array(list);
  return new EnsembleScorer({ weight, softmax: saved.softmax, base: [...base], unit, nodes, terms }, inputs);
}

function plainList(words: Int32Array): number[] {
  const list = new Array<number>(words.length);
  for (let i = 0; i < words.length; i++) list[i] = words[i];
  return list;
}

export const saveEnsemble = (ensemble: Ensemble<Int32Array>): Ensemble => ({
  ...ensemble,
  nodes: plainList(ensemble.nodes),
});
