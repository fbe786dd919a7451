// Folds a stack's weights into its leaves and terms, which leaves one plain ensemble.
import type { Term } from '../../contract/model-format.ts';
import { unsignedZero } from '../../contract/saved-checks.ts';
import { outputBits } from '../../serve/predictors/ensemble.ts';
import { KIND_MASK } from '../../serve/predictors/leaves.ts';
import type { Grown } from '../trees/job.ts';

export interface Weighted {
  ensemble: Grown;
  weight: number;
}

/** Rewrites the value of every leaf. */
function scaleLeaves(nodes: Int32Array, factor: number, bits: number): void {
  for (let at = 0; at < nodes.length; ) {
    const head = nodes[at];
    const end = at + (head < 0 ? 1 - head : Math.max(3, (head & KIND_MASK) + 1));
    for (let entry = at + 1; head < 0 && entry < end; entry++) {
      nodes[entry] = (Math.round((nodes[entry] >> bits) * factor) << bits) | (nodes[entry] & ((1 << bits) - 1));
    }
    at = end;
  }
}

/** Members that were fitted to the same rows have the same range for each line, so their terms add up. */
function mergeTerms(members: readonly Weighted[], unit: number): Term[] {
  const merged = new Map<number, Term>();
  for (const { ensemble, weight } of members) {
    for (const { input, table, line } of ensemble.terms ?? []) {
      const known = merged.get(input);
      const slopes = line?.slopes.map((slope, k) => (known?.line?.slopes[k] ?? 0) + weight * slope) ?? [];
      const sums = table.map((entry, at) => (known?.table[at] ?? 0) + (entry * weight * ensemble.unit) / unit);
      merged.set(input, { input, table: sums, ...(line && { line: { ...line, slopes } }) });
    }
  }
  for (const term of merged.values()) {
    const free = term.line?.slopes.length;
    term.table = term.table.map((entry) => unsignedZero(Math.round(entry)));
    if (free && term.table.every((entry, at) => at < free || entry === 0)) term.table.length = free;
    if (term.line) term.line.slopes = term.line.slopes.map((slope) => unsignedZero(Number(slope.toPrecision(9))));
  }
  return [...merged.values()];
}

/** Scores as `base` plus the weighted members, with leaves and tables in whole numbers of `unit`. */
export function mergeMembers(members: readonly Weighted[], base: readonly number[], unit: number): Grown {
  const nodes = new Int32Array(members.reduce((sum, { ensemble }) => sum + ensemble.nodes.length, 0));
  let end = 0;
  for (const { ensemble, weight } of members) {
    const start = end;
    end += ensemble.nodes.length;
    nodes.set(ensemble.nodes, start);
    scaleLeaves(nodes.subarray(start, end), (weight * ensemble.unit) / unit, outputBits(base.length));
  }
  const terms = mergeTerms(members, unit);
  const bases = base.map((own, k) =>
    members.reduce((sum, { ensemble, weight }) => sum + weight * ensemble.base[k], own),
  );
  return {
    weight: 1,
    softmax: base.length > 1,
    base: bases.map(unsignedZero),
    unit,
    nodes,
    ...(terms.length > 0 && { terms }),
  };
}
