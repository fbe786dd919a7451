import { isRecord } from '../../base/json.ts';
import type { Input, Layout, View } from '../../contract/model-format.ts';
import { expectSaved, isIndex, isListOf } from '../../contract/saved-checks.ts';
import { type FeatureColumn, GAP } from '../../data/columns/column.ts';
import { DAY } from '../../data/reader/calendar.ts';

/** Bins are bytes. Bin 0 holds gaps, and levels that are rare or unseen. */
export const LAST_BIN = 255;

export const MEAN_YEAR = 365.2425 * DAY;
const phase = (time: number, period: number): number => time - Math.floor(time / period) * period;

/** The numbers that a model may read from a column. All but the first are for dates. */
export const VIEWS: Record<View, (value: number) => number> = {
  value: (value: number): number => value,
  dayOfYear: (time: number): number => Math.floor(phase(time, MEAN_YEAR) / DAY),
  weekday: (time: number): number => phase(Math.floor(time / DAY) + 3, 7),
  timeOfDay: (time: number): number => phase(time, DAY),
};

/** Edges as `binOfNumber` takes them: padded to one length, so that the search needs no branch. */
export function paddedEdges(edges: readonly number[]): Float64Array {
  const padded = new Float64Array(LAST_BIN).fill(Number.POSITIVE_INFINITY);
  padded.set(edges);
  return padded;
}

const passed = (edges: Float64Array, at: number, step: number, value: number): number =>
  (at +
    step *
      (+(edges[at + step - 1] < value) + +(edges[at + 2 * step - 1] < value) + +(edges[at + 3 * step - 1] < value))) |
  0;

/** Narrows to a quarter four times. A processor makes the three comparisons of each at once. */
export function binOfNumber(edges: Float64Array, value: number): number {
  const below = passed(edges, passed(edges, passed(edges, passed(edges, 0, 64, value), 16, value), 4, value), 1, value);
  return Number.isNaN(value) ? 0 : below + 1;
}

const NO_EDGES = paddedEdges([]);

export class InputReader {
  readonly #feature: number;
  readonly #view: (value: number) => number = VIEWS.value;
  readonly #edges = NO_EDGES;
  readonly #median: number = 0;
  readonly #bins = new Map<string, number>();

  constructor(input: Input) {
    this.#feature = input.feature;
    if ('levels' in input) {
      for (const [place, level] of input.levels.entries()) this.#bins.set(level, input.bins?.[place] ?? place + 1);
    } else {
      this.#view = VIEWS[input.view];
      this.#edges = paddedEdges(input.edges);
      this.#median = input.median;
    }
  }

  bin(columns: readonly FeatureColumn[], row: number): number {
    const column = columns[this.#feature];
    if (column.kind === 'levels') {
      const code = column.codes[row];
      return code === GAP ? 0 : (this.#bins.get(column.levels[code]) ?? 0);
    }
    return binOfNumber(this.#edges, this.#view(column.values[row]));
  }

  /** Writes the bins of `count` of the rows, from `first` on, into `bins` from `at` on. */
  fill(
    columns: readonly FeatureColumn[],
    rows: ArrayLike<number>,
    first: number,
    count: number,
    bins: Uint8Array,
    at: number,
  ): void {
    const column = columns[this.#feature];
    if (column.kind !== 'levels' && this.#view === VIEWS.value) {
      const { values } = column;
      const edges = this.#edges;
      for (let i = 0; i < count; i++) bins[at + i] = binOfNumber(edges, values[rows[first + i]]);
    } else if (column.kind === 'levels' && column.levels.length < count) {
      const byCode = Uint8Array.from(column.levels, (level) => this.#bins.get(level) ?? 0);
      for (let i = 0; i < count; i++) {
        const code = column.codes[rows[first + i]];
        bins[at + i] = code === GAP ? 0 : byCode[code];
      }
    } else for (let i = 0; i < count; i++) bins[at + i] = this.bin(columns, rows[first + i]);
  }

  /** The number or the level's bin, with `NaN` for a gap. */
  value(columns: readonly FeatureColumn[], row: number): number {
    const column = columns[this.#feature];
    if (column.kind !== 'levels') return this.#view(column.values[row]);
    return column.codes[row] === GAP ? Number.NaN : this.bin(columns, row);
  }

  /** A finite number, for learners that know nothing of bins or gaps. */
  number(columns: readonly FeatureColumn[], row: number): number {
    const column = columns[this.#feature];
    if (column.kind === 'levels') return this.bin(columns, row);
    const value = this.#view(column.values[row]);
    return Number.isNaN(value) ? this.#median : value;
  }
}

function isInput(input: unknown, kinds: readonly unknown[]): boolean {
  if (!isRecord(input) || !isIndex(input.feature, kinds.length)) return false;
  const { levels, bins, edges, view, median } = input;
  if (kinds[input.feature] === 'levels') {
    if (!isListOf(levels, (level) => typeof level === 'string')) return false;
    if (bins === undefined) return levels.length <= LAST_BIN;
    return isListOf(bins, (bin) => isIndex(bin, LAST_BIN + 1)) && bins.length === levels.length;
  }
  return (
    !('levels' in input) &&
    typeof view === 'string' &&
    Object.hasOwn(VIEWS, view) &&
    Number.isFinite(median) &&
    isListOf(edges, Number.isFinite) &&
    edges.length < LAST_BIN &&
    (edges as number[]).every((edge, i, all) => i === 0 || all[i - 1] < edge)
  );
}

export function loadInputs({ kinds, inputs }: Layout): InputReader[] {
  const isKind = (kind: unknown): boolean => kind === 'number' || kind === 'date' || kind === 'levels';
  expectSaved(isListOf(kinds, isKind) && isListOf(inputs, (input) => isInput(input, kinds)), 'inputs');
  return inputs.map((input) => new InputReader(input));
}

export function checkColumns(kinds: Layout['kinds'], columns: readonly FeatureColumn[]): void {
  let fits = columns.length === kinds.length;
  for (let i = 0; fits && i < kinds.length; i++) fits = columns[i].kind === kinds[i];
  expectSaved(fits, 'inputs for these columns');
}
