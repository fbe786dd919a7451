import {
  asNumbers,
  defineKernel,
  is,
  MungeError,
  numberColumn,
  type Omission,
  oncePer,
  present,
  setting,
} from '../../src/contract/for-kernels.ts';
import type { Lowering } from '../../src/contract/lowering.ts';

interface Registers {
  signBit: boolean;
  integerBits: number;
  fractionalBits: number;
  /** What a set bit is written as. */
  on: number;
  /** Whether the registers held every training value exactly. */
  exact: boolean;
}

const MOST_BITS = 64;

/** The power of two of each bit, greatest first. */
const powersOf = oncePer(({ integerBits, fractionalBits }: Registers) =>
  Array.from({ length: integerBits + fractionalBits }, (_, bit) => integerBits - 1 - bit),
);

const OUT_OF_RANGE: Omission = {
  code: 'OUT_OF_RANGE',
  fault: 'a number that its bits cannot hold',
  outcome: 'Each becomes the nearest that they can. Set integerBits or signBit.',
};

/** Fixed-point binary, a column for each bit. A magnitude is truncated, and one too great sets every bit. */
export const qNotation = defineKernel({
  input: 'number',
  params: {
    signBit: setting(is.boolean, true),
    integerBits: setting(is.integer(0, MOST_BITS), 3),
    fractionalBits: setting(is.integer(0, MOST_BITS), 12),
    angleBits: setting(is.boolean, false),
  },
  gaps: 'numeric',
  state: is.shape({
    signBit: is.boolean,
    integerBits: is.integer(0, MOST_BITS),
    fractionalBits: is.integer(0, MOST_BITS),
    on: is.positive,
    exact: is.boolean,
  }),
  fit({ values }, { signBit, integerBits, fractionalBits, angleBits }): Registers {
    if (integerBits + fractionalBits === 0) {
      throw new MungeError('INVALID_PARAMETER', 'integerBits and fractionalBits are both 0. Give at least one bit.');
    }
    const [limit, steps] = [2 ** integerBits, 2 ** fractionalBits];
    const exact = present(values).every((x) => (signBit || x >= 0) && Math.abs(x) < limit && (x * steps) % 1 === 0);
    return { signBit, integerBits, fractionalBits, on: angleBits ? Math.PI : 1, exact };
  },
  names: (state, { stem }) => [
    ...(state.signBit ? [`${stem}_sign`] : []),
    ...powersOf(state).map((power) => `${stem}_2^${power}`),
  ],
  apply({ values }, state, context) {
    const { signBit, on } = state;
    const limit = 2 ** state.integerBits;
    for (let i = 0; i < values.length; i++) {
      if (Math.abs(values[i]) >= limit || (!signBit && values[i] < 0)) context.omit(OUT_OF_RANGE, i);
    }
    const rest = values.map((x) => (signBit ? Math.abs(x) : x));
    const bits = powersOf(state).map((power) => {
      const weight = 2 ** power;
      const bit = new Float64Array(rest.length);
      for (let i = 0; i < rest.length; i++) {
        if (rest[i] >= weight) {
          rest[i] -= weight;
          bit[i] = on;
        }
      }
      return bit;
    });
    // A gap is written as negative zero: the sign alone.
    if (signBit) bits.unshift(values.map((x) => (x >= 0 ? 0 : on)));
    return bits.map(numberColumn);
  },
  invert(columns, state) {
    const { signBit, fractionalBits, on, exact } = state;
    const bits = columns.map((column) => asNumbers(column).values);
    const signs = signBit ? bits.shift() : undefined;
    const weights = powersOf(state).map((power) => 2 ** power);
    // Where values were truncated, the middle of the last bit's step is the best guess.
    const lost = exact ? 0 : 2 ** -(fractionalBits + 1);
    return numberColumn(
      bits[0].map((_, row) => {
        let size = lost;
        for (let bit = 0; bit < bits.length; bit++) {
          if (Number.isNaN(bits[bit][row])) return Number.NaN;
          if (bits[bit][row] > on / 2) size += weights[bit];
        }
        const isNegative = signs !== undefined && signs[row] > on / 2;
        return isNegative ? -size || Number.NaN : size;
      }),
    );
  },
  lossless: ({ exact }) => exact,
});

export const qNotationLowering: Lowering<Registers> = {
  apply(x, state) {
    const { signBit, integerBits, on } = state;
    const size = (signBit ? x.abs() : x).clamp(0, 2 ** integerBits);
    const isTooGreat = size.equals(2 ** integerBits);
    const bits = powersOf(state).map((power) =>
      isTooGreat.or(
        size
          .over(2 ** power)
          .floor()
          .modulo(2)
          .equals(1),
      ),
    );
    return [...(signBit ? [x.atLeast(0).not()] : []), ...bits].map((isSet) => isSet.choose(on, 0));
  },
};
