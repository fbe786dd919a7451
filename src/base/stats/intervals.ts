// Arithmetic on stretches of the number line that holds up to the largest double.
import { isOnlyRounding } from './describe.ts';

export interface Extent {
  min: number;
  max: number;
}

/** Turns an overflow into the largest finite number of its sign. */
export const saturate = (value: number): number => Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value));

export const halfRange = ({ min, max }: Extent): number => max / 2 - min / 2;

/** Whether the ends differ by no more than rounding error. */
export const isConstant = (extent: Extent): boolean => isOnlyRounding(extent.max - extent.min, extent);

/** How far `value` lies along the way, with 0 at `from` and 1 at `to`. */
export const shareOfWay = (value: number, from: number, to: number): number =>
  (value / 2 - from / 2) / (to / 2 - from / 2);

/** The inverse of `shareOfWay`, exact at both ends. */
export const partWay = (share: number, from: number, to: number): number =>
  share === 1 ? to : saturate(2 * (from / 2 + share * (to / 2 - from / 2)));

/** How many of the sorted values are less than `value`. */
export function countBelow(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many of the sorted values are at most `value`. */
export function countUpTo(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}
