// Which of a column's values each row of a data page holds.
import { checkLimit, LIMITS } from '../../base/limits.ts';
import { FREE, SLACK } from '../portable/addresses.ts';
import { WIDEST } from '../portable/bit-runs.ts';
import { sharedWorkspace, type Workspace } from '../workspace.ts';

const workspaceForPages = sharedWorkspace();

/** Reads `count` numbers of `width` bits into the words at `into`. The memory after those is spoilt. */
function readRuns(space: Workspace, runs: Uint8Array, width: number, into: number, count: number): void {
  if (width > WIDEST) throw new RangeError(`a dictionary has indexes of ${width} bits`);
  const from = into + 4 * count;
  const size = from + runs.length + SLACK;
  checkLimit('The number of bytes to hold for a page', size, LIMITS.heldBytes, 'Write the file with smaller pages.');
  space.reserve(size);
  space.bytes.set(runs, from);
  if (width === 0) space.words.fill(0, into / 4, from / 4);
  else if (!space.routines.readRuns(from, from + runs.length, width, into, count)) {
    throw new RangeError('a page ends before its values do');
  }
}

export interface PageRows {
  /** The runs that tell values from nulls. A column that allows no null has none. */
  levels?: Uint8Array;
  /** Where the values are in a dictionary, the width of its indexes and then their runs. */
  indexes?: Uint8Array;
}

/**
 * Fills `rows` with places in the dictionary, or else with numbers from `valueCount` on, and with `GAP` for a null.
 * It returns how many rows have a value.
 */
export function readPageRows(
  { levels, indexes }: PageRows,
  rows: Int32Array,
  valueCount: number,
  dictionarySize: number,
): number {
  const space = workspaceForPages();
  const end = FREE + 4 * rows.length;
  readRuns(space, levels ?? new Uint8Array(0), levels ? 1 : 0, FREE, rows.length);
  if (!levels) space.words.fill(1, FREE / 4, end / 4);
  const first = indexes ? 0 : valueCount;
  const count = space.routines.numberRows(FREE, rows.length, first) - first;
  if (indexes) {
    readRuns(space, indexes.subarray(1), indexes[0] ?? 0, end, count);
    if (!space.routines.lookUpRows(FREE, rows.length, end, dictionarySize)) {
      throw new RangeError('an index lies outside its dictionary');
    }
  }
  rows.set(space.words.subarray(FREE / 4, end / 4));
  return count;
}
