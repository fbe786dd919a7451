import type { Task } from '../base/task.ts';
import { gapColumn } from '../data/columns/column.ts';
import { Frame } from '../data/columns/frame.ts';
import { listOf, resolveIgnored } from '../data/table/column-refs.ts';
import { namesOf, type TableInput, toFrame, toFrameInSteps } from '../data/table/input.ts';
import type { FitSettings } from './options/fit-options.ts';

/** The table to fit on. An ignored column is not read, but keeps its place, since options may give positions. */
export function* trainingFrame(table: TableInput, ignore: FitSettings['ignore'], borrows = false): Task<Frame> {
  if (listOf(ignore).length === 0) return yield* toFrameInSteps(table, { borrows });
  const names = namesOf(table);
  const ignored = resolveIgnored(ignore, names);
  const read = toFrame(table, { only: new Set(names.filter((name) => !ignored.includes(name))), borrows });
  const columns = names.map((name) => read.find(name) ?? gapColumn(read.rowCount));
  return new Frame(names, columns, read.rowCount);
}
