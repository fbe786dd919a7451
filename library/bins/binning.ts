// A way to put numbers in bins, and the two ways to write the bins down.
import {
  asNumbers,
  type Column,
  defineKernel,
  is,
  isIndex,
  type Kernel,
  mapNumbers,
  type NumberColumn,
  numberColumn,
  type Omission,
  oncePer,
  type Settings,
  type ValuesOf,
  type ValueType,
} from '../../src/contract/for-kernels.ts';
import type { Expr } from '../../src/contract/lowering.ts';

export interface Binning<Params extends Settings, Bins>
  extends Pick<Kernel<'number', Params, Bins>, 'params' | 'state' | 'gaps' | 'fillsGaps'> {
  fit(column: NumberColumn, params: ValuesOf<Params>): Bins;
  count(bins: Bins): number;
  /** The number of a value's bin, from 0, or `NaN` if it falls in none. */
  binOf(value: number, bins: Bins): number;
  /** Whether a value in no bin would have had one, had training held the like. */
  isUnseen?(value: number, bins: Bins): boolean;
  /** A value that falls in a bin, or `NaN` if none does. */
  valueIn(bin: number, bins: Bins): number;
}

interface OneHotForm<Bins> {
  /** The bins that get a column, in order. By default, those that training rows fell in. */
  kept?(bins: Bins): number[] | undefined;
  name?(stem: string, bin: number, bins: Bins): string;
}

export interface OneHotState<Bins> {
  bins: Bins;
  kept: number[];
}

const UNSEEN_BIN: Omission = {
  code: 'UNSEEN_BIN',
  fault: 'a number in a bin that training left empty',
  outcome: 'Each is encoded as in no bin.',
};

export const everyBin = (count: number): number[] => Array.from({ length: count }, (_, bin) => bin);

const positionsOf = oncePer(({ kept }: OneHotState<unknown>) => new Map(kept.map((bin, position) => [bin, position])));

/** For each row, the position of its greatest score, or `NaN` if none is above `least`. */
export function strongest(scores: readonly Float64Array[], least: number): NumberColumn {
  const best = new Float64Array(scores[0]?.length ?? 0).fill(least);
  const positions = new Float64Array(best.length).fill(Number.NaN);
  for (const [position, values] of scores.entries()) {
    for (let row = 0; row < best.length; row++) {
      if (values[row] > best[row]) {
        best[row] = values[row];
        positions[row] = position;
      }
    }
  }
  return numberColumn(positions);
}

/** A column for each bin. A gap, or a value whose bin has no column, sets none. */
export const oneHotOf = <Params extends Settings, Bins>(
  { params, gaps, fillsGaps, state: savedBins, fit, count, binOf, isUnseen, valueIn }: Binning<Params, Bins>,
  { kept, name = (stem, bin) => `${stem}_${bin}` }: OneHotForm<Bins> = {},
): Kernel<'number', Params, OneHotState<Bins>> =>
  defineKernel({
    input: 'number',
    params,
    gaps,
    fillsGaps,
    state: is.shape(
      { bins: is.record, kept: is.numbers },
      ({ bins, kept }) => savedBins.accepts(bins) && kept.every((bin) => isIndex(bin, count(bins))),
    ) as ValueType<OneHotState<Bins>>,
    fit(column, values): OneHotState<Bins> {
      const bins = fit(column, values);
      const occupied = (): number[] =>
        [...new Set(mapNumbers(column, (value) => binOf(value, bins)).values)]
          .filter((bin) => !Number.isNaN(bin))
          .sort((a, b) => a - b);
      return { bins, kept: kept?.(bins) ?? occupied() };
    },
    names: (state, { stem }) => state.kept.map((bin) => name(stem, bin, state.bins)),
    apply({ values }, state, context): Column[] {
      const positions = positionsOf(state);
      const outputs = state.kept.map(() => new Float64Array(values.length));
      for (let row = 0; row < values.length; row++) {
        if (Number.isNaN(values[row])) continue;
        const bin = binOf(values[row], state.bins);
        const position = positions.get(bin);
        if (position !== undefined) outputs[position][row] = 1;
        else if (!Number.isNaN(bin) || isUnseen?.(values[row], state.bins)) context.omit(UNSEEN_BIN, row);
      }
      return outputs.map(numberColumn);
    },
    invert(columns, state) {
      const scores = columns.map((column) => asNumbers(column).values);
      return mapNumbers(strongest(scores, 0), (position) => valueIn(state.kept[position], state.bins));
    },
  });

/** One column of bin numbers. `outsider` gives the code for a gap or a value in no bin, which else stays a gap. */
export const ordinalOf = <Params extends Settings, Bins>(
  { params, gaps, fillsGaps, state, fit, count, binOf, isUnseen, valueIn }: Binning<Params, Bins>,
  outsider?: (bins: Bins) => number,
): Kernel<'number', Params, Bins> =>
  defineKernel({
    input: 'number',
    params,
    gaps,
    fillsGaps,
    state,
    fit,
    apply({ values }, bins, context): Column[] {
      const outside = outsider?.(bins) ?? Number.NaN;
      const codes = new Float64Array(values.length);
      for (let row = 0; row < values.length; row++) {
        const bin = Number.isNaN(values[row]) ? Number.NaN : binOf(values[row], bins);
        codes[row] = Number.isNaN(bin) ? outside : bin;
        if (Number.isNaN(bin) && isUnseen?.(values[row], bins)) context.omit(UNSEEN_BIN, row);
      }
      return [numberColumn(codes)];
    },
    invert: ([column], bins) =>
      mapNumbers(asNumbers(column), (code) => {
        const bin = Math.round(code);
        return bin >= 0 && bin < count(bins) ? valueIn(bin, bins) : Number.NaN;
      }),
    codeCount: (bins) => Math.max(count(bins), (outsider?.(bins) ?? 0) + 1),
  });

export const defineBinning = <Params extends Settings, Bins>(binning: Binning<Params, Bins>): Binning<Params, Bins> =>
  binning;

/** The outputs of `oneHotOf` as formulas, from that of the bin, which is a gap for a value in none. */
export const oneHotFormulas = (bin: Expr, { kept }: OneHotState<unknown>): Expr[] =>
  kept.map((each) => bin.equals(each).asNumber());
