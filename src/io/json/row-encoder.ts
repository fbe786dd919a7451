import type { Cell } from '../../data/columns/column.ts';
import type { OutputTable } from '../../data/table/output-table.ts';
import { RowText } from '../row-text.ts';
import type { Task } from '../threads/tasks.ts';
import { INFINITY_TEXT } from './scanner.ts';

function spell(cell: Cell): string {
  if (typeof cell === 'bigint') return String(cell);
  if (cell === Infinity || cell === -Infinity) return cell > 0 ? INFINITY_TEXT : `-${INFINITY_TEXT}`;
  return JSON.stringify(cell);
}

/** In an array, every row has a comma in front. */
export function jsonEncoder({
  names,
  isArray,
}: {
  names: readonly string[];
  isArray: boolean;
}): Task<OutputTable, Uint8Array> {
  const rowStart = isArray ? ',\n{' : '{';
  const rows = new RowText({
    prefixes: names.map((name, position) => `${position === 0 ? rowStart : ','}${JSON.stringify(name)}:`),
    rowEnd: isArray ? '}' : '}\n',
    gap: 'null',
    blankRow: 'null',
    spell,
  });
  return (part) => rows.chunksOf(part);
}
