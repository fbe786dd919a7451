import type { Task } from '../base/task.ts';
import { gapColumn } from '../data/columns/column.ts';
import { Frame } from '../data/columns/frame.ts';
import { type ColumnRef, listOf, resolveColumns } from '../data/table/column-refs.ts';
import { namesOf, type TableInput, toFrame, toFrameInSteps } from '../data/table/input.ts';
import type { FitSettings } from './options/fit-options.ts';

/** The columns that `ignore` names. A file's nested column arrives as `meta.a`, `meta.b`, and `meta` names them all. */
export function ignoredColumns(ignore: FitSettings['ignore'], names: readonly string[]): string[] {
  const refs = listOf(ignore).flatMap((ref): ColumnRef | string[] => {
    const nested =
      typeof ref === 'string' && !names.includes(ref) && names.filter((name) => name.startsWith(`${ref}.`));
    return nested && nested.length > 0 ? nested : ref;
  });
  return resolveColumns(refs, names, 'ignore');
}

/** The table to fit on. An ignored column is not read, but keeps its place, since options may give positions. */
export function* trainingFrame(table: TableInput, ignore: FitSettings['ignore']): Task<Frame> {
  if (listOf(ignore).length === 0) return yield* toFrameInSteps(table);
  const names = namesOf(table);
  const ignored = ignoredColumns(ignore, names);
  const read = toFrame(table, { only: new Set(names.filter((name) => !ignored.includes(name))) });
  const columns = names.map((name) => read.find(name) ?? gapColumn(read.rowCount));
  return new Frame(names, columns, read.rowCount);
}
