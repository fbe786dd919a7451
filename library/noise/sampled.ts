// Noise parameters that are themselves drawn: from a list of candidates, or from a distribution.
import { is, type Random, type ValueType } from '../../src/contract/for-kernels.ts';
import { drawShare, QUANTILES } from './distributions.ts';

export type Distribution =
  | { distribution: keyof typeof QUANTILES; loc?: number; scale?: number }
  | { distribution: 'uniform' | 'loguniform'; low: number; high: number };

export type Sampled = number | readonly number[] | Distribution;

function isDistribution(value: unknown): value is Distribution {
  if (!is.record.accepts(value)) return false;
  const { distribution, ...figures } = value;
  const keys = Object.keys(figures);
  if (!Object.values(figures).every(Number.isFinite)) return false;
  const { scale = 1, low, high } = figures as Record<string, number>;
  if (keys.every((key) => key === 'loc' || key === 'scale')) {
    return Object.hasOwn(QUANTILES, distribution as string) && scale >= 0;
  }
  return keys.length === 2 && low <= high && (distribution === 'uniform' || (distribution === 'loguniform' && low > 0));
}

/** A number within the bounds, a list of such numbers, or a distribution. */
export function sampled(min?: number, max?: number): ValueType<Sampled> {
  const fixed = is.number(min, max);
  const candidates = is.listOf(fixed);
  return is.type(
    `${fixed.expects}, a list of candidates, { distribution: "uniform" or "loguniform", low, high }, or { distribution: "normal", "laplace", "exponential" or "uniform", loc, scale }`,
    (value) => fixed.accepts(value) || (candidates.accepts(value) && value.length > 0) || isDistribution(value),
  );
}

export function sample(value: Sampled, random: Random): number {
  if (typeof value === 'number') return value;
  if (!('distribution' in value)) return value[Math.floor(random() * value.length)];
  const share = drawShare(random);
  if (!('low' in value)) return (value.loc ?? 0) + (value.scale ?? 1) * QUANTILES[value.distribution](share);
  const { distribution, low, high } = value;
  return distribution === 'uniform' ? low + share * (high - low) : low * (high / low) ** share;
}
