/** A file's bytes in order. A `start` replaces the first bytes, for a header that is known only at the end. */
export type Written = AsyncIterable<Uint8Array | { start: Uint8Array }> | Iterable<Uint8Array>;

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
