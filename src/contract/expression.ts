// The intermediate form of an export: formulas over one row, from which ONNX and each SQL dialect are written.
// A number is a double or a gap. Arithmetic on a gap gives a gap, and a comparison with one is false.

/** The functions of one number that every target has. */
export const FUNCTIONS = {
  abs: Math.abs,
  floor: Math.floor,
  sqrt: Math.sqrt,
  ln: Math.log,
  log10: Math.log10,
  exp: Math.exp,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  asinh: Math.asinh,
};
export type FunctionName = keyof typeof FUNCTIONS;

/** A row goes to `yes` if its feature is at most the number, or is one of the whole numbers listed. */
export interface Split {
  feature: number;
  test: number | readonly number[];
  yes: Tree;
  no: Tree;
}

/** Whole numbers that are added to some of the scores. */
export type Leaf = readonly (readonly [score: number, amount: number])[];

export type Tree = Split | Leaf;

export const isSplit = (tree: Tree): tree is Split => 'test' in tree;

export interface Forest {
  trees: readonly Tree[];
  scoreCount: number;
}

/** What a text may differ in from a key and still match it. `case` includes blanks. */
export type Leeway = 'none' | 'blanks' | 'case';

export type Operation =
  | { op: 'constant'; value: number }
  /** A source column. A date is milliseconds since 1970. An infinity is a gap unless it is kept, and so is empty text. */
  | { op: 'input'; column: string; type: 'number' | 'date' | 'text'; keepsInfinity?: boolean }
  | { op: '+' | '-' | '*' | '/' | '<' | '<=' | '=' | 'and' | 'or' | 'not' | 'isGap' | FunctionName }
  /** The second operand where the first holds, and else the third. */
  | { op: 'choose' }
  /** The greatest of operands that are no gaps. */
  | { op: 'greatest' }
  /** The nearest 32-bit float. */
  | { op: 'float' }
  | { op: 'clamp'; low: number; high: number }
  | { op: 'power'; exponent: number }
  | { op: 'sum'; weights: readonly number[] }
  /** The entry at a place, from 0, that is no gap and lies in the table. */
  | { op: 'pick'; table: readonly number[] }
  /** The second operand or, where that is a gap, the code of the text that is the first, if it has one. */
  | { op: 'match'; codes: ReadonlyMap<string, number>; leeway: Leeway }
  /** The number that a text spells, or a gap. It is needed only where the second operand is a gap. */
  | { op: 'parse' }
  /** One score of a forest. The first operand marks the rows that need it, and the others are the features. */
  | { op: 'score'; forest: Forest; score: number };

/** What is known of a formula's values, so that a check that cannot fail is not written. */
export interface Facts {
  low: number;
  high: number;
  isWhole: boolean;
  mayBeGap: boolean;
  /** Whether every engine computes the same bits. Logarithms and the like may differ in the last one. */
  isExact: boolean;
}

export type Operand = Expr | number;

const FLAG = { low: 0, high: 1, isWhole: true, mayBeGap: false };
const ANY = { low: -Infinity, high: Infinity };

function extent(values: readonly number[]): Pick<Facts, 'low' | 'high'> {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return { low, high };
}

const factsOf = (values: readonly number[]): Partial<Facts> => ({
  ...extent(values),
  isWhole: values.every((value) => Number.isNaN(value) || Number.isInteger(value)),
  mayBeGap: values.some(Number.isNaN),
});

const ARITHMETIC = {
  '+': (a: number, b: number) => a + b,
  '-': (a: number, b: number) => a - b,
  '*': (a: number, b: number) => a * b,
  '/': (a: number, b: number) => a / b,
};

/** A formula. A flag is 1 or 0, but only `asNumber` makes it fit for arithmetic. Constants are folded as it is built. */
export class Expr implements Facts {
  readonly operation: Operation;
  readonly operands: readonly Expr[];
  readonly low: number;
  readonly high: number;
  readonly isWhole: boolean;
  readonly mayBeGap: boolean;
  readonly isExact: boolean;

  constructor(operation: Operation, operands: readonly Expr[] = [], facts: Partial<Facts> = {}) {
    this.operation = operation;
    this.operands = operands;
    this.low = facts.low ?? -Infinity;
    this.high = facts.high ?? Infinity;
    this.isWhole = facts.isWhole ?? false;
    this.mayBeGap = facts.mayBeGap ?? operands.some(({ mayBeGap }) => mayBeGap);
    this.isExact = facts.isExact ?? operands.every(({ isExact }) => isExact);
  }

  /** The value, if it is the same in every row. */
  get constant(): number | undefined {
    return this.operation.op === 'constant' ? this.operation.value : undefined;
  }

  plus(other: Operand): Expr {
    if (this.constant === 0) return of(other);
    return other === 0 ? this : this.#arithmetic('+', of(other));
  }

  minus(other: Operand): Expr {
    return other === 0 ? this : this.#arithmetic('-', of(other));
  }

  times(other: Operand): Expr {
    return other === 1 ? this : this.#arithmetic('*', of(other));
  }

  /** The divisor must never be 0, which stops a database. */
  over(other: Operand): Expr {
    return other === 1 ? this : this.#arithmetic('/', of(other));
  }

  #arithmetic(op: keyof typeof ARITHMETIC, other: Expr): Expr {
    const compute = ARITHMETIC[op];
    if (this.constant !== undefined && other.constant !== undefined) return of(compute(this.constant, other.constant));
    const corners = [this.low, this.high].flatMap((a) => [compute(a, other.low), compute(a, other.high)]);
    const isOpen = corners.some(Number.isNaN) || (op === '/' && other.low <= 0 && other.high >= 0);
    const isWhole = op !== '/' && this.isWhole && other.isWhole;
    return new Expr({ op }, [this, other], { ...(isOpen ? ANY : extent(corners)), isWhole });
  }

  below(other: Operand): Expr {
    const that = of(other);
    return this.#comparison('<', that, this.high < that.low, this.low >= that.high);
  }

  atMost(other: Operand): Expr {
    const that = of(other);
    return this.#comparison('<=', that, this.high <= that.low, this.low > that.high);
  }

  above(other: Operand): Expr {
    return of(other).below(this);
  }

  atLeast(other: Operand): Expr {
    return of(other).atMost(this);
  }

  equals(other: Operand): Expr {
    const that = of(other);
    const [flag, yes, no] = this.operation.op === 'choose' ? this.operands : [];
    if (yes?.constant !== undefined && no.constant !== undefined && that.constant !== undefined) {
      return yes.constant === that.constant ? flag : no.constant === that.constant ? flag.not() : of(0);
    }
    const isAlways = this.high <= that.low && this.low >= that.high;
    return this.#comparison('=', that, isAlways, this.high < that.low || this.low > that.high);
  }

  #comparison(op: '<' | '<=' | '=', other: Expr, isAlways: boolean, isNever: boolean): Expr {
    if (isNever) return of(0);
    return isAlways ? this.isGap().or(other.isGap()).not() : new Expr({ op }, [this, other], FLAG);
  }

  isGap(): Expr {
    if (!this.mayBeGap || this.constant !== undefined) return of(Number(this.mayBeGap));
    return new Expr({ op: 'isGap' }, [this], { ...FLAG, isExact: true });
  }

  and(other: Expr): Expr {
    if (this.constant === 0 || other.constant === 1) return this;
    return this.constant === 1 || other.constant === 0 ? other : new Expr({ op: 'and' }, [this, other], FLAG);
  }

  or(other: Expr): Expr {
    if (this.constant === 1 || other.constant === 0) return this;
    return this.constant === 0 || other.constant === 1 ? other : new Expr({ op: 'or' }, [this, other], FLAG);
  }

  not(): Expr {
    if (this.constant !== undefined) return of(1 - this.constant);
    return this.operation.op === 'not' ? this.operands[0] : new Expr({ op: 'not' }, [this], FLAG);
  }

  /** Of a flag: `yes` where it holds, and else `no`. */
  choose(yes: Operand, no: Operand): Expr {
    const [a, b] = [of(yes), of(no)];
    if (this.constant !== undefined) return this.constant ? a : b;
    if (a === b || (a.constant !== undefined && Object.is(a.constant, b.constant))) return a;
    if (this.operation.op === 'not') return this.operands[0].choose(b, a);
    const fillsItself = this.operation.op === 'isGap' && this.operands[0] === b;
    return new Expr({ op: 'choose' }, [this, a, b], {
      low: Math.min(a.low, b.low),
      high: Math.max(a.high, b.high),
      isWhole: a.isWhole && b.isWhole,
      mayBeGap: a.mayBeGap || (b.mayBeGap && !fillsItself),
    });
  }

  asNumber(): Expr {
    return this.choose(1, 0);
  }

  /** This, with `fill` in its gaps. */
  orElse(fill: Operand): Expr {
    return Number.isNaN(fill) ? this : this.isGap().choose(fill, this);
  }

  /** This where the flag holds, and else a gap. */
  keepIf(flag: Expr): Expr {
    const [tested] = flag.operation.op === 'not' ? flag.operands : [];
    return tested?.operation.op === 'isGap' && tested.operands[0] === this ? this : flag.choose(this, Number.NaN);
  }

  /** This, with a gap wherever `other` has one. */
  withGapsOf(other: Expr): Expr {
    return this.keepIf(other.isGap().not());
  }

  clamp(low: number, high: number): Expr {
    const within = (value: number): number => Math.max(low, Math.min(high, value));
    if (this.constant !== undefined) return of(within(this.constant));
    const limits = { low: this.low < low ? low : -Infinity, high: this.high > high ? high : Infinity };
    if (limits.low === -Infinity && limits.high === Infinity) return this;
    const isWhole = this.isWhole && [limits.low, limits.high].every((limit) => limit === Math.floor(limit));
    return new Expr({ op: 'clamp', ...limits }, [this], { low: within(this.low), high: within(this.high), isWhole });
  }

  abs(): Expr {
    if (this.low >= 0) return this;
    return this.#call('abs', { low: 0, high: Math.max(-this.low, this.high), isWhole: this.isWhole });
  }

  floor(): Expr {
    if (this.isWhole) return this;
    return this.#call('floor', { low: Math.floor(this.low), high: Math.floor(this.high), isWhole: true });
  }

  /** As `Math.round`, which takes halves upward. */
  round(): Expr {
    const whole = this.floor();
    return whole === this ? this : whole.plus(this.minus(whole).atLeast(0.5).asNumber());
  }

  /** The remainder, which is never negative. */
  modulo(period: number): Expr {
    return this.minus(this.over(period).floor().times(period));
  }

  /** A value outside the function's domain gives a gap, where a database would stop. */
  call(name: Exclude<FunctionName, 'abs' | 'floor'>): Expr {
    if (name === 'sqrt') return this.keepIf(this.atLeast(0)).#call(name, { low: 0, high: Math.sqrt(this.high) });
    const reaching = (reach: number): Partial<Facts> => ({ low: -reach, high: reach, isExact: false });
    if (name === 'ln' || name === 'log10') return this.keepIf(this.above(0)).#call(name, reaching(746));
    if (name === 'asin' || name === 'acos') return this.keepIf(this.abs().atMost(1)).#call(name, reaching(4));
    // Beyond these ends PostgreSQL reports an underflow or an overflow.
    if (name === 'exp') {
      const kept = this.clamp(-700, 709);
      return kept.#call(name, { low: 0, high: 2 * Math.exp(kept.high), isExact: false });
    }
    return this.#call(name, reaching({ sin: 1, cos: 1, atan: 2, asinh: 746, tan: 1e19 }[name]));
  }

  #call(op: FunctionName, facts: Partial<Facts>): Expr {
    return this.constant === undefined ? new Expr({ op }, [this], facts) : of(FUNCTIONS[op](this.constant));
  }

  /** A gap where the power has no real, finite value. */
  power(exponent: number): Expr {
    if (exponent === 2) return this.times(this);
    const real = Number.isInteger(exponent) ? this : this.keepIf(this.atLeast(0));
    const base = exponent < 0 ? real.keepIf(real.equals(0).not()) : real;
    if (base.constant !== undefined) return of(base.constant ** exponent);
    return new Expr({ op: 'power', exponent }, [base], { isExact: false });
  }

  /** The nearest 32-bit float, which is finite. */
  float(): Expr {
    const kept = this.clamp(-LARGEST_FLOAT, LARGEST_FLOAT);
    if (kept.constant !== undefined) return of(Math.fround(kept.constant));
    if (kept.isWhole && kept.low >= -(2 ** 24) && kept.high <= 2 ** 24) return kept;
    // Rounding away 29 bits hides a difference in the last one, for all but about one value in a hundred million.
    const facts = { low: Math.fround(kept.low), high: Math.fround(kept.high), isExact: true };
    return new Expr({ op: 'float' }, [kept], facts);
  }

  /** The same formula, where a difference in its last bit is of no account. */
  takenAsExact(): Expr {
    return new Expr(this.operation, this.operands, { ...this, isExact: true });
  }

  /** The table's entry at this place, from 0. A gap gives a gap. */
  pick(table: readonly number[]): Expr {
    if (this.mayBeGap) return this.orElse(0).pick(table).withGapsOf(this);
    if (this.constant !== undefined) return of(table[this.constant]);
    const isEven = table.every((entry, place) => Object.is(entry, table[0] + place) && Number.isInteger(entry));
    if (isEven && table.length > 1) return this.plus(table[0]);
    const usual = table.length > 2 && Object.is(table[1], table[2]) ? table[1] : table[0];
    const others = table.flatMap((entry, place) => (Object.is(entry, usual) ? [] : place));
    if (others.length > 1) return new Expr({ op: 'pick', table }, [this], factsOf(table));
    return others.length === 0 ? of(usual) : this.equals(others[0]).choose(table[others[0]], usual);
  }
}

export const LARGEST_FLOAT = 3.4028234663852886e38;

/** A number as a formula. `NaN` is the gap. */
export const of = (value: Operand): Expr =>
  typeof value === 'number' ? new Expr({ op: 'constant', value }, [], factsOf([value])) : value;

export function greatest(values: readonly Expr[]): Expr {
  const facts = extent(values.flatMap(({ low, high }) => [low, high]));
  if (values.every(({ constant }) => constant !== undefined)) return of(facts.high);
  return values.length === 1 ? values[0] : new Expr({ op: 'greatest' }, values, facts);
}

/** The sum of the terms, each times its weight. Engines add in any order, which is exact only for whole numbers. */
export function weightedSum(terms: readonly Expr[], weights: readonly number[] = terms.map(() => 1)): Expr {
  const used = [...terms.keys()].filter((at) => weights[at] !== 0 || terms[at].mayBeGap);
  const products = used.map((at) => terms[at].times(weights[at]));
  const chain = products.length > 0 ? products.reduce((sum, product) => sum.plus(product)) : of(0);
  if (used.length < 3 || chain.constant !== undefined) return chain;
  const { low, high, isWhole, isExact } = chain;
  return new Expr(
    { op: 'sum', weights: used.map((at) => weights[at]) },
    used.map((at) => terms[at]),
    { low, high, isWhole, isExact: isExact && isWhole },
  );
}
