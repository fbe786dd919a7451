import { isRecord } from '../../base/json.ts';
import type { Term } from '../../contract/model-format.ts';
import { isIndex, isListOf } from '../../contract/saved-checks.ts';
import type { Block } from './ensemble.ts';

/** How many outputs have scores of their own: of two classes, only the difference matters. */
export const freeOutputs = (outputs: number): number => (outputs === 2 ? 1 : outputs);

export function isTerm(term: unknown, inputs: number, outputs: number): boolean {
  if (!isRecord(term) || !isIndex(term.input, inputs) || !isListOf(term.table, Number.isSafeInteger)) return false;
  const { line } = term;
  const free = freeOutputs(outputs);
  if (term.table.length % free !== 0) return false;
  if (line === undefined) return true;
  if (!isRecord(line) || !isListOf(line.slopes, Number.isFinite) || line.slopes.length !== free) return false;
  const reach = Math.max(...[line.low, line.high].map((end) => Math.abs((end as number) - (line.center as number))));
  return line.slopes.every((slope) => Math.abs((slope as number) * reach) < 1e12);
}

/** Adds the terms to `width` scores for each row of the block. */
export function addTerms(
  terms: readonly Term[],
  unit: number,
  block: Block,
  scores: Float64Array,
  width: number,
): void {
  const { bins, numbers, first, count, stride } = block;
  const free = freeOutputs(width);
  for (const { input, table, line } of terms) {
    const from = first + input * stride;
    for (let k = 0; k < free; k++) {
      const output = width - free + k;
      for (let row = 0; row < count; row++) {
        const entry = bins[from + row] * free + k;
        if (entry < table.length) scores[row * width + output] += unit * table[entry];
      }
      if (!line) continue;
      const { low, high, center, slopes } = line;
      for (let row = 0; row < count; row++) {
        if (bins[from + row] === 0) continue;
        scores[row * width + output] += slopes[k] * (Math.min(Math.max(numbers[from + row], low), high) - center);
      }
    }
  }
}
