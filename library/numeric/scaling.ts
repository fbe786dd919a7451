// What every linear scaler shares. They differ only in the center and the spread that they learn.
import {
  asNumbers,
  type Column,
  censusOf,
  computedColumn,
  type Extent,
  is,
  isOnlyRounding,
  mapNumbers,
  type NumberColumn,
  type Summary,
  saturate,
  setting,
  summarize,
  summaryOf,
  typesOf,
  type ValuesOf,
} from '../../src/contract/for-kernels.ts';
import { type Lowering, saturated } from '../../src/contract/lowering.ts';
import {
  type Bounds,
  type boundParams,
  boundTypes,
  clipColumn,
  clipped,
  fitBounds,
  isUnbounded,
  UNBOUNDED,
} from './bounds.ts';

/** `(clip(x) - center) / spread * multiplier + offset` */
export interface Scaling extends Bounds {
  center: number;
  /** Half, because the whole range of finite values may be too great for a double. */
  halfSpread: number;
  multiplier: number;
  offset: number;
}

export const nonZero = is.type<number>('a number other than 0', (value) => Number.isFinite(value) && value !== 0);

export const stretchParams = {
  multiplier: setting(nonZero, 1),
  offset: setting(is.number(), 0),
};

export const scalingTypes = { ...boundTypes, ...typesOf(stretchParams), center: is.number(), halfSpread: is.positive };

/** Values whose spread is nothing, or only rounding error, are centered and not divided. */
export const scalingOf = (
  center: number,
  halfSpread: number,
  extent: Extent,
  { floor, cap }: Bounds = UNBOUNDED,
  { multiplier, offset }: ValuesOf<typeof stretchParams> = { multiplier: 1, offset: 0 },
): Scaling => ({
  center,
  halfSpread: isOnlyRounding(2 * halfSpread, extent) ? 0.5 : halfSpread,
  floor,
  cap,
  multiplier,
  offset,
});

/** The bounds that the parameters ask for, and a summary of the values once they are clipped. */
export function summarizeClipped(
  column: NumberColumn,
  params: ValuesOf<typeof boundParams>,
): { bounds: Bounds; summary: Summary } {
  const unclipped = summaryOf(column);
  const bounds = fitBounds(unclipped, params);
  return { bounds, summary: isUnbounded(bounds) ? unclipped : summarize(clipColumn(column, bounds).values) };
}

const scaled = (value: number, half: number, spread: number, times: number, plus: number, forGap: number): number =>
  Number.isNaN(value) ? forGap : ((value / 2 - half) / spread) * times + plus;

function writeScaled(
  values: Float64Array,
  into: Float32Array | Float64Array,
  { center, halfSpread, multiplier, offset }: Scaling,
  zero: number,
  gap: number,
): void {
  const half = center / 2;
  // Each `+` has V8 unbox a number once, and not for every row.
  const plus = +(offset || zero);
  const forGap = +gap;
  let i = 0;
  // V8 checks both arrays at every turn of a loop, which takes longer than one value's arithmetic.
  if (into instanceof Float32Array) {
    for (; i + 3 < values.length; i += 4) {
      into[i] = scaled(values[i], half, halfSpread, multiplier, plus, forGap);
      into[i + 1] = scaled(values[i + 1], half, halfSpread, multiplier, plus, forGap);
      into[i + 2] = scaled(values[i + 2], half, halfSpread, multiplier, plus, forGap);
      into[i + 3] = scaled(values[i + 3], half, halfSpread, multiplier, plus, forGap);
    }
  }
  for (; i < values.length; i++) into[i] = scaled(values[i], half, halfSpread, multiplier, plus, forGap);
}

/** `zero` is added in place of an offset of 0: positive zero clears the sign of a zero, and negative zero keeps it. */
export function scale(given: NumberColumn, scaling: Scaling, zero = 0): NumberColumn {
  const column = clipColumn(given, scaling);
  return computedColumn({
    rowCount: column.values.length,
    write: (into, forGap) => writeScaled(column.values, into, scaling, zero, forGap),
    largest() {
      const { min, max } = censusOf(column);
      const ends = Float64Array.of(min, max);
      writeScaled(ends, ends, scaling, zero, 0);
      return Math.max(Math.abs(ends[0]), Math.abs(ends[1]));
    },
  });
}

export const unscale = (column: Column, { center, halfSpread, multiplier, offset }: Scaling): NumberColumn =>
  mapNumbers(asNumbers(column), (value) => saturate(2 * (((value - offset) / multiplier) * halfSpread + center / 2)));

/** The members of a kernel whose state is a `Scaling`. */
export const scaler = {
  state: is.shape(scalingTypes),
  apply: (column: NumberColumn, scaling: Scaling): Column[] => [scale(column, scaling)],
  invert: ([column]: readonly Column[], scaling: Scaling): NumberColumn => unscale(column, scaling),
  lossless: (scaling: Scaling): boolean => isUnbounded(scaling),
};

export const scalerLowering: Required<Omit<Lowering<Scaling>, 'readsGaps'>> = {
  apply(x, scaling) {
    const { center, halfSpread, multiplier, offset } = scaling;
    return [
      clipped(x, scaling)
        .over(2)
        .minus(center / 2)
        .over(halfSpread)
        .times(multiplier)
        .plus(offset),
    ];
  },
  invert: (y, { center, halfSpread, multiplier, offset }) =>
    saturated(
      y
        .minus(offset)
        .over(multiplier)
        .times(halfSpread)
        .plus(center / 2)
        .times(2),
    ),
};
