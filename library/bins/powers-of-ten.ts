import { countUpTo, is, type NumberColumn, oncePer, setting, type ValuesOf } from '../../src/contract/for-kernels.ts';
import { type Expr, type Lowering, of } from '../../src/contract/lowering.ts';
import { type Bounds, boundTypes, checkedBounds, clip, clipped } from '../numeric/bounds.ts';
import { defineBinning, everyBin, type OneHotState, oneHotFormulas, oneHotOf, ordinalOf } from './binning.ts';

const params = {
  negvalues: setting(is.boolean, false),
  zeroset: setting(is.boolean, false),
  cap: setting(is.falseOr(is.number()), false),
  floor: setting(is.falseOr(is.number()), false),
};

interface Rule extends Bounds {
  negvalues: boolean;
  zeroset: boolean;
}

interface Decades extends Rule {
  /** For each bin, its value nearest to 0: 0 itself or a signed power of ten. `null` is a number left unused. */
  decades: (number | null)[];
}

const LEAST_POWER = -323;

/** Read from text, since `10 ** n` and `Math.log10` may both round to the wrong side of a power. */
const POWERS = /* @__PURE__ */ Float64Array.from({ length: 309 - LEAST_POWER }, (_, i) =>
  Number(`1e${LEAST_POWER + i}`),
);

const positionOf = (value: number): number => Math.max(0, countUpTo(POWERS, Math.abs(value)) - 1);

function decadeOf(input: number, rule: Rule): number {
  const value = clip(input, rule);
  if (value === 0) return rule.zeroset ? 0 : Number.NaN;
  return value > 0 || rule.negvalues ? Math.sign(value) * POWERS[positionOf(value)] : Number.NaN;
}

const binsOf = oncePer(({ decades }: Decades) => new Map(decades.map((decade, bin) => [decade, bin])));

/** `arrange` is given the decades of training in order of appearance, with `NaN` for the first value in none. */
const byDecade = (arrange: (seen: number[], rule: Rule) => Decades['decades']) =>
  defineBinning({
    params,
    gaps: 'numeric',
    state: is.shape({
      ...boundTypes,
      negvalues: is.boolean,
      zeroset: is.boolean,
      decades: is.listOf(is.nullOr(is.number())),
    }),
    fit({ values }: NumberColumn, { negvalues, zeroset, floor, cap }: ValuesOf<typeof params>): Decades {
      const rule = { negvalues, zeroset, ...checkedBounds(floor, cap) };
      return { ...rule, decades: arrange([...new Set(values.map((value) => decadeOf(value, rule)))], rule) };
    },
    count: ({ decades }) => decades.length,
    binOf: (value, bins) => binsOf(bins).get(decadeOf(value, bins)) ?? Number.NaN,
    isUnseen: (value, bins) => !Number.isNaN(value) && !Number.isNaN(decadeOf(value, bins)),
    valueIn: (bin, bins) => clip(bins.decades[bin] ?? Number.NaN, bins),
  });

export const powerOfTenOneHot = oneHotOf(
  byDecade((seen, { zeroset }) => [...(zeroset ? [0] : []), ...seen.filter(Boolean)].sort((a, b) => a - b)),
  {
    kept: ({ decades }) => everyBin(decades.length),
    name(stem, bin, { decades }) {
      const decade = decades[bin];
      return decade ? `${stem}_${decade < 0 ? '-' : ''}10^${positionOf(decade) + LEAST_POWER}` : `${stem}_zero`;
    },
  },
);

/** Numbered as Python Automunge numbers them: from 1 in order of appearance, where the first gap uses up a number. */
export const powerOfTenOrdinal = ordinalOf(
  byDecade((seen) => [null, ...seen.map((decade) => (Number.isNaN(decade) ? null : decade))]),
  () => 0,
);

function binFormula(x: Expr, bins: Decades): Expr {
  const value = clipped(x, bins);
  const isIn = (decade: number): Expr => {
    if (decade === 0) return value.equals(0);
    const size = value.times(Math.sign(decade));
    return size.atLeast(Math.abs(decade)).and(size.below(POWERS[positionOf(decade) + 1] ?? Infinity));
  };
  return bins.decades.reduce(
    (others: Expr, decade, bin) => (decade === null ? others : isIn(decade).choose(bin, others)),
    of(Number.NaN),
  );
}

export const powerOfTenOneHotLowering: Lowering<OneHotState<Decades>> = {
  apply: (x, state) => oneHotFormulas(binFormula(x, state.bins), state),
};

export const powerOfTenOrdinalLowering: Lowering<Decades> = { apply: (x, bins) => [binFormula(x, bins).orElse(0)] };
