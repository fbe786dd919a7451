// Functions in terms of simpler ones, for an engine that lacks them for doubles or computes them poorly.
import { type Expr, of } from '../../contract/expression.ts';

const signOf = (x: Expr): Expr => x.below(0).choose(-1, 1);

const hypotenuse = (x: Expr): Expr => x.times(x).plus(1).call('sqrt');

/** Beyond this, 1 is lost beside a square. */
const VAST = 2 ** 28;

export function asinh(x: Expr): Expr {
  const size = x.abs();
  const kept = size.clamp(0, VAST);
  const excess = kept.plus(kept.times(kept).over(hypotenuse(kept).plus(1)));
  const sum = excess.plus(1);
  // Scaling by what the sum kept of the excess makes up for its rounding.
  const added = sum.minus(1);
  const near = sum.call('ln').times(excess.over(added.keepIf(added.above(0))));
  return size.above(VAST).choose(size.call('ln').plus(Math.LN2), added.equals(0).choose(excess, near)).times(signOf(x));
}

/** The angle is halved three times, after which its series needs few terms. */
function atan(x: Expr): Expr {
  let tangent = x.clamp(-1e100, 1e100);
  for (let halving = 0; halving < 3; halving++) tangent = tangent.over(hypotenuse(tangent).plus(1));
  const square = tangent.times(tangent);
  let series = of(1 / 23);
  for (let odd = 21; odd >= 1; odd -= 2) series = of(1 / odd).minus(square.times(series));
  return tangent.times(series).times(8);
}

const asin = (x: Expr): Expr => atan(x.over(of(1).minus(x).times(x.plus(1)).call('sqrt').plus(1))).times(2);

/** A power of ten must give a whole number, since bins and bits may follow. */
function log10(x: Expr): Expr {
  const rough = x.call('ln').over(Math.LN10);
  const nearest = rough.round().clamp(-300, 300);
  const powers = Array.from({ length: 601 }, (_, at) => Number(`1e${at - 300}`));
  return x.equals(nearest.plus(300).pick(powers)).choose(nearest, rough);
}

export const EXPANSIONS = {
  asinh,
  atan,
  asin,
  acos: (x: Expr): Expr => of(Math.PI / 2).minus(asin(x)),
  tan: (x: Expr): Expr => x.call('sin').over(x.call('cos')),
  log10,
};
