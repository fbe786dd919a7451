import { plainNumber } from '../columns/convert.ts';
import { saysNothing } from './number-format.ts';

const BRACKETED = /^(?:\[(.*)\]|\((.*)\)|\{(.*)\})$/s;

/** The items of a list as JSON, NumPy, Python or PostgreSQL print it, with `NaN` for a gap, if all are numbers. */
export function readNumberList(text: string): number[] | undefined {
  const [, square, round, curly] = BRACKETED.exec(text.trim()) ?? [];
  const items = (square ?? round ?? curly ?? text).trim().split(/\s*[,;]\s*|\s+/);
  const numbers = items.map(plainNumber);
  const isList = numbers.every((value, at) => Number.isFinite(value) || (items[at] !== '' && saysNothing(items[at])));
  return isList && numbers.some(Number.isFinite) ? numbers : undefined;
}
