import { MungeError, show } from '../../base/errors.ts';
import { isRecord } from '../../base/json.ts';
import { is, readSettings, setting, type ValueType } from '../../base/settings.ts';

/** The values that one parameter may take. A `randint` stops short of `high`, as SciPy's does. */
export type Dimension =
  { choices: readonly unknown[] } | { distribution: 'randint' | 'uniform' | 'loguniform'; low: number; high: number };

export type Space = Record<string, Dimension>;

/** A place in a space: for each dimension in order, a number from 0 up to 1. */
export type Point = number[];

const optionalNumber = setting<number | undefined>(is.number(), undefined, 'A bound of the distribution.');
const DISTRIBUTION = {
  distribution: setting<'randint' | 'uniform' | 'loguniform' | undefined>(
    is.oneOf('randint', 'uniform', 'loguniform'),
    undefined,
    'The distribution.',
  ),
  low: optionalNumber,
  high: optionalNumber,
  loc: optionalNumber,
  scale: optionalNumber,
};

function valueAt(dimension: Dimension, share: number): unknown {
  if ('choices' in dimension) return dimension.choices[Math.floor(share * dimension.choices.length)];
  const { distribution, low, high } = dimension;
  if (distribution === 'loguniform') return low * (high / low) ** share;
  const value = low + share * (high - low);
  return distribution === 'randint' ? Math.min(high - 1, Math.floor(value)) : value;
}

export const valuesAt = (space: Space, point: Point): Record<string, unknown> =>
  Object.fromEntries(Object.entries(space).map(([name, dimension], i) => [name, valueAt(dimension, point[i])]));

/** Reads a list or a distribution as the values to search, all of which must be of the parameter's type. */
export function readDimension(given: unknown, type: ValueType<unknown>, place: string): Dimension | undefined {
  const refuse = (remedy: string): never => {
    throw new MungeError('INVALID_PARAMETER', `The parameter ${place} is ${show(given)}. ${remedy}`);
  };
  if (Array.isArray(given)) {
    const isValid = given.length > 0 && is.listOf(type).accepts(given);
    return isValid ? { choices: given } : refuse(`A list to search needs values that are each ${type.expects}.`);
  }
  if (!isRecord(given) || !('distribution' in given)) return undefined;
  const { distribution, loc, scale, ...bounds } = readSettings(DISTRIBUTION, given, 'parameter', place);
  const low = bounds.low ?? loc ?? Number.NaN;
  const high = bounds.high ?? low + (scale ?? Number.NaN);
  const isWhole = Number.isInteger(low) && Number.isInteger(high);
  if (
    !distribution ||
    !(low < high) ||
    (distribution === 'loguniform' && low <= 0) ||
    (distribution === 'randint' && !isWhole)
  ) {
    return refuse('A distribution needs a low below its high: whole for randint, and above 0 for loguniform.');
  }
  const dimension = { distribution, low, high };
  const isValid = [1e-9, Math.SQRT1_2, 1 - 1e-9].every((share) => type.accepts(valueAt(dimension, share)));
  return isValid ? dimension : refuse(`Every value that it can draw must be ${type.expects}.`);
}

/** How many distinct points a space has, which is infinite if any dimension is continuous. */
export const sizeOf = (space: Space): number =>
  Object.values(space).reduce((size, dimension) => {
    if ('choices' in dimension) return size * dimension.choices.length;
    return size * (dimension.distribution === 'randint' ? dimension.high - dimension.low : Number.POSITIVE_INFINITY);
  }, 1);
