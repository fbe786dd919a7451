import { total } from '../../base/stats/two-sample.ts';
import type { NumberSketch } from '../../contract/drift-format.ts';

/** Bins of one width. */
export interface Binning {
  start: number;
  step: number;
  count: number;
  /** Whether a long tail was cut off, and gathered into the outermost bin. */
  isClipped: boolean;
}

const MOST_BINS = 24;

function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((multiple) => multiple * power >= least) ?? 10);
}

/** Bins that suit all the sketches, or nothing if their values have no spread that can be drawn. */
export function binningFor(sketches: readonly NumberSketch[]): Binning | undefined {
  const stats = sketches.map((sketch) => sketch.stats);
  const [min, lower] = (['min', 'quantile01'] as const).map((key) => Math.min(...stats.map((each) => each[key])));
  const [max, upper] = (['max', 'quantile99'] as const).map((key) => Math.max(...stats.map((each) => each[key])));
  const longestTail = upper - lower || Infinity;
  const low = lower - min > longestTail ? lower : min;
  const high = max - upper > longestTail ? upper : max;
  const isClipped = low > min || high < max;
  const least = (high - low) / MOST_BINS;
  if (!(least > 1e-12 * Math.max(-low, high, 1e-280) && least < 1e300)) return undefined;
  if (sketches[0].kind === 'date') return { start: low, step: least, count: MOST_BINS, isClipped };
  const isWhole = sketches.every(({ cuts }) => cuts.every(Number.isInteger));
  const step = Math.max(roundStep(least), Number(isWhole));
  // A bin that holds one whole number is centred on it.
  const start = isWhole && step === 1 ? Math.floor(low) - 0.5 : Math.floor(low / step) * step;
  return { start, step, count: Math.floor((high - start) / step) + 1, isClipped };
}

/** The share of a sketch's values in each bin. Those between two cuts are taken to be evenly spread. */
export function sharesIn({ start, step, count }: Binning, { cuts, cells, stats }: NumberSketch): number[] {
  const shares = new Array<number>(count).fill(0);
  const size = total(cells);
  const edges = [stats.min, ...cuts, stats.max];
  // The allowance keeps a value such as 0.3 in the bin that starts there.
  const placeOf = (value: number): number => Math.max(0, Math.min(count - 1e-6, (value - start) / step + 1e-9));
  for (const [cell, rows] of cells.entries()) {
    const [from, to] = [placeOf(edges[(cell + 1) >> 1]), placeOf(edges[(cell >> 1) + 1])];
    for (let bin = Math.floor(from); bin <= to; bin++) {
      const part = to > from ? (Math.min(to, bin + 1) - Math.max(from, bin)) / (to - from) : 1;
      shares[bin] += (part * rows) / size;
    }
  }
  return shares;
}
