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

export function binOfNumber(edges: Float64Array, value: number): number {
  if (Number.isNaN(value)) return 0;
  let below = 0;
  for (let span = edges.length; span > 0; ) {
    const half = (span + 1) >> 1;
    below += half & -Number(edges[below + half - 1] < value);
    span -= half;
  }
  return below + 1;
}

export class InputReader {
  readonly #feature: number;
  readonly #view: (value: number) => number = VIEWS.value;
  readonly #edges: Float64Array | undefined;
  readonly #median: number = 0;
  readonly #bins = new Map<string, number>();

  constructor(input: Input) {
    this.#feature = input.feature;
    if ('levels' in input) {
      for (const [place, level] of input.levels.entries()) this.#bins.set(level, input.bins?.[place] ?? place + 1);
    } else {
      this.#view = VIEWS[input.view];
      this.#edges = new Float64Array(input.edges);
      this.#median = input.median;
    }
  }

  bin(columns: readonly FeatureColumn[], row: number): number {
    const column = columns[this.#feature];
    if (column.kind === 'levels') {
      const code = column.codes[row];
      return code === GAP ? 0 : (this.#bins.get(column.levels[code]) ?? 0);
    }
    return this.#edges ? binOfNumber(this.#edges, this.#view(column.values[row])) : 0;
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
