// Writes formulas as pieces of SQL. A gap is NULL, and so is a false flag that compared one.
import type { Expr, Forest, Leeway, Operation } from '../../../contract/expression.ts';
import { asinh } from '../expansions.ts';
import { oncePerFormula } from '../program.ts';
import { capitalsOf, NUMBER_PATTERN } from '../spellings.ts';
import { caseLookUp, DIALECTS, type Dialect, fitsInteger, literal } from './dialects.ts';
import { atom, BINDING, chain, integer, joined, type Part, type Piece, sql, sumOf } from './piece.ts';
import { scoreAsCases, scoresByWalking } from './trees.ts';

/** Up to so many entries, a CASE is quick and reads better than a list. */
const MOST_CASES = 12;

const BINDINGS = { '+': BINDING.sum, '-': BINDING.sum, '*': BINDING.product, '/': BINDING.product };

const isFilling = ({ operation, operands: [flag, , no] }: Expr): boolean =>
  operation.op === 'choose' && flag.operation.op === 'isGap' && flag.operands[0] === no;

export class FormulaWriter {
  readonly #dialect: Dialect;
  readonly #walksTrees: boolean;
  readonly #walked = new Map<Forest, Piece[]>();
  readonly write = oncePerFormula((formula) => this.#piece(formula));
  /** A formula whose last operation is `float`, in that type. */
  readonly asFloat = oncePerFormula(({ operands: [x] }) => {
    const value = this.write(x);
    // PostgreSQL stops at a number too near 0 for a real.
    const mayUnderflow = this.#dialect === DIALECTS.postgres && !x.isWhole && x.low < 1e-45 && x.high > -1e-45;
    return sql`CAST(${mayUnderflow ? sql`CASE WHEN abs(${value}) < 1e-45 THEN 0 ELSE ${value} END` : value} AS ${this.#dialect.types.float})`;
  });

  constructor(dialect: Dialect, walksTrees: boolean) {
    this.#dialect = dialect;
    this.#walksTrees = walksTrees;
  }

  asDouble(piece: Piece): Piece {
    return piece.isInteger ? sql`CAST(${piece} AS ${this.#dialect.types.double})` : piece;
  }

  /** The entry of a table that is written out as literals. */
  cases(place: Expr, entries: readonly Piece[]): Piece {
    const whens = entries.map((entry, at) => [`WHEN ${String(at)} THEN `, entry]);
    return sql`CASE ${this.write(place)} ${joined(whens, ' ')} END`;
  }

  #input({ column, type, keepsInfinity }: Extract<Operation, { op: 'input' }>): Piece {
    const { name, types, milliseconds } = this.#dialect;
    if (type === 'date') return milliseconds(name(column));
    if (type === 'text') return sql`COALESCE(CAST(${name(column)} AS ${types.text}), '')`;
    // Every engine orders NaN above Infinity.
    const number = `CAST(${name(column)} AS ${types.double})`;
    return sql`CASE WHEN abs(${number}) ${keepsInfinity ? '<=' : '<'} ${literal(Infinity, this.#dialect)} THEN ${number} END`;
  }

  #arithmetic(op: keyof typeof BINDINGS, { operands, low, high }: Expr): Piece {
    const [a, b] = operands.map(this.write);
    const isInteger = a.isInteger && b.isInteger && op !== '/' && low > -(2 ** 31) && high < 2 ** 31;
    return { ...chain([b.isInteger && !isInteger ? this.asDouble(a) : a, b], op, BINDINGS[op]), isInteger };
  }

  #choice(formula: Expr): Piece {
    if (isFilling(formula)) {
      const [, fill, value] = formula.operands;
      const results = [value, fill].map(this.write);
      return { ...sql`COALESCE(${joined(results, ', ')})`, isInteger: results.every(({ isInteger }) => isInteger) };
    }
    const parts: Part[] = ['CASE'];
    let isInteger = true;
    const add = (keyword: string, result: Expr): void => {
      const piece = Number.isNaN(result.constant) ? integer(sql`NULL`) : this.write(result);
      parts.push(keyword, piece);
      isInteger &&= piece.isInteger === true;
    };
    let rest = formula;
    do {
      parts.push(' WHEN ', this.write(rest.operands[0]));
      add(' THEN ', rest.operands[1]);
      rest = rest.operands[2];
    } while (rest.operation.op === 'choose' && rest.operands[1].constant !== undefined && !isFilling(rest));
    if (!Number.isNaN(rest.constant)) add(' ELSE ', rest);
    return { ...sql`${parts} END`, isInteger };
  }

  #clamp(x: Expr, low: number, high: number): Piece {
    const value = this.write(x);
    const ends = [
      { limit: low, test: '<', pick: 'GREATEST' },
      { limit: high, test: '>', pick: 'LEAST' },
    ]
      .filter(({ limit }) => Number.isFinite(limit))
      .map((end) => ({ ...end, limit: literal(end.limit, this.#dialect) }));
    const isInteger = value.isInteger && ends.every(({ limit }) => limit.isInteger);
    // GREATEST and LEAST pass over a NULL.
    if (!x.mayBeGap)
      return { ...ends.reduce((inner, { limit, pick }) => sql`${pick}(${inner}, ${limit})`, value), isInteger };
    const whens = ends.flatMap(({ limit, test }) => sql` WHEN ${atom(value)} ${test} ${limit} THEN ${limit}`.parts);
    return { ...sql`CASE${whens} ELSE ${value} END`, isInteger };
  }

  #pick(place: Expr, table: readonly number[]): Piece {
    const dialect = this.#dialect;
    const isInteger = table.every((entry) => Number.isNaN(entry) || fitsInteger(entry));
    if (table.length <= MOST_CASES) {
      const entries = table.map((entry) => (Number.isNaN(entry) ? sql`NULL` : literal(entry, dialect)));
      return { ...this.cases(place, entries), isInteger };
    }
    const written = this.write(place);
    const fromOne = sql`${atom(written.isInteger ? written : sql`CAST(${written} AS INTEGER)`)} + 1`;
    return { ...dialect.at(dialect.list(table, isInteger), fromOne), isInteger };
  }

  #match([text, earlier]: readonly Expr[], all: ReadonlyMap<string, number>, leeway: Leeway): Piece {
    const dialect = this.#dialect;
    // A PostgreSQL text cannot hold the character 0.
    const codes = dialect === DIALECTS.postgres ? new Map([...all].filter(([key]) => !key.includes('\0'))) : all;
    let key = this.write(text);
    if (leeway !== 'none') key = sql`trim(${dialect.oneSpace(key)})`;
    const letters = leeway === 'case' ? [...new Set([...codes.keys()].join(''))].sort() : [];
    const pairs = letters.flatMap((letter) => capitalsOf(letter).map((capital) => [capital, letter]));
    const side = (at: number): string => dialect.text(pairs.map((pair) => pair[at]).join(''));
    if (pairs.length > 0) key = sql`translate(${key}, ${side(0)}, ${side(1)})`;
    const code =
      codes.size <= (leeway === 'none' ? MOST_CASES : 1)
        ? caseLookUp(key, codes, dialect.text)
        : dialect.lookUp(key, codes);
    return integer(earlier.constant === undefined ? sql`COALESCE(${this.write(earlier)}, ${code})` : code);
  }

  #score(forest: Forest, score: number, [isNeeded, ...features]: readonly Expr[]): Piece {
    const onlyWhere = (work: Piece): Piece =>
      isNeeded.constant === undefined ? sql`CASE WHEN ${this.write(isNeeded)} THEN ${work} END` : work;
    const pieces = features.map(this.write);
    for (const [at, piece] of pieces.entries()) piece.isNamed ||= features[at].constant === undefined;
    if (!this.#walksTrees) return { ...onlyWhere(scoreAsCases(forest, score, pieces, this.#dialect)), isNamed: true };
    if (!this.#walked.has(forest)) {
      this.#walked.set(
        forest,
        scoresByWalking(
          forest,
          pieces,
          features.map(({ high }) => high),
          onlyWhere,
          this.#dialect,
        ),
      );
    }
    return { ...(this.#walked.get(forest) as Piece[])[score], isNamed: forest.scoreCount === 1 };
  }

  #piece(formula: Expr): Piece {
    const dialect = this.#dialect;
    const { operation, operands } = formula;
    const [first] = operands;
    const tested = (piece: Piece, test: string): Piece => ({ parts: [atom(piece), test], binding: BINDING.comparison });
    switch (operation.op) {
      case 'constant':
        return literal(operation.value, dialect);
      case 'input':
        return { ...this.#input(operation), isSource: true, isNamed: true };
      case '+':
      case '-':
      case '*':
      case '/':
        return this.#arithmetic(operation.op, formula);
      case '<':
      case '<=':
      case '=':
        return chain(operands.map(this.write), operation.op, BINDING.comparison);
      case 'and':
      case 'or':
        return chain(operands.map(this.write), operation.op.toUpperCase(), BINDING[operation.op]);
      case 'not':
        return first.operation.op === 'isGap'
          ? tested(this.write(first.operands[0]), ' IS NOT NULL')
          : tested(this.write(first), ' IS NOT TRUE');
      case 'isGap':
        return tested(this.write(first), ' IS NULL');
      case 'choose':
        return this.#choice(formula);
      case 'greatest':
        return sql`GREATEST(${joined(
          operands.map((operand) => this.asDouble(this.write(operand))),
          ', ',
        )})`;
      case 'float':
        return sql`CAST(${this.asFloat(formula)} AS ${dialect.types.double})`;
      case 'clamp':
        return this.#clamp(first, operation.low, operation.high);
      case 'power':
        return sql`power(${this.asDouble(this.write(first))}, ${literal(operation.exponent, dialect)})`;
      case 'sum':
        return sumOf(operands.map((term, at) => this.asDouble(this.write(term.times(operation.weights[at])))));
      case 'pick':
        return this.#pick(first, operation.table);
      case 'match':
        return this.#match(operands, operation.codes, operation.leeway);
      case 'parse': {
        const [text, earlier] = operands.map(this.write);
        const number = sql`CAST(${text} AS ${dialect.types.double})`;
        return sql`CASE WHEN ${atom(earlier)} IS NOT NULL THEN NULL WHEN ${dialect.matches(text, NUMBER_PATTERN)} THEN ${number} END`;
      }
      case 'score':
        return this.#score(operation.forest, operation.score, operands);
      default: {
        const value = this.asDouble(this.write(first));
        if (dialect !== DIALECTS.spark) return sql`${operation.op}(${value})`;
        // Spark's asinh loses the digits of a large negative number, and its floor is a BIGINT, which saturates.
        if (operation.op === 'asinh') return this.write(asinh(first));
        if (operation.op !== 'floor') return sql`${operation.op}(${value})`;
        const whole = sql`CAST(floor(${value}) AS DOUBLE)`;
        return first.low > -1e18 && first.high < 1e18
          ? whole
          : sql`CASE WHEN abs(${value}) < 1e18 THEN ${whole} ELSE ${value} END`;
      }
    }
  }
}
