import { MungeError, plural } from '../../base/errors.ts';
import { permutation, type Random, rowRange } from '../../base/random.ts';
import { groupStarts, nearestCuts, possibleCuts } from './by-time.ts';
import { dealGroups, lastOfEachStratum, rowsByCode } from './deal.ts';
import type { SplitKeys } from './keys.ts';

/** The training rows and the held-out rows, each in the table's order. */
export interface Split {
  train: Int32Array;
  val: Int32Array;
}

function splitWhere(rowCount: number, isHeldOut: (row: number) => boolean): Split {
  const all = rowRange(0, rowCount);
  return { train: all.filter((row) => !isHeldOut(row)), val: all.filter(isHeldOut) };
}

function tooFew(found: string, needed: number, splitCount: number): MungeError {
  const [purpose, remedy] =
    splitCount === 1 ? ['Holding rows out needs', ''] : [`${splitCount} folds need`, ' Ask for fewer folds.'];
  return new MungeError('INVALID_DATA', `The table has ${found}. ${purpose} at least ${needed}.${remedy}`);
}

/** Each split holds out the groups that start in one period, and trains on the rows before that period. */
function splitsByTime({ rowCount, groups }: SplitKeys, times: Float64Array, shares: readonly number[]): Split[] {
  const starts = groupStarts(times, groups);
  const cuts = possibleCuts(starts);
  if (cuts.length < shares.length) {
    const found = plural(cuts.length + 1, 'distinct time');
    const where = groups ? 'in timeColumn at which a group of groupColumn starts' : 'in timeColumn';
    throw tooFew(`${found} ${where}`, shares.length + 1, shares.length);
  }
  const all = rowRange(0, rowCount);
  return nearestCuts(cuts, shares).map((from, at, chosen) => {
    const to = chosen[at + 1] ?? Infinity;
    return {
      train: all.filter((row) => !(starts[row] >= from || times[row] >= from)),
      val: all.filter((row) => starts[row] >= from && starts[row] < to && times[row] >= from),
    };
  });
}

/** Each row's part. Without groups, every row is a group of its own. */
function dealParts(keys: SplitKeys, order: Int32Array, shares: readonly number[], splitCount: number): Int32Array {
  const groups = rowsByCode(order, keys.groups ?? rowRange(0, keys.rowCount));
  if (groups.length < shares.length) {
    const found = keys.groups ? `${plural(groups.length, 'group')} in groupColumn` : plural(groups.length, 'row');
    throw tooFew(found, shares.length, splitCount);
  }
  return dealGroups(groups, keys, shares);
}

/**
 * Holds out a share of the rows, or a span of them. Without `random`, the last rows are preferred.
 * Split by both group and time, the later rows of a group that starts among the training rows are on neither side.
 */
export function holdOut(keys: SplitKeys, share: number | readonly [number, number], random?: Random): Split {
  const { rowCount, strata, groups, times } = keys;
  if (share === 0) return { train: rowRange(0, rowCount), val: new Int32Array(0) };
  // The allowance keeps a product such as 0.7 * 10 = 7.000000000000001 on the right side of a row.
  const rowAt = (part: number): number => Math.floor(part * rowCount + 1e-9);
  if (typeof share !== 'number') {
    const [start, end] = share.map(rowAt);
    return splitWhere(rowCount, (row) => row >= start && row < end);
  }
  if (times) return splitsByTime(keys, times, [1 - share])[0];
  const order = random ? permutation(rowCount, random) : rowRange(0, rowCount);
  if (groups) {
    const partOf = dealParts(keys, order, [1 - share, share], 1);
    return splitWhere(rowCount, (row) => partOf[row] === 1);
  }
  const trainCount = rowAt(1 - share);
  const heldOut = strata ? lastOfEachStratum(order, strata, rowCount - trainCount) : order.subarray(trainCount);
  const isHeldOut = new Uint8Array(rowCount);
  for (const row of heldOut) isHeldOut[row] = 1;
  return splitWhere(rowCount, (row) => isHeldOut[row] === 1);
}

/** The most folds that `makeFolds` can make of these rows. */
export function mostFolds({ rowCount, groups, times }: SplitKeys): number {
  if (times) return possibleCuts(groupStarts(times, groups)).length;
  return groups ? new Set(groups).size : rowCount;
}

/**
 * Splits that hold out each row once. By time, the rows are cut into one period more than there are folds, and the
 * earliest period is never held out.
 */
export function makeFolds(keys: SplitKeys, count: number, random: Random): Split[] {
  const { rowCount, times } = keys;
  // Checked first, so that an absurd count is never the length of a list.
  if (count > rowCount) throw tooFew(plural(rowCount, 'row'), count, count);
  if (times) {
    const shares = Array.from({ length: count }, (_, fold) => (fold + 1) / (count + 1));
    return splitsByTime(keys, times, shares);
  }
  const shares = new Array<number>(count).fill(1 / count);
  const foldOf = dealParts(keys, permutation(rowCount, random), shares, count);
  return shares.map((_, fold) => splitWhere(rowCount, (row) => foldOf[row] === fold));
}
