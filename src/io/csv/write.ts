import type { Writing } from '../formats.ts';
import { Buffer } from '../host.ts';
import { encodeParts } from '../threads/encode-parts.ts';
import { csvText } from './row-encoder.ts';

export async function* writeCsv(writing: Writing): AsyncGenerator<Uint8Array> {
  const { first, parts, format, delimiter = format === 'tsv' ? '\t' : ',', rawText, threads } = writing;
  const settings = { width: first.names.length, delimiter, rawText };
  yield Buffer.from(`${first.names.map((name) => csvText(name, settings)).join(delimiter)}\n`);
  yield* encodeParts({ name: 'csv', settings }, parts, threads);
}
