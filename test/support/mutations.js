import fc from 'fast-check';

/** Set MUTATION_RUNS for a longer search. */
export const RUNS = Number(process.env.MUTATION_RUNS ?? 60);

const TELLING_BYTES = [...Buffer.from('",;\n\r{}[]:*&-e9\\\0'), 0x7f, 0x80, 0xff];

/** Copies of some bytes with a few changed, added or removed, or cut short. */
export function mutations(bytes) {
  const edit = fc.record({
    kind: fc.constantFrom('set', 'set', 'set', 'set', 'set', 'add', 'remove', 'cut'),
    at: fc.noBias(fc.nat(bytes.length - 1)),
    byte: fc.oneof(fc.constantFrom(...TELLING_BYTES), fc.nat(255)),
  });
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => {
    const copy = [...bytes];
    for (const { kind, at, byte } of edits) {
      const removed = { set: 1, add: 0, remove: 1, cut: copy.length }[kind];
      copy.splice(at, removed, ...(kind === 'set' || kind === 'add' ? [byte] : []));
    }
    return Buffer.from(copy);
  });
}
