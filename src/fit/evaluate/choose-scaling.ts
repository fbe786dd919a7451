import { shapiroWilk } from '../../base/stats/shapiro-wilk.ts';
import { skewness } from '../../base/stats/skewness.ts';
import type { Choice } from './choose-category.ts';

const LEAST_NORMAL_P = 0.025;
const LONG_TAIL_SKEW = 1.5;
/** Nearer to zero, a power transform magnifies the smallest values without bound. */
const LEAST_FOR_BOX_COX = 0.1;

const brief = (value: number): number => Number(value.toPrecision(3));

/** The scaling that suits the shape of some numbers, for `powertransform: true` and `ptfm`. */
export function chooseScaling(numbers: Float64Array): Choice {
  const sorted = numbers.toSorted();
  const { p } = shapiroWilk(sorted);
  const test = `Shapiro-Wilk p ${p < 0.001 ? '< 0.001' : `= ${brief(p)}`}`;
  if (p > LEAST_NORMAL_P) return { category: 'nmbr', reason: `Its numbers look normal (${test}).` };
  const skew = skewness(sorted);
  const figures = `(${test}, skew ${brief(skew)})`;
  if (skew < LONG_TAIL_SKEW) {
    return { category: 'mnmx', reason: `Its numbers are not normal, and have no long upper tail ${figures}.` };
  }
  const tail = `Its numbers have a long upper tail ${figures}`;
  return sorted[0] >= LEAST_FOR_BOX_COX
    ? { category: 'bxcx', reason: `${tail}, and all are positive.` }
    : { category: 'MAD3', reason: `${tail}, and some are below ${LEAST_FOR_BOX_COX}, too low for Box-Cox.` };
}
