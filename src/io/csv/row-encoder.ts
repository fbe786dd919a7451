import type { Cell } from '../../data/columns/column.ts';
import { levelText } from '../../data/columns/convert.ts';
import type { OutputTable } from '../../data/table/output-table.ts';
import { RowText } from '../row-text.ts';
import type { Task } from '../threads/tasks.ts';
import { guarded } from './formula-guard.ts';

export interface CsvStyle {
  width: number;
  delimiter: string;
  rawText?: boolean;
}

// Any of the usual delimiters is quoted, so that a reader which has to find the delimiter is not misled.
const NEEDS_QUOTES = /[",;|\t\r\n]|^\s|\s$/;

export function csvText(given: string, { delimiter, rawText }: CsvStyle): string {
  const text = rawText ? given : guarded(given);
  return NEEDS_QUOTES.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
}

function spell(cell: Cell, style: CsvStyle): string {
  if (typeof cell === 'string') return csvText(cell, style);
  // Polars and DuckDB take a column with `Infinity` for text.
  if (cell === Infinity || cell === -Infinity) return cell > 0 ? 'inf' : '-inf';
  return levelText(cell);
}

export function csvEncoder(style: CsvStyle): Task<OutputTable, Uint8Array> {
  const rows = new RowText({
    prefixes: Array.from({ length: style.width }, (_, position) => (position === 0 ? '' : style.delimiter)),
    rowEnd: '\n',
    gap: '',
    blankRow: '""',
    spell: (cell) => spell(cell, style),
  });
  return (part) => rows.chunksOf(part);
}
