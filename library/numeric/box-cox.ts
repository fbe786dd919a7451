import {
  asNumbers,
  defineKernel,
  is,
  isConstant,
  mapNumbers,
  present,
  saturate,
  summarize,
} from '../../src/contract/for-kernels.ts';
import type { Lowering } from '../../src/contract/lowering.ts';

/** `((x / pivot) ** lambda - 1) / lambda`, or its limit, the logarithm, where `lambda` is 0. */
interface BoxCox {
  lambda: number;
  /** 0 gives the textbook transform. Any other changes only its scale and origin, to keep it within a double. */
  logPivot: number;
}

// Below the first exponent, the power is lost beside the 1 that it is taken from. Above the second it nears
// the limit of a 32-bit float. Past either, the curve goes on as its tangent, so that values stay in order.
const LEAST_EXPONENT = -16;
const GREATEST_EXPONENT = 60;

function grow(exponent: number): number {
  const kept = Math.max(LEAST_EXPONENT, Math.min(GREATEST_EXPONENT, exponent));
  return kept === exponent ? Math.expm1(kept) : Math.expm1(kept) + Math.exp(kept) * (exponent - kept);
}

const LEAST_GROWTH = grow(LEAST_EXPONENT);
const GREATEST_GROWTH = grow(GREATEST_EXPONENT);

function exponentOf(growth: number): number {
  const kept = Math.max(LEAST_GROWTH, Math.min(GREATEST_GROWTH, growth));
  return Math.log1p(kept) + (growth - kept) / (1 + kept);
}

/** The fill for a gap may be 0, which has no logarithm. */
const logOf = (x: number): number => (x > 0 ? Math.log(x) : Number.NaN);

const GOLDEN_SHARE = (3 - Math.sqrt(5)) / 2;
const SEARCH_PRECISION = 1e-6;

/** Golden-section search, for a function with one minimum. */
function argMin(cost: (at: number) => number, from: number, to: number): number {
  let [near, far] = [from, to];
  let best = near + GOLDEN_SHARE * (far - near);
  let least = cost(best);
  while (Math.abs(far - near) > SEARCH_PRECISION) {
    const trial = best + GOLDEN_SHARE * (far - best);
    const found = cost(trial);
    if (found < least) [near, best, least] = [best, trial, found];
    else [near, far] = [trial, near];
  }
  return best;
}

/** For logarithms with a mean of 0, the most likely power is the one whose outputs vary least. */
function scatter(centeredLogs: Float64Array, lambda: number): number {
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < centeredLogs.length; i++) {
    const output = lambda === 0 ? centeredLogs[i] : Math.expm1(lambda * centeredLogs[i]) / lambda;
    sum += output;
    squares += output * output;
  }
  return squares - (sum * sum) / centeredLogs.length;
}

/** The power transform that makes positive values most nearly normal, by maximum likelihood. */
export const boxCox = defineKernel({
  input: 'number',
  params: {},
  gaps: 'positivenumeric',
  state: is.shape({ lambda: is.number(), logPivot: is.number() }),
  fit({ values }): BoxCox {
    const logs = present(values.map(logOf));
    const { min, max, mean } = summarize(logs);
    if (min === max || isConstant(summarize(values))) return { lambda: 0, logPivot: mean };
    const span = max - min;
    const centered = logs.map((log) => (log - mean) / span);
    const lambda = argMin((power) => scatter(centered, power), -GREATEST_EXPONENT, GREATEST_EXPONENT) / span;
    const isSafe = [min, max].every((log) => lambda * log > LEAST_EXPONENT / 2 && lambda * log < GREATEST_EXPONENT / 2);
    return { lambda, logPivot: isSafe ? 0 : mean };
  },
  apply: (column, { lambda, logPivot }) => [
    mapNumbers(column, (x) => (lambda === 0 ? logOf(x) - logPivot : grow(lambda * (logOf(x) - logPivot)) / lambda)),
  ],
  invert: ([column], { lambda, logPivot }) =>
    mapNumbers(asNumbers(column), (y) => {
      const log = logPivot + (lambda === 0 ? y : exponentOf(lambda * y) / lambda);
      return Math.max(Number.MIN_VALUE, saturate(Math.exp(log)));
    }),
  lossless: true,
});

export const boxCoxLowering: Lowering<BoxCox> = {
  apply(x, { lambda, logPivot }) {
    const log = x.call('ln').minus(logPivot);
    if (lambda === 0) return [log];
    const exponent = log.times(lambda);
    const kept = exponent.clamp(LEAST_EXPONENT, GREATEST_EXPONENT);
    const power = kept.call('exp');
    // No target has expm1. Near 0, where subtracting 1 would lose the digits, its series takes over.
    const series = kept.times(kept.times(kept.over(6).plus(0.5)).plus(1));
    const growth = kept.abs().below(1e-4).choose(series, power.minus(1));
    return [growth.plus(power.times(exponent.minus(kept))).over(lambda)];
  },
  invert(y, { lambda, logPivot }) {
    if (lambda === 0) return y.plus(logPivot).call('exp');
    const growth = y.times(lambda);
    const kept = growth.clamp(LEAST_GROWTH, GREATEST_GROWTH);
    const exponent = kept
      .plus(1)
      .call('ln')
      .plus(growth.minus(kept).over(kept.plus(1)));
    return exponent.over(lambda).plus(logPivot).call('exp');
  },
};
