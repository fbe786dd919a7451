import {
  asNumbers,
  type Column,
  checkLimit,
  defineKernel,
  GAP,
  is,
  LIMITS,
  numberColumn,
  type Omission,
  oncePer,
  setting,
} from '../../src/contract/for-kernels.ts';
import { type Expr, type Lowering, of, valueOfKey } from '../../src/contract/lowering.ts';
import { type Layout, layOutCodes, layOutFormulas, layoutNames, readCodes } from '../categoric/code-layout.ts';

type Combination = (number | null)[];

interface Combinations {
  layout: Layout;
  /** The rows met in training, with `null` for a gap. They are in the order of their codes. */
  known: Combination[];
}

const layoutName = is.oneOf('binary', 'ordinal', 'oneHot');

const valuesOf = (columns: readonly Column[]): Float64Array[] => columns.map((column) => asNumbers(column).values);

const mix = (hash: number, value: number): number => Math.imul(hash ^ (hash >>> 13) ^ value, 0x9e3779b1) | 0;

function rowHashes(inputs: readonly Float64Array[]): Int32Array {
  const hashes = new Int32Array(inputs[0].length);
  for (const values of inputs) for (let i = 0; i < hashes.length; i++) hashes[i] = mix(hashes[i], values[i]);
  return hashes;
}

/** Finds a row among combinations without making anything of it. */
class CombinationIndex {
  readonly known: Combination[] = [];
  readonly #positions = new Map<number, number[]>();

  constructor(known: readonly Combination[] = []) {
    for (const combination of known) this.add(combination);
  }

  add(combination: Combination): number {
    const hash = combination.reduce((sum: number, value) => mix(sum, value ?? 0), 0);
    this.#positions.set(hash, [...(this.#positions.get(hash) ?? []), this.known.length]);
    return this.known.push(combination) - 1;
  }

  /** The row's position in `known`, or `GAP`. */
  find(inputs: readonly Float64Array[], row: number, hash: number): number {
    for (const position of this.#positions.get(hash) ?? []) {
      const combination = this.known[position];
      let at = 0;
      while (at < inputs.length && (combination[at] === inputs[at][row] || isSameGap(combination[at], inputs[at][row])))
        at++;
      if (at === inputs.length) return position;
    }
    return GAP;
  }
}

const isSameGap = (known: number | null, value: number): boolean => known === null && Number.isNaN(value);

const indexOf = oncePer(({ known }: Combinations) => new CombinationIndex(known));

function compareCombinations(a: Combination, b: Combination): number {
  const at = a.findIndex((value, position) => value !== b[position]);
  return (a[at] ?? Infinity) - (b[at] ?? Infinity);
}

/** One-hot columns need no code for an unseen combination. The other layouts keep 0 for it. */
const firstCode = ({ layout }: Combinations): number => Number(layout !== 'oneHot');

export const codeCountOf = (state: Combinations): number => state.known.length + firstCode(state);

export function fitCombinations(columns: readonly Column[], layout: Layout): Combinations {
  const inputs = valuesOf(columns);
  const index = new CombinationIndex();
  const counts: number[] = [];
  for (const [row, hash] of rowHashes(inputs).entries()) {
    let position = index.find(inputs, row, hash);
    if (position === GAP)
      position = index.add(inputs.map((values) => (Number.isNaN(values[row]) ? null : values[row])));
    counts[position] = (counts[position] ?? 0) + 1;
  }
  const { known } = index;
  if (layout === 'oneHot') {
    const remedy = "Consolidate fewer columns, or use the mode true or 'ordinal'.";
    checkLimit('The number of one-hot combinations', known.length, LIMITS.transformWidth, remedy);
  }
  const order = [...known.keys()].sort(
    (a, b) => (layout === 'binary' ? 0 : counts[b] - counts[a]) || compareCombinations(known[a], known[b]),
  );
  return { layout, known: order.map((position) => known[position]) };
}

const UNSEEN_COMBINATION: Omission = {
  code: 'UNSEEN_COMBINATION',
  fault: 'a combination that training lacked',
  outcome: 'Each is encoded as zeros.',
};

/** Encodes several categoric columns as one, whose levels are their combinations. An unseen one is all zeros. */
export const combinations = defineKernel({
  input: 'set',
  params: {
    layout: setting(layoutName, 'binary'),
  },
  state: is.shape(
    { layout: layoutName, known: is.listOf(is.listOf(is.nullOr(is.number()))) },
    ({ known }) => known.length > 0 && known.every(({ length }) => length === known[0].length),
  ),
  fit: (columns, { layout }) => fitCombinations(columns, layout),
  inputCount: ({ known }) => known[0].length,
  names: (state, { stem }) => layoutNames(stem, state.layout, codeCountOf(state)),
  apply(columns, state, context) {
    const inputs = valuesOf(columns);
    const index = indexOf(state);
    const codes = rowHashes(inputs).map((hash, row) => {
      const position = index.find(inputs, row, hash);
      if (position === GAP) context.omit(UNSEEN_COMBINATION, row);
      return position === GAP ? GAP : position + firstCode(state);
    });
    return layOutCodes(codes, state.layout, codeCountOf(state));
  },
  invert(columns, state) {
    const positions = readCodes(columns, state.layout, codeCountOf(state)).map((code) => code - firstCode(state));
    return state.known[0].map((_, at) =>
      numberColumn(Float64Array.from(positions, (position) => state.known[position]?.[at] ?? Number.NaN)),
    );
  },
  lossless: true,
  codeCount: codeCountOf,
  learnsLevels: true,
});

/** The inputs are the digits of one key. Before that outgrows a double, the keys met so far are numbered afresh. */
function codeFormula(inputs: readonly Expr[], state: Combinations): Expr {
  let key = of(0);
  let keys = state.known.map(() => 0);
  let keyCount = 1;
  // Counts from 1, and keeps 0 for whatever training lacked.
  const numbered = (values: readonly number[]) => new Map([...new Set(values)].map((value, at) => [value, at + 1]));
  for (const [at, input] of inputs.entries()) {
    const cells = state.known.map((combination) => combination[at] ?? Infinity);
    const digits = numbered(cells);
    const base = digits.size + 1;
    if (keyCount * base > Number.MAX_SAFE_INTEGER) {
      const renumbered = numbered(keys);
      key = valueOfKey(key, renumbered, 0);
      keys = keys.map((each) => renumbered.get(each) as number);
      keyCount = renumbered.size + 1;
    }
    key = key.times(base).plus(valueOfKey(input.orElse(Infinity), digits, 0));
    keys = keys.map((each, row) => each * base + (digits.get(cells[row]) as number));
    keyCount *= base;
  }
  const first = firstCode(state);
  return valueOfKey(key, new Map(keys.map((each, position) => [each, position + first])), first - 1);
}

export const combinationsLowering: Lowering<Combinations, readonly Expr[]> = {
  apply: (inputs, state) => layOutFormulas(codeFormula(inputs, state), state.layout, codeCountOf(state)),
};
