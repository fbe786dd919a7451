import type { Writing } from '../formats.ts';
import { Buffer } from '../host.ts';
import { encodeParts } from '../threads/encode-parts.ts';

export async function* writeJson({ first, parts, format, threads }: Writing): AsyncGenerator<Uint8Array> {
  const isArray = format === 'json';
  const request = { name: 'json', settings: { names: first.names, isArray } } as const;
  let isFirst = true;
  if (isArray) yield Buffer.from('[');
  for await (const chunk of encodeParts(request, parts, threads)) {
    yield isArray && isFirst ? chunk.subarray(','.length) : chunk;
    isFirst = false;
  }
  if (isArray) yield Buffer.from('\n]\n');
}
