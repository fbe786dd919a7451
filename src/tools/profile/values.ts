// The values that a converter knows, whether a user named them or training found them.
import { positionsOf } from '../../../library/categoric/vocabulary.ts';
import { MungeError, show } from '../../base/errors.ts';
import { oncePer } from '../../base/json.ts';
import { is } from '../../base/settings.ts';
import type { Cell } from '../../data/columns/column.ts';
import { compareText, levelText } from '../../data/columns/convert.ts';
import { isNested, type Training } from './converter.ts';

/** A cell that JSON can hold. */
export type Value = string | number | boolean;

/** One value, or several. */
export type Values = Value | Iterable<Value>;

const value = is.either(is.text, is.number(), is.boolean);

export const someValues = is.type<Values>('text, a number or a boolean, or a list or Set of those', (given) =>
  given instanceof Set || Array.isArray(given) ? [...given].every(value.accepts) : value.accepts(given),
);

export const listed = (values: Values): Value[] => (typeof values === 'object' ? [...values] : [values]);

export function checkDistinct(values: readonly Value[], kind: string): void {
  const met = new Set<string>();
  const repeated = values.find((each) => met.size === met.add(levelText(each)).size);
  if (repeated === undefined) return;
  throw new MungeError('INVALID_PARAMETER', `${kind} is given ${show(repeated)} twice. Name each value once.`);
}

/** The distinct cells in ascending order: by size if all are numbers, and otherwise as text. */
export function sortedValues(cells: readonly (Cell | null)[]): Value[] {
  const byText = new Map<string, Value>();
  for (const cell of cells)
    if (cell !== null) byText.set(levelText(cell), value.accepts(cell) ? cell : levelText(cell));
  const values = [...byText.values()];
  if (values.every((each) => typeof each === 'number')) return values.sort((a, b) => a - b).map((each) => each + 0);
  return values.sort((a, b) => compareText(levelText(a), levelText(b)));
}

export interface Known {
  readonly values: readonly Value[];
  /** What pre-processing makes of each value that a user named, so that `"France"` matches lower-cased cells. */
  readonly aliases: readonly string[];
}

export const aliasesOf = (values: readonly Value[], { prepare }: Training): string[] =>
  values.map((each) => {
    const prepared = prepare(each);
    return levelText(prepared === null || isNested(prepared) ? each : prepared);
  });

const vocabularyOf = oncePer(({ values, aliases }: Known) => {
  const levels = values.map(levelText);
  const own = new Set(levels);
  const merged = aliases.flatMap((alias, at): [string, number][] => (own.has(alias) ? [] : [[alias, at]]));
  return positionsOf({ levels, merged });
});

export const positionOf = (cell: Cell, known: Known): number | undefined => vocabularyOf(known).get(levelText(cell));
