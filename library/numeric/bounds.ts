import {
  is,
  MungeError,
  mapNumbers,
  type NumberColumn,
  type Summary,
  saturate,
  setting,
  type ValuesOf,
} from '../../src/contract/for-kernels.ts';
import type { Expr } from '../../src/contract/lowering.ts';

/** What values are clipped to. `null` leaves that side open. */
export interface Bounds {
  floor: number | null;
  cap: number | null;
}

export const boundTypes = { floor: is.nullOr(is.number()), cap: is.nullOr(is.number()) };

export const UNBOUNDED: Bounds = { floor: null, cap: null };

const bound = is.either(is.boolean, is.number());

export const boundParams = {
  cap: setting(bound, false),
  floor: setting(bound, false),
  stdevCap: setting(is.falseOr(is.positive), false),
};

export function checkedBounds(floor: number | false, cap: number | false): Bounds {
  if (floor !== false && cap !== false && floor > cap) {
    throw new MungeError(
      'INVALID_PARAMETER',
      `The floor, ${floor}, is above the cap, ${cap}. Lower it or raise the cap.`,
    );
  }
  return { floor: floor === false ? null : floor, cap: cap === false ? null : cap };
}

export function fitBounds(
  { min, max, mean, deviation }: Summary,
  { cap, floor, stdevCap }: ValuesOf<typeof boundParams>,
): Bounds {
  if (cap === false && floor === false && stdevCap !== false) {
    const reach = stdevCap * deviation;
    return { floor: saturate(mean - reach), cap: saturate(mean + reach) };
  }
  // A bound that is learned yields to one that was stated, so that the data cannot make the two cross.
  const stated = checkedBounds(floor === true ? false : floor, cap === true ? false : cap);
  return {
    floor: floor === true ? clip(min, stated) : stated.floor,
    cap: cap === true ? clip(max, stated) : stated.cap,
  };
}

export const isUnbounded = ({ floor, cap }: Bounds): boolean => floor === null && cap === null;

export function clip(value: number, { floor, cap }: Bounds): number {
  if (floor !== null && value < floor) return floor;
  return cap !== null && value > cap ? cap : value;
}

export const clipColumn = (column: NumberColumn, bounds: Bounds): NumberColumn =>
  isUnbounded(bounds) ? column : mapNumbers(column, (value) => clip(value, bounds));

export const clipped = (x: Expr, { floor, cap }: Bounds): Expr => x.clamp(floor ?? -Infinity, cap ?? Infinity);
