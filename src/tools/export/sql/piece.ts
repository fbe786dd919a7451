// SQL as a graph of pieces, so that one that is used twice can become a named column of an earlier step.

/** How tightly a piece holds together, which says where it needs brackets. */
export const BINDING = { or: 1, and: 2, comparison: 3, sum: 4, product: 5, atom: 6 };

export type Part = string | Piece | { piece: Piece; needs: number };

export interface Piece {
  parts: readonly Part[];
  binding: number;
  /** Whether its SQL type is a 32-bit integer, and not a double. */
  isInteger?: boolean;
  /** Set on an integer's literal. */
  digits?: string;
  /** Set to make it a column, however often it is used. */
  isNamed?: boolean;
  /** Set where it reads a column of the user's table. */
  isSource?: boolean;
  /** The stage whose steps compute it, and what its column is named after. */
  origin?: { stage: number; name: string };
}

type Parts = Part | readonly Part[];

/** A template for a piece that needs no brackets, such as a call. */
export function sql(texts: TemplateStringsArray, ...inserts: readonly Parts[]): Piece {
  return { parts: texts.flatMap((text, at) => [text, inserts[at] ?? []].flat()), binding: BINDING.atom };
}

export const atom = (piece: Piece): Part => ({ piece, needs: BINDING.atom });

export const joined = (items: readonly Parts[], separator: string): Part[] =>
  items.flatMap((item, at) => [at > 0 ? separator : [], item].flat());

/** Operands with an operator between them, worked from left to right. */
export const chain = (operands: readonly Piece[], operator: string, binding: number): Piece => ({
  parts: joined(
    operands.map((piece, at) => ({ piece, needs: binding + Number(at > 0) })),
    ` ${operator} `,
  ),
  binding,
});

export const integer = (piece: Piece): Piece => ({ ...piece, isInteger: true });

export const pieceOf = (part: Part): Piece | undefined =>
  typeof part === 'string' ? undefined : 'piece' in part ? part.piece : part;

/** Engines parse a long sum as a deep tree, and limit the depth. */
const LONGEST_CHAIN = 30;

export function sumOf(terms: readonly Piece[]): Piece {
  if (terms.length <= LONGEST_CHAIN) return chain(terms, '+', BINDING.sum);
  const groups = Array.from({ length: Math.ceil(terms.length / LONGEST_CHAIN) }, (_, at) =>
    sumOf(terms.slice(at * LONGEST_CHAIN, (at + 1) * LONGEST_CHAIN)),
  );
  return sumOf(groups);
}
