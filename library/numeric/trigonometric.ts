import { is, setting } from '../../src/contract/for-kernels.ts';
import type { Lowering } from '../../src/contract/lowering.ts';
import { pointwise } from './arithmetic.ts';

/** `low` and `high` bound the function's values, so that a prediction beyond them inverts to the nearest end. */
const operation = (forward: (x: number) => number, backward: (y: number) => number, low: number, high: number) => ({
  forward,
  backward: (y: number) => backward(Math.max(low, Math.min(high, y))),
});

const arcsin = operation(Math.asin, Math.sin, -Math.PI / 2, Math.PI / 2);
const arccos = operation(Math.acos, Math.cos, 0, Math.PI);
const arctan = operation(Math.atan, Math.tan, -Math.PI / 2, Math.PI / 2);

const OPERATIONS = {
  sin: operation(Math.sin, Math.asin, -1, 1),
  cos: operation(Math.cos, Math.acos, -1, 1),
  tan: { forward: Math.tan, backward: Math.atan },
  arcsin,
  arccos,
  arctan,
  arsn: arcsin,
  arcs: arccos,
  artn: arctan,
};

export const trigonometric = pointwise(
  {
    operation: setting(is.oneOf(...(Object.keys(OPERATIONS) as (keyof typeof OPERATIONS)[])), 'sin'),
  },
  {
    forward: (x, state) => OPERATIONS[state.operation].forward(x),
    backward: (y, state) => OPERATIONS[state.operation].backward(y),
    lossless: false,
  },
);

const FUNCTION_NAMES = {
  sin: 'sin',
  cos: 'cos',
  tan: 'tan',
  arcsin: 'asin',
  arccos: 'acos',
  arctan: 'atan',
  arsn: 'asin',
  arcs: 'acos',
  artn: 'atan',
} as const;

export const trigonometricLowering: Lowering<{ operation: keyof typeof OPERATIONS }> = {
  apply: (x, state) => [x.call(FUNCTION_NAMES[state.operation])],
};
