/** Some of a file's bytes. A `start` replaces the first ones, for a header that is known only at the end. */
export type Piece = Uint8Array | { start: Uint8Array };

export type Written = AsyncIterable<Piece> | Iterable<Uint8Array>;

/** The bytes in their final order. Those whose start is rewritten are held until the end. */
export async function* inOrder(written: Written): AsyncGenerator<Uint8Array> {
  let held: Uint8Array[] | undefined;
  for await (const piece of written) {
    if ('start' in piece) held = [piece.start, ...(held?.slice(1) ?? [])];
    else if (held) held.push(piece);
    else yield piece;
  }
  if (held) yield* held;
}
