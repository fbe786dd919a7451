// Spreads whole-number codes over output columns, and reads them back. Levels, bins and hashes all end here.
import {
  asNumbers,
  type Column,
  GAP,
  type NumberColumn,
  numberColumn,
  rowCountOf,
} from '../../src/contract/for-kernels.ts';
import type { Expr } from '../../src/contract/lowering.ts';

/** One column for each code, one column of the codes themselves, or one for each bit with the highest first. */
export type Layout = 'oneHot' | 'ordinal' | 'binary';

/** How many columns hold the codes from 0 to `codeCount - 1`. */
export function layoutWidth(layout: Layout, codeCount: number): number {
  if (layout === 'ordinal') return 1;
  return layout === 'oneHot' ? codeCount : Math.max(1, 32 - Math.clz32(Math.max(0, codeCount - 1)));
}

export const numberedNames = (stem: string, count: number): string[] =>
  Array.from({ length: count }, (_, position) => `${stem}_${position}`);

/** `stem` for an ordinal column, and otherwise `stem_0`, `stem_1` and so on. */
export const layoutNames = (stem: string, layout: Layout, codeCount: number): string[] =>
  layout === 'ordinal' ? [stem] : numberedNames(stem, layoutWidth(layout, codeCount));

/** A row of `GAP` is 0 in every column. */
export function layOutCodes(codes: Int32Array, layout: Layout, codeCount: number): NumberColumn[] {
  const width = layoutWidth(layout, codeCount);
  const outputs: Float64Array[] = [];
  for (let position = 0; position < width; position++) outputs.push(new Float64Array(codes.length));
  if (layout === 'oneHot') {
    for (let i = 0; i < codes.length; i++) if (codes[i] !== GAP) outputs[codes[i]][i] = 1;
  } else {
    const mask = layout === 'binary' ? 1 : -1;
    for (let position = 0; position < width; position++) {
      const values = outputs[position];
      const shift = width - 1 - position;
      for (let i = 0; i < codes.length; i++) if (codes[i] !== GAP) values[i] = (codes[i] >> shift) & mask;
    }
  }
  return outputs.map(numberColumn);
}

/**
 * Reads codes from their columns, or from a model's estimates of them: fractions are rounded, and the largest
 * one-hot score wins. A row that stands for no code below `codeCount` gives `GAP`.
 */
export function readCodes(columns: readonly Column[], layout: Layout, codeCount: number): Int32Array {
  const scores = columns.map((column) => asNumbers(column).values);
  const codes = new Int32Array(columns.length === 0 ? 0 : rowCountOf(columns[0]));
  // A lone one-hot column has no rival to beat, so it is read as the chance of its code.
  const read = layout !== 'oneHot' ? READERS[layout] : scores.length === 1 ? loneScore : largestScore;
  for (let row = 0; row < codes.length; row++) {
    const code = read(scores, row);
    codes[row] = code >= 0 && code < codeCount ? code : GAP;
  }
  return codes;
}

type RowReader = (scores: readonly Float64Array[], row: number) => number;

const loneScore: RowReader = ([score], row) => (score[row] >= 0.5 ? 0 : GAP);

const largestScore: RowReader = (scores, row) => {
  let best = 0;
  let isActive = false;
  for (let position = 0; position < scores.length; position++) {
    const score = scores[position][row];
    if (!Number.isFinite(score)) return GAP;
    if (score !== 0) isActive = true;
    if (score > scores[best][row]) best = position;
  }
  return isActive ? best : GAP;
};

const READERS: Record<'ordinal' | 'binary', RowReader> = {
  ordinal: ([score], row) => Math.round(score[row]),
  binary: (scores, row) => {
    let code = 0;
    for (let position = 0; position < scores.length; position++) {
      const bit = Math.round(scores[position][row]);
      if (bit !== 0 && bit !== 1) return GAP;
      code = 2 * code + bit;
    }
    return code;
  },
};

/** `layOutCodes` as formulas, of a code that is no gap. */
export function layOutFormulas(code: Expr, layout: Layout, codeCount: number): Expr[] {
  if (layout === 'ordinal') return [code];
  const width = layoutWidth(layout, codeCount);
  return Array.from({ length: width }, (_, position) =>
    layout === 'oneHot'
      ? code.equals(position).asNumber()
      : code
          .over(2 ** (width - 1 - position))
          .floor()
          .modulo(2),
  );
}
