// The normal distribution as formulas, for an export.
import { CENTER, NEAR_TAIL, type Rational } from '../../src/base/stats/normal.ts';
import { type Expr, of } from '../../src/contract/lowering.ts';

const polynomial = ([highest, ...others]: readonly number[], x: Expr): Expr =>
  others.reduce((sum, coefficient) => sum.times(x).plus(coefficient), of(highest));

const ratio = ([upper, lower]: Rational, x: Expr): Expr => polynomial(upper, x).over(polynomial(lower, x));

/** `normalQuantile`, but no farther out than the share 1e-10. */
export function normalQuantileOf(share: Expr): Expr {
  const fromMiddle = share.minus(0.5);
  const near = fromMiddle.clamp(-0.425, 0.425);
  const central = near.times(ratio(CENTER, of(0.180625).minus(near.times(near))));
  const isLow = fromMiddle.below(0);
  const depth = isLow.choose(share, of(1).minus(share)).clamp(1e-10, 0.075).call('ln').times(-1).call('sqrt');
  return near.equals(fromMiddle).choose(central, ratio(NEAR_TAIL, depth.minus(1.6)).times(isLow.choose(-1, 1)));
}

/** Enough for scores within 6 of 0. */
const SERIES_TERMS = 80;

/** `normalCdf`, to within 1e-15. */
export function normalCdfOf(z: Expr): Expr {
  const square = z.times(z);
  let series = of(1);
  for (let odd = 2 * SERIES_TERMS + 1; odd > 1; odd -= 2) series = series.times(square).over(odd).plus(1);
  return z
    .times(series)
    .times(square.over(-2).call('exp'))
    .over(Math.sqrt(2 * Math.PI))
    .plus(0.5);
}
