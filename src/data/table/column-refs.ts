import { MungeError, show, suggestion } from '../../base/errors.ts';

/** The name that an option means. A number is a position, unless a column has that very name. */
export function resolveColumn(ref: unknown, names: readonly string[], option: string): string {
  if (typeof ref !== 'string' && typeof ref !== 'number') {
    throw new MungeError('INVALID_OPTION', `${option} holds ${show(ref)}, where a column name was expected.`);
  }
  const name = names.includes(String(ref)) ? String(ref) : typeof ref === 'number' ? names[ref] : undefined;
  if (name !== undefined) return name;
  throw new MungeError(
    'UNKNOWN_COLUMN',
    `${option} names the column ${show(ref)}, which is not there.${suggestion(String(ref), names)}`,
  );
}

export const listOf = <T>(value: T | readonly T[]): readonly T[] => (Array.isArray(value) ? value : [value as T]);

export const resolveColumns = (refs: unknown, names: readonly string[], option: string): string[] => [
  ...new Set(listOf(refs).map((ref) => resolveColumn(ref, names, option))),
];

/** The columns that `ignore` names. A file's nested column arrives as `meta.a`, `meta.b`, and `meta` names them all. */
export function resolveIgnored(ignore: ColumnRef | readonly ColumnRef[], names: readonly string[]): string[] {
  const refs = listOf(ignore).flatMap((ref): ColumnRef | string[] => {
    const nested =
      typeof ref === 'string' && !names.includes(ref) && names.filter((name) => name.startsWith(`${ref}.`));
    return nested && nested.length > 0 ? nested : ref;
  });
  return resolveColumns(refs, names, 'ignore');
}

export type IdOption = false | ColumnRef | readonly ColumnRef[] | readonly (readonly ColumnRef[])[];

/** All the ID columns, and those of them that are no features. */
export function resolveIds(
  given: IdOption,
  names: readonly string[],
  option: string,
): { all: string[]; struck: string[] } {
  if (given === false) return { all: [], struck: [] };
  const lists = Array.isArray(given) && Array.isArray(given[0]) ? given : [given];
  if (lists.length > 2) {
    throw new MungeError(
      'INVALID_OPTION',
      `${option} holds ${lists.length} lists. Give two: set aside, and also kept.`,
    );
  }
  const [struck, kept = []] = lists.map((list) => resolveColumns(list, names, option));
  return { all: [...new Set([...struck, ...kept])], struck };
}

/** A column's name or, in rows given as arrays, its position. */
export type ColumnRef = string | number;
