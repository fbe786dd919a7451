// Lays pieces out as one SELECT. A piece that is used twice becomes a column of the earliest step that can compute it.
import { nameClaimer } from '../../../data/columns/frame.ts';
import type { Dialect } from './dialects.ts';
import { type Piece, pieceOf } from './piece.ts';

/** Engines recurse over a formula, and limit its depth. */
const DEEPEST_FORMULA = 40;
/** Past so many columns, a step lists those that are still needed, in place of `*`. */
const WIDEST_STAR = 200;

interface Column {
  piece: Piece;
  name: string;
  stage: number;
  /** The number of its step within the stage. The user's table is read in step 0. */
  round: number;
  reads: Set<Column>;
}

export interface Selected {
  piece: Piece;
  /** As SQL. */
  alias: string;
}

const childrenOf = ({ parts }: Piece): Piece[] => parts.flatMap((part) => pieceOf(part) ?? []);

/** Gives an origin to a piece, and to all beneath it that have none yet. */
export function attribute(piece: Piece, origin: NonNullable<Piece['origin']>): void {
  if (piece.origin) return;
  piece.origin = origin;
  for (const child of childrenOf(piece)) attribute(child, origin);
}

/** Only letters and digits of the user's text reach a name, and its number keeps it from being a keyword. */
const stemOf = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '_')
    .replace(/^[\d_]+/, '')
    .slice(0, 30)
    .replace(/_$/, '') || 'value';

function findColumns(selected: readonly Selected[]): { columns: Map<Piece, Column>; finalReads: Set<Column> } {
  const uses = new Map<Piece, number>();
  function count(piece: Piece): void {
    uses.set(piece, (uses.get(piece) ?? 0) + 1);
    if (uses.get(piece) === 1) childrenOf(piece).forEach(count);
  }
  for (const { piece } of selected) count(piece);

  const columns = new Map<Piece, Column>();
  const counts = new Map<string, number>();
  /** Adds the columns that a piece reads, and returns the depth that it adds to a formula. */
  function visit(piece: Piece, readers: Set<Column>): number {
    if (!columns.has(piece)) {
      const reads = new Set<Column>();
      const children = childrenOf(piece);
      const depth = 1 + children.reduce((deepest, child) => Math.max(deepest, visit(child, reads)), 0);
      const isRepeated = (uses.get(piece) as number) > 1 && reads.size > 0;
      if (!(piece.isNamed || isRepeated || depth > DEEPEST_FORMULA)) {
        for (const column of reads) readers.add(column);
        return depth;
      }
      const { stage: wanted, name } = piece.origin ?? { stage: 0, name: '' };
      const stage = piece.isSource ? 0 : wanted;
      const earlier = [...reads].reduce(
        (last, column) => (column.stage === stage ? Math.max(last, column.round) : last),
        0,
      );
      const stem = stemOf(name);
      counts.set(stem, (counts.get(stem) ?? 0) + 1);
      columns.set(piece, {
        piece,
        name: `${stem}_${counts.get(stem)}`,
        stage,
        round: piece.isSource ? 0 : earlier + 1,
        reads,
      });
    }
    readers.add(columns.get(piece) as Column);
    return 0;
  }
  const finalReads = new Set<Column>();
  for (const { piece } of selected) visit(piece, finalReads);
  return { columns, finalReads };
}

interface Layout {
  stageNames: readonly string[];
  /** The parts of the table's name. */
  table: readonly string[];
  dialect: Dialect;
}

export function writeSelect(
  selected: readonly Selected[],
  { stageNames, table, dialect }: Layout,
): { query: string; width: number } {
  const { columns, finalReads } = findColumns(selected);
  const textOf = (piece: Piece, needs = 0): string => {
    const name = columns.get(piece)?.name;
    return name ?? (piece.binding < needs ? `(${formulaOf(piece)})` : formulaOf(piece));
  };
  const formulaOf = ({ parts }: Piece): string =>
    parts
      .map((part) =>
        typeof part === 'string' ? part : 'piece' in part ? textOf(part.piece, part.needs) : textOf(part),
      )
      .join('');

  const steps: Column[][] = [];
  for (const column of [...columns.values()].sort((a, b) => a.stage - b.stage || a.round - b.round)) {
    const last = steps.at(-1);
    if (last?.[0].stage === column.stage && last[0].round === column.round) last.push(column);
    else steps.push([column]);
  }
  const lastUse = new Map<Column, number>();
  for (const [at, step] of steps.entries())
    for (const { reads } of step) for (const read of reads) lastUse.set(read, at);
  for (const read of finalReads) lastUse.set(read, steps.length);

  const claim = nameClaimer(table.map((part) => part.toLowerCase()));
  let from = table.map(dialect.name).join('.');
  let held: Column[] = [];
  let width = selected.length;
  const written = steps.map((step, at) => {
    const isStar = at > 0 && !dialect.spellsOut && held.length + step.length <= WIDEST_STAR;
    if (!isStar) held = held.filter((column) => (lastUse.get(column) as number) > at);
    const kept = isStar ? '*' : held.map(({ name }) => name).join(', ');
    const lines = [kept, ...step.map(({ piece, name }) => `${formulaOf(piece)} AS ${name}`)].filter(Boolean);
    held.push(...step);
    width = Math.max(width, held.length);
    const name = claim(at === 0 ? 'inputs' : `${stageNames[step[0].stage]}_${step[0].round}`);
    const advice = at === 0 && dialect.advice ? `\n  /* ${dialect.advice} */` : '';
    const text = `${name} AS (${advice}\n  SELECT\n    ${lines.join(',\n    ')}\n  FROM ${from}${at > 0 ? dialect.fence : ''}\n)`;
    from = name;
    return text;
  });
  const results = selected.map(({ piece, alias }) => `${textOf(piece)} AS ${alias}`);
  return {
    query: `${written.length > 0 ? `WITH ${written.join(', ')}\n` : ''}SELECT\n  ${results.join(',\n  ')}\nFROM ${from}\n`,
    width,
  };
}
