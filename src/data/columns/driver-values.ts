// The objects that @duckdb/node-api and pg give for values which JavaScript has no type for.
import { MungeError } from '../../base/errors.ts';
import { isRecord } from '../../base/json.ts';
import type { Cell } from './column.ts';
import { exactDecimal } from './exact-numbers.ts';

type Parts = Partial<Record<string, number | bigint | string>>;

const isInterval = (cell: Record<string, unknown>): boolean =>
  ('months' in cell && 'days' in cell && 'micros' in cell) || ('toPostgres' in cell && 'toISOString' in cell);

export function intervalSeconds(parts: Parts): number {
  const amount = (name: string): number => Number(parts[name] ?? 0);
  if (amount('years') !== 0 || amount('months') !== 0) {
    const message =
      'An interval with months, whose length varies, is unsupported. Cast it to days, or ignore the column.';
    throw new MungeError('INVALID_TABLE', message);
  }
  const seconds = ((amount('days') * 24 + amount('hours')) * 60 + amount('minutes')) * 60 + amount('seconds');
  return Math.round(seconds * 1e6 + amount('milliseconds') * 1000 + amount('micros')) / 1e6;
}

const duckDbTypeOf = (cell: object): string | undefined => /^DuckDB(\w+)Value$/.exec(cell.constructor?.name)?.[1];

/** Which kind of a driver's value a cell is, if it is one. */
export function driverKind(cell: unknown): 'interval' | 'other' | undefined {
  if (!isRecord(cell) || cell instanceof Date) return undefined;
  if (isInterval(cell)) return 'interval';
  return duckDbTypeOf(cell) ? 'other' : undefined;
}

/** An interval as its seconds, a decimal as its number, and any other value as the text that DuckDB puts in a CSV. */
export function driverCell(value: unknown): Cell | null {
  const kind = driverKind(value);
  if (!kind) return value as Cell | null;
  if (kind === 'interval') return intervalSeconds(value as Parts);
  if ((value as { isFinite?: boolean }).isFinite === false) return null;
  return duckDbTypeOf(value as object) === 'Decimal' ? exactDecimal(String(value)) : String(value);
}
