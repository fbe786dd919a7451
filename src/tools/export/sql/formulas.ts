// Writes formulas as pieces of SQL. A gap is NULL, and so is a false flag that compared one.
import { type Expr, type Forest, type Leeway, type Operation, of } from '../../../contract/expression.ts';
import { asinh } from '../expansions.ts';
import { oncePerFormula } from '../program.ts';
import { capitalsOf, NUMBER_PATTERN } from '../spellings.ts';
import { caseLookUp, DIALECTS, type Dialect, fitsInteger, literal } from './dialects.ts';
import { atom, BINDING, chain, integer, joined, type Piece, sql, sumOf } from './piece.ts';
import { scoreAsCases, scoresByWalking } from './trees.ts';

/** Up to so many entries, a CASE is quick and reads better than a list. */
const MOST_CASES = 12;

const BINDINGS = { '+': BINDING.sum, '-': BINDING.sum, '*': BINDING.product, '/': BINDING.product };

const areIntegers = (pieces: readonly Piece[]): boolean => pieces.every(({ isInteger }) => isInteger);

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
    if (piece.digits) return sql`${this.#dialect.double(piece.digits)}`;
    return piece.isInteger ? sql`CAST(${piece} AS ${this.#dialect.types.double})` : piece;
  }

  /** Pieces that meet in one operation, with any cast between them written out for an engine that wants it so. */
  #alike(pieces: readonly Piece[]): readonly Piece[] {
    return this.#dialect.spellsOut && !areIntegers(pieces) ? pieces.map((piece) => this.asDouble(piece)) : pieces;
  }

  /** The results of a CASE, whose gaps take the type of the others. */
  #results(formulas: readonly Expr[]): { results: Piece[]; isInteger: boolean } {
    const isGap = ({ constant }: Expr): boolean => Number.isNaN(constant);
    const values = [...this.#alike(formulas.filter((formula) => !isGap(formula)).map(this.write))];
    const isInteger = areIntegers(values);
    const gap = this.#dialect.spellsOut ? sql`CAST(NULL AS ${isInteger ? 'INT' : 'DOUBLE'})` : sql`NULL`;
    return { results: formulas.map((formula) => (isGap(formula) ? gap : (values.shift() as Piece))), isInteger };
  }

  /** The entry of a table that is written out as literals. */
  cases(place: Expr, entries: readonly Piece[]): Piece {
    const whens = entries.map((entry, at) => [`WHEN ${at} THEN `, entry]);
    // Some engines work the place out again for each entry.
    this.write(place).isNamed ||= place.constant === undefined;
    return sql`CASE ${this.#place(place)} ${joined(whens, ' ')} END`;
  }

  #place(place: Expr): Piece {
    const written = this.write(place);
    return written.isInteger ? written : sql`CAST(${written} AS INTEGER)`;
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
    const typed = this.#alike([b.isInteger && !isInteger ? this.asDouble(a) : a, b]);
    return { ...chain(typed, op, BINDINGS[op]), isInteger };
  }

  #choice(formula: Expr): Piece {
    if (isFilling(formula)) {
      const [, fill, value] = formula.operands;
      const { results, isInteger } = this.#results([value, fill]);
      return { ...sql`COALESCE(${joined(results, ', ')})`, isInteger };
    }
    const [flags, outcomes]: Expr[][] = [[], []];
    let rest = formula;
    do {
      flags.push(rest.operands[0]);
      outcomes.push(rest.operands[1]);
      rest = rest.operands[2];
    } while (rest.operation.op === 'choose' && rest.operands[1].constant !== undefined && !isFilling(rest));
    const { results, isInteger } = this.#results([...outcomes, rest]);
    const whens = flags.flatMap((flag, at) => [' WHEN ', this.write(flag), ' THEN ', results[at]]);
    return {
      ...sql`CASE${whens}${Number.isNaN(rest.constant) ? [] : [' ELSE ', results[flags.length]]} END`,
      isInteger,
    };
  }

  #clamp(x: Expr, low: number, high: number): Piece {
    const sides = [
      { end: low, test: '<', pick: 'GREATEST' },
      { end: high, test: '>', pick: 'LEAST' },
    ].filter(({ end }) => Number.isFinite(end));
    const { results, isInteger } = this.#results([x, ...sides.map(({ end }) => of(end))]);
    const [value, ...limits] = results;
    const ends = sides.map((side, at) => ({ ...side, limit: limits[at] }));
    // GREATEST and LEAST pass over a NULL.
    if (!x.mayBeGap)
      return { ...ends.reduce((inner, { limit, pick }) => sql`${pick}(${inner}, ${limit})`, value), isInteger };
    const whens = ends.flatMap(({ limit, test }) => sql` WHEN ${atom(value)} ${test} ${limit} THEN ${limit}`.parts);
    return { ...sql`CASE${whens} ELSE ${value} END`, isInteger };
  }

  #pick(place: Expr, table: readonly number[]): Piece {
    const dialect = this.#dialect;
    const isInteger = table.every((entry) => Number.isNaN(entry) || fitsInteger(entry));
    if (table.length <= MOST_CASES) return { ...this.cases(place, this.#results(table.map(of)).results), isInteger };
    const fromOne = sql`${atom(this.#place(place))} + 1`;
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
    const highs = features.map(({ high }) => high);
    const scores = this.#walked.get(forest) ?? scoresByWalking(forest, pieces, highs, onlyWhere, this.#dialect);
    this.#walked.set(forest, scores);
    return scores[score];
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
        return chain(this.#alike(operands.map(this.write)), operation.op, BINDING.comparison);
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
        return sql`CASE WHEN ${atom(earlier)} IS NULL AND ${dialect.matches(text, NUMBER_PATTERN)} THEN ${number} END`;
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
