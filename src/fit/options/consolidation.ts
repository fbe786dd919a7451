// The spellings of `binary`, which `labelsColumn` shares.
import { MungeError } from '../../base/errors.ts';
import { isRecord } from '../../base/json.ts';
import { is, readSettings, setting } from '../../base/settings.ts';
import type { ColumnRef } from '../../data/table/column-refs.ts';
import { listOf } from '../../data/table/column-refs.ts';
import { columnRef, objectOf } from '../../serve/options/shared.ts';

export const binaryMode = is.oneOf(true, 'retain', 'ordinal', 'ordinalretain', 'onehot', 'onehotretain');

const GROUP_SETTINGS = {
  mode: setting(binaryMode, true, 'The encoding of the combinations, and whether the columns are retained.'),
  columns: setting(is.listOf(columnRef), [], 'Source columns, or returned ones. All if absent.'),
};

export type BinaryMode = (typeof GROUP_SETTINGS)['mode']['fallback'];

/** Columns to be encoded as one. A Python set, as in `[new Set(['ordinal']), 'a', 'b']`, gives the mode alone. */
export type Consolidated = { mode?: BinaryMode; columns?: readonly ColumnRef[] } | ReadonlySet<BinaryMode>;

const consolidated = objectOf<Consolidated>();
const entry = is.either(columnRef, consolidated);

export const columnGroups = is.type<
  Consolidated | readonly (ColumnRef | Consolidated | readonly (ColumnRef | Consolidated)[])[]
>(
  '{ mode, columns }, a list of columns, or a list of those',
  is.either(consolidated, is.listOf(is.either(entry, is.listOf(entry)))).accepts,
);

export interface ColumnGroup {
  /** Absent from a plain list of columns. */
  mode?: BinaryMode;
  /** Empty for every column. */
  columns: readonly ColumnRef[];
}

function readGroup(given: object, option: string): ColumnGroup {
  const spelled = given instanceof Set ? { mode: given.size === 1 ? [...given][0] : [...given] } : given;
  return readSettings(GROUP_SETTINGS, spelled, 'option', option);
}

export function readColumnGroups(given: unknown, option: string): ColumnGroup[] {
  if (isRecord(given)) return [readGroup(given, option)];
  const entries = listOf(given);
  if (entries.length === 0) return [];
  if (entries.every(columnRef.accepts)) return [{ columns: entries }];
  const [head, ...columns] = entries;
  if (isRecord(head) && columns.every(columnRef.accepts)) {
    const group = readGroup(head, option);
    if (group.columns.length === 0) return [{ ...group, columns }];
  }
  return entries.flatMap((each) => readColumnGroups(each, option));
}

/** Every column that `labelsColumn` names, whether or not it is consolidated. */
export function labelRefs(given: unknown, names: readonly string[]): ColumnRef[] {
  if (typeof given === 'boolean') return given ? names.slice(-1) : [];
  return readColumnGroups(given, 'labelsColumn').flatMap(({ columns }) => {
    if (columns.length > 0) return columns;
    throw new MungeError('INVALID_OPTION', 'labelsColumn has a mode and no columns. Give { mode, columns }.');
  });
}
