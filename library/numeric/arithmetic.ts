// Functions of one number that learn nothing. A value outside a function's domain becomes a gap.
import {
  asNumbers,
  defineKernel,
  is,
  type Kernel,
  mapNumbers,
  type Omission,
  type Settings,
  saturate,
  setting,
  typesOf,
  type ValuesOf,
  type ValueType,
} from '../../src/contract/for-kernels.ts';
import { type Expr, type Lowering, saturated } from '../../src/contract/lowering.ts';
import { nonZero } from './scaling.ts';

interface Formula<Params> {
  forward(x: number, params: Params): number;
  backward(y: number, params: Params): number;
  /** True if absent. */
  lossless?: boolean | ((params: Params) => boolean);
}

const OUTSIDE_DOMAIN: Omission = {
  code: 'REFUSED_CELL',
  fault: 'a number for which a function in its tree has no value',
  outcome: 'Each is filled as a gap.',
};

export const pointwise = <Params extends Settings>(
  params: Params,
  { forward, backward, lossless = true }: Formula<ValuesOf<Params>>,
): Kernel<'number', Params, ValuesOf<Params>> =>
  defineKernel({
    input: 'number',
    params,
    fillsGaps: 'afterApply',
    state: is.shape(typesOf(params)) as ValueType<ValuesOf<Params>>,
    fit: (_column, values) => values,
    apply(column, state, context) {
      const output = mapNumbers(column, (x) => saturate(forward(x, state)));
      for (let row = 0; row < column.values.length; row++) {
        if (Number.isNaN(output.values[row]) && !Number.isNaN(column.values[row])) context.omit(OUTSIDE_DOMAIN, row);
      }
      return [output];
    },
    invert: ([column], state) => mapNumbers(asNumbers(column), (y) => saturate(backward(y, state))),
    lossless,
  });

export const addConstant = pointwise(
  { add: setting(is.number(), 1) },
  { forward: (x, { add }) => x + add, backward: (y, { add }) => y - add },
);

export const subtractConstant = pointwise(
  { subtract: setting(is.number(), 1) },
  { forward: (x, { subtract }) => x - subtract, backward: (y, { subtract }) => y + subtract },
);

export const multiplyByConstant = pointwise(
  { multiply: setting(nonZero, 2) },
  { forward: (x, { multiply }) => x * multiply, backward: (y, { multiply }) => y / multiply },
);

export const divideByConstant = pointwise(
  { divide: setting(nonZero, 2) },
  { forward: (x, { divide }) => x / divide, backward: (y, { divide }) => y * divide },
);

const isOdd = (power: number): boolean => Math.abs(power % 2) === 1;

export const raiseToPower = pointwise(
  { raiser: setting(nonZero, 2) },
  {
    forward: (x, { raiser }) => (x === 0 && raiser < 0 ? Number.NaN : x ** raiser),
    // Only an odd power gives negative numbers. For any other, a negative prediction is nearest to 0.
    backward: (y, { raiser }) =>
      isOdd(raiser) ? Math.sign(y) * Math.abs(y) ** (1 / raiser) : Math.max(y, 0) ** (1 / raiser),
    lossless: ({ raiser }) => raiser % 2 !== 0,
  },
);

export const squareRoot = pointwise({}, { forward: Math.sqrt, backward: (y) => Math.max(y, 0) ** 2 });

export const commonLogarithm = pointwise(
  {},
  { forward: (x) => (x > 0 ? Math.log10(x) : Number.NaN), backward: (y) => 10 ** y },
);

export const naturalLogarithm = pointwise(
  {},
  { forward: (x) => (x > 0 ? Math.log(x) : Number.NaN), backward: Math.exp },
);

export const absoluteValue = pointwise({}, { forward: Math.abs, backward: (y) => Math.max(y, 0), lossless: false });

export const addConstantLowering: Lowering<{ add: number }> = {
  apply: (x, { add }) => [saturated(x.plus(add))],
  invert: (y, { add }) => saturated(y.minus(add)),
};

export const subtractConstantLowering: Lowering<{ subtract: number }> = {
  apply: (x, { subtract }) => [saturated(x.minus(subtract))],
  invert: (y, { subtract }) => saturated(y.plus(subtract)),
};

export const multiplyByConstantLowering: Lowering<{ multiply: number }> = {
  apply: (x, { multiply }) => [saturated(x.times(multiply))],
  invert: (y, { multiply }) => saturated(y.over(multiply)),
};

export const divideByConstantLowering: Lowering<{ divide: number }> = {
  apply: (x, { divide }) => [saturated(x.over(divide))],
  invert: (y, { divide }) => saturated(y.times(divide)),
};

const notNegative = (y: Expr): Expr => y.clamp(0, Infinity);

export const raiseToPowerLowering: Lowering<{ raiser: number }> = {
  apply: (x, { raiser }) => [saturated(x.power(raiser))],
  invert(y, { raiser }) {
    const size = saturated((isOdd(raiser) ? y.abs() : notNegative(y)).power(1 / raiser));
    return isOdd(raiser) ? size.times(y.below(0).choose(-1, 1)) : size.orElse(Number.MAX_VALUE);
  },
};

export const squareRootLowering: Lowering = {
  apply: (x) => [x.call('sqrt')],
  invert: (y) => saturated(notNegative(y).power(2)),
};

export const commonLogarithmLowering: Lowering = {
  apply: (x) => [x.call('log10')],
  invert: (y) => y.times(Math.LN10).call('exp'),
};

export const naturalLogarithmLowering: Lowering = { apply: (x) => [x.call('ln')], invert: (y) => y.call('exp') };

export const absoluteValueLowering: Lowering = { apply: (x) => [x.abs()], invert: notNegative };
