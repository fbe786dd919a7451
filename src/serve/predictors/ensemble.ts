import { isRecord } from '../../base/json.ts';
import type { Ensemble } from '../../contract/model-format.ts';
import { expectSaved, isListOf } from '../../contract/saved-checks.ts';

export const KIND_BITS = 4;
const KIND_MASK = 15;
const LAST_KIND = 9;

export const outputBits = (outputs: number): number => 32 - Math.clz32(outputs - 1);

/** Where the leaf for a row starts. The row's bin for an input is at `offset + input * stride`. */
export function findLeaf(nodes: Int32Array, root: number, bins: Uint8Array, offset: number, stride: number): number {
  let at = root;
  for (let head = nodes[at]; head >= 0; head = nodes[at]) {
    const bin = bins[offset + (head >> KIND_BITS) * stride];
    const kind = head & KIND_MASK;
    // Which way a row goes is unpredictable, so masks take the place of branches.
    if (kind < 2) {
      at += 3 + ((nodes[at + 1] - 3) & ((nodes[at + 2] - ((bin - kind) & 255)) >> 31));
    } else {
      const word = bin >> 5 < kind - 1 ? nodes[at + 2 + (bin >> 5)] : 0;
      at += kind + 1 + ((nodes[at + 1] - kind - 1) & -((word >> bin) & 1));
    }
  }
  return at;
}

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

export function softmax(scores: Float64Array, start: number, end: number): void {
  let largest = scores[start];
  for (let i = start + 1; i < end; i++) if (scores[i] > largest) largest = scores[i];
  let total = 0;
  for (let i = start; i < end; i++) {
    scores[i] = scores[i] === largest ? 1 : Math.exp(scores[i] - largest);
    total += scores[i];
  }
  for (let i = start; i < end; i++) scores[i] /= total;
}

export class EnsembleScorer {
  readonly #ensemble: Ensemble<Int32Array>;
  readonly #roots: Int32Array;
  readonly #scores: Float64Array;

  constructor(ensemble: Ensemble<Int32Array>, inputs: number) {
    this.#ensemble = ensemble;
    const roots: number[] = [];
    expectSaved(findRoots(ensemble.nodes, inputs, ensemble.base.length, roots) === ensemble.nodes.length, 'trees');
    this.#roots = new Int32Array(roots);
    this.#scores = new Float64Array(ensemble.base.length);
  }

  /** Adds its weighted prediction for one row to `totals`, from index `first` on. */
  addTo(totals: Float64Array, first: number, bins: Uint8Array, offset: number, stride: number): void {
    const { nodes, base, unit, weight } = this.#ensemble;
    const roots = this.#roots;
    const scores = this.#scores;
    const bits = outputBits(scores.length);
    const mask = (1 << bits) - 1;
    for (let k = 0; k < scores.length; k++) scores[k] = 0;
    for (let tree = 0; tree < roots.length; tree++) {
      const leaf = findLeaf(nodes, roots[tree], bins, offset, stride);
      for (let at = leaf - nodes[leaf]; at > leaf; at--) scores[nodes[at] & mask] += nodes[at] >> bits;
    }
    for (let k = 0; k < scores.length; k++) scores[k] = base[k] + unit * scores[k];
    if (this.#ensemble.softmax) softmax(scores, 0, scores.length);
    for (let k = 0; k < scores.length; k++) totals[first + k] += weight * scores[k];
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
  const { base, unit, weight, nodes: list } = saved;
  expectSaved(isListOf(base, isModest) && base.length === outputs && isModest(unit) && isModest(weight), 'weights');
  expectSaved(isAllWords(list), 'trees');
  const nodes = new Int32Array(list);
  return new EnsembleScorer({ weight, softmax: saved.softmax, base: [...base], unit, nodes }, inputs);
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
