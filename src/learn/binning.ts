import { present } from '../base/stats/describe.ts';
import type { Input, Layout, NumberInput, View } from '../contract/model-format.ts';
import { unsignedZero } from '../contract/saved-checks.ts';
import { type FeatureColumn, GAP, levelCounts, rowCountOf, type TextColumn, takeRows } from '../data/columns/column.ts';
import { compareText } from '../data/columns/convert.ts';
import { binOfNumber, LAST_BIN, paddedEdges, VIEWS } from '../serve/predictors/inputs.ts';
import type { Work } from './work.ts';

export interface Feature {
  name: string;
  column: FeatureColumn;
}

/** Some rows of the features, with each input as one byte a row. */
export interface BinnedTable extends Layout {
  features: readonly Feature[];
  /** The rows of the features that were binned, rising. */
  rows: Int32Array;
  bins: Uint8Array[];
}

const ROWS_FOR_EDGES = 20_000;

/** Edges for bins of about equal size. A value that fills several bins' worth leaves the spare bins to the rest. */
function findEdges(sorted: Float64Array, mostBins: number): number[] {
  let distinctLeft = 1;
  for (let i = 1; i < sorted.length; i++) if (sorted[i] !== sorted[i - 1]) distinctLeft++;
  const edges: number[] = [];
  for (let i = 1, start = 0; i < sorted.length && edges.length < mostBins - 1; i++) {
    if (sorted[i] === sorted[i - 1]) continue;
    const binsLeft = mostBins - edges.length;
    if (distinctLeft-- > binsLeft && (i - start) * binsLeft < sorted.length - start) continue;
    const middle = sorted[i - 1] / 2 + sorted[i] / 2;
    edges.push(unsignedZero(middle >= sorted[i - 1] && middle < sorted[i] ? middle : sorted[i - 1]));
    start = i;
  }
  return edges;
}

/** Every so many values, so that there are about `size`. Irrational steps keep clear of any period in the rows. */
function thinned(values: Float64Array, size: number): Float64Array {
  if (values.length <= size) return values;
  const stride = values.length / size;
  return new Float64Array(size).map((_, i) => values[Math.floor((i + ((i * Math.SQRT2) % 1)) * stride)]);
}

/** The edges of up to `mostBins` bins for some numbers, and their median. */
export function edgesOf(values: Float64Array, mostBins: number): Pick<NumberInput, 'edges' | 'median'> {
  const sorted = thinned(present(values), ROWS_FOR_EDGES).toSorted();
  return { edges: findEdges(sorted, mostBins), median: unsignedZero(sorted[sorted.length >> 1] ?? 0) };
}

function binNumbers(feature: number, view: View, source: Float64Array, mostBins: number): [Input, Uint8Array] {
  const values = view === 'value' ? source : source.map(VIEWS[view]);
  const { edges, median } = edgesOf(values, mostBins);
  const searched = paddedEdges(edges);
  const bins = new Uint8Array(values.length);
  for (let i = 0; i < bins.length; i++) bins[i] = binOfNumber(searched, values[i]);
  return [{ feature, view, edges, median }, bins];
}

/** The codes in use, commonest first. Ties go by the level itself, so that the order of the rows plays no part. */
export function codesByCount(counts: Int32Array, least: number, compare: (a: number, b: number) => number): number[] {
  const codes: number[] = [];
  for (let code = 0; code < counts.length; code++) if (counts[code] >= least) codes.push(code);
  return codes.sort((a, b) => counts[b] - counts[a] || compare(a, b));
}

function binLevels(feature: number, column: TextColumn): [Input, Uint8Array] {
  const { codes, levels } = column;
  const kept = codesByCount(levelCounts(column), 2, (a, b) => compareText(levels[a], levels[b])).slice(0, LAST_BIN);
  const binOfCode = new Uint8Array(levels.length);
  for (const [place, code] of kept.entries()) binOfCode[code] = place + 1;
  const bins = new Uint8Array(codes.length);
  for (let i = 0; i < bins.length; i++) if (codes[i] !== GAP) bins[i] = binOfCode[codes[i]];
  return [{ feature, levels: kept.map((code) => levels[code]) }, bins];
}

/** Bins the features for which `isUsed` holds. An input that is the same on every row is left out. */
export function* binFeatures(
  features: readonly Feature[],
  rows: Int32Array,
  isUsed: (feature: number) => boolean = () => true,
  mostBins = LAST_BIN,
): Work<BinnedTable> {
  const table: BinnedTable = { features, rows, kinds: features.map(({ column }) => column.kind), inputs: [], bins: [] };
  const add = ([input, bins]: [Input, Uint8Array]): void => {
    if (bins.every((bin) => bin === bins[0])) return;
    table.inputs.push(input);
    table.bins.push(bins);
  };
  for (const [feature, { column: whole }] of features.entries()) {
    if (!isUsed(feature)) continue;
    const column = rows.length === rowCountOf(whole) ? whole : takeRows(whole, rows);
    if (column.kind === 'levels') add(binLevels(feature, column));
    else {
      for (const view of column.kind === 'date' ? (Object.keys(VIEWS) as View[]) : (['value'] as const)) {
        const binned = binNumbers(feature, view, column.values, mostBins);
        if (view === 'value' || binCountOf(binned[0]) > 2) add(binned);
        yield;
      }
    }
    yield;
  }
  return table;
}

/** How many bins an input has, with the one for gaps. */
export const binCountOf = (input: Input): number =>
  'levels' in input ? input.levels.length + 1 : input.edges.length + 2;
