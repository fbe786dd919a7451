import type { Cell } from '../../data/columns/column.ts';
import type { Writing } from '../formats.ts';
import { Buffer } from '../host.ts';
import { RowText } from '../row-text.ts';
import { INFINITY_TEXT } from './scanner.ts';

function spell(cell: Cell): string {
  if (typeof cell === 'bigint') return String(cell);
  if (cell === Infinity || cell === -Infinity) return cell > 0 ? INFINITY_TEXT : `-${INFINITY_TEXT}`;
  return JSON.stringify(cell);
}

export async function* writeJson({ first, parts, format }: Writing): AsyncGenerator<Uint8Array> {
  const isArray = format === 'json';
  const rowStart = isArray ? ',\n{' : '{';
  const rows = new RowText({
    prefixes: first.names.map((name, position) => `${position === 0 ? rowStart : ','}${JSON.stringify(name)}:`),
    rowEnd: isArray ? '}' : '}\n',
    gap: 'null',
    blankRow: 'null',
    spell,
  });
  let isFirst = true;
  if (isArray) yield Buffer.from('[');
  for await (const part of parts) {
    for (const chunk of rows.chunksOf(part)) {
      yield isArray && isFirst ? chunk.subarray(','.length) : chunk;
      isFirst = false;
    }
  }
  if (isArray) yield Buffer.from('\n]\n');
}
