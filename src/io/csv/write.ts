import { levelText } from '../../data/columns/convert.ts';
import type { Writing } from '../formats.ts';
import { Buffer } from '../host.ts';
import { RowText } from '../row-text.ts';
import { guarded } from './formula-guard.ts';

// Any of the usual delimiters is quoted, so that a reader which has to find the delimiter is not misled.
const NEEDS_QUOTES = /[",;|\t\r\n]|^\s|\s$/;

export async function* writeCsv({
  first,
  parts,
  format,
  delimiter: given,
  rawText,
}: Writing): AsyncGenerator<Uint8Array> {
  const delimiter = given ?? (format === 'tsv' ? '\t' : ',');
  const quoted = (text: string): string =>
    NEEDS_QUOTES.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
  const spellText = (text: string): string => quoted(rawText ? text : guarded(text));
  const rows = new RowText({
    prefixes: first.names.map((_, position) => (position === 0 ? '' : delimiter)),
    rowEnd: '\n',
    gap: '',
    blankRow: '""',
    spell: (cell) => (typeof cell === 'string' ? spellText(cell) : levelText(cell)),
  });
  yield Buffer.from(`${first.names.map(spellText).join(delimiter)}\n`);
  for await (const part of parts) yield* rows.chunksOf(part);
}
