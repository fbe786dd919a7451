// A forest in SQL: as nested CASE, or as lists of its nodes that each row walks through.
import { type Forest, isSplit, type Tree } from '../../../contract/expression.ts';
import { type PlainTree, treesByScore } from '../forests.ts';
import { type Dialect, fitsInteger, literal } from './dialects.ts';
import { joined, type Part, type Piece, sql, sumOf } from './piece.ts';

/** One score, as a sum with a CASE for each tree. */
export function scoreAsCases(forest: Forest, score: number, features: readonly Piece[], dialect: Dialect): Piece {
  function add(tree: PlainTree, parts: Part[]): void {
    if (typeof tree === 'number') {
      parts.push(String(tree));
      return;
    }
    parts.push('CASE');
    let rest: PlainTree = tree;
    for (; typeof rest !== 'number'; rest = rest.no) {
      const { feature, test } = rest;
      const condition = typeof test === 'number' ? ` <= ${literal(test, dialect).parts.join('')}` : ` IN (${test})`;
      parts.push(' WHEN ', features[feature], `${condition} THEN `);
      add(rest.yes, parts);
    }
    parts.push(` ELSE ${rest} END`);
  }
  const trees = treesByScore(forest)[score].map((tree) => {
    const parts: Part[] = [];
    add(tree, parts);
    return sql`CAST(${parts} AS ${dialect.types.double})`;
  });
  return trees.length > 0 ? sumOf(trees) : sql`${dialect.double('0')}`;
}

/** So many bits of an integer hold the members of a set. */
const WORD_BITS = 16;

/** Splits are numbered from 1, and leaves from -1 downward. The feature of a set is negative. */
class Nodes {
  readonly roots: number[];
  readonly features: number[] = [];
  /** The threshold of a cut, or where the words of a set begin. */
  readonly tests: number[] = [];
  readonly yes: number[] = [];
  readonly no: number[] = [];
  readonly words: number[] = [];
  /** Where each leaf's entries begin, and then where the last ones end. */
  readonly starts = [1];
  readonly scores: number[] = [];
  readonly amounts: number[] = [];
  depth = 1;
  readonly #highs: readonly number[];
  readonly #sets = new Map<string, number>();

  constructor({ trees }: Forest, highs: readonly number[]) {
    this.#highs = highs;
    this.roots = trees.map((tree) => this.#add(tree, 0));
  }

  #set(members: readonly number[], high: number): number {
    const words = Array<number>(Math.floor(high / WORD_BITS) + 1).fill(0);
    for (const member of members) words[Math.floor(member / WORD_BITS)] |= 1 << (member % WORD_BITS);
    if (!this.#sets.has(String(words))) this.#sets.set(String(words), this.words.push(...words) - words.length + 1);
    return this.#sets.get(String(words)) as number;
  }

  #add(tree: Tree, depth: number): number {
    this.depth = Math.max(this.depth, depth);
    if (!isSplit(tree)) {
      for (const [score, amount] of tree.length > 0 ? tree : [[0, 0]]) {
        this.scores.push(score);
        this.amounts.push(amount);
      }
      return 1 - this.starts.push(this.amounts.length + 1);
    }
    const { feature, test } = tree;
    const isCut = typeof test === 'number';
    const at = this.features.push(isCut ? feature + 1 : -feature - 1) - 1;
    this.tests.push(isCut ? test : this.#set(test, this.#highs[feature]));
    this.yes[at] = this.no[at] = 0;
    this.yes[at] = this.#add(tree.yes, depth + 1);
    this.no[at] = this.#add(tree.no, depth + 1);
    return at + 1;
  }
}

/** All the scores, from a walk down each tree. `highs` bounds the features, and `onlyWhere` skips the other rows. */
export function scoresByWalking(
  forest: Forest,
  features: readonly Piece[],
  highs: readonly number[],
  onlyWhere: (work: Piece) => Piece,
  dialect: Dialect,
): Piece[] {
  const { of, at, map, walk, spans, sum, sharing } = dialect.lists;
  const nodes = new Nodes(forest, highs);
  const list = (values: readonly number[]): Piece => dialect.list(values, values.every(fitsInteger));
  const [feature, test, yes, no, starts, scores, amounts] = [
    nodes.features,
    nodes.tests,
    nodes.yes,
    nodes.no,
    nodes.starts,
    nodes.scores,
    nodes.amounts,
  ].map(list);

  function passes(row: Piece): Piece {
    const cut = sql`${at(row, at(feature, 'node'))} <= ${at(test, 'node')}`;
    if (nodes.words.length === 0) return cut;
    const member = (): Piece => sql`CAST(${at(row, sql`-${at(feature, 'node')}`)} AS INTEGER)`;
    const word = at(
      list(nodes.words),
      sql`CAST(${at(test, 'node')} + floor(${member()} / ${String(WORD_BITS)}) AS INTEGER)`,
    );
    const bit = at(
      list(Array.from({ length: WORD_BITS }, (_, place) => 1 << place)),
      sql`${member()} % ${String(WORD_BITS)} + 1`,
    );
    return sql`CASE WHEN ${at(feature, 'node')} > 0 THEN ${cut} ELSE (${word} & ${bit}) > 0 END`;
  }
  const next = (row: Piece): Piece => sql`CASE WHEN ${passes(row)} THEN ${at(yes, 'node')} ELSE ${at(no, 'node')} END`;
  const row = of(
    joined(
      features.map((piece) => sql`CAST(${piece} AS ${dialect.types.double})`),
      ', ',
    ),
  );
  const leaves = sharing(row, (shared) => walk(list(nodes.roots), nodes.depth, next(shared)));
  if (forest.scoreCount === 1 && nodes.starts.length === nodes.amounts.length + 1) {
    return [{ ...onlyWhere(sum(map(leaves, 'leaf', at(amounts, '-leaf')))), isNamed: true }];
  }
  const entries = onlyWhere(spans(leaves, at(starts, '-leaf'), sql`${at(starts, '1 - leaf')} - 1`));
  const amount = sql`CASE WHEN ${at(scores, 'entry')} = score THEN ${at(amounts, 'entry')} ELSE 0 END`;
  const every = Array.from({ length: forest.scoreCount }, (_, score) => score);
  const totals = sharing(entries, (shared) => map(list(every), 'score', sum(map(shared, 'entry', amount))));
  const named = { ...onlyWhere(totals), isNamed: true };
  return every.map((score) => dialect.at(named, String(score + 1)));
}
