import type { SplitKeys } from './keys.ts';

/** The rows that share each code, with the codes and the rows in the order given. */
export function rowsByCode(order: Int32Array, codes: Int32Array): number[][] {
  const lists = new Map<number, number[]>();
  for (const row of order) {
    const list = lists.get(codes[row]);
    if (list) list.push(row);
    else lists.set(codes[row], [row]);
  }
  return [...lists.values()];
}

/**
 * Deals whole groups into parts of the given shares, and returns each row's part. The largest group goes first, and
 * each goes to the part that is shortest of its strata. No part is left empty while there are groups enough.
 */
export function dealGroups(groups: number[][], { rowCount, strata }: SplitKeys, shares: readonly number[]): Int32Array {
  const stratumOf = strata ?? new Int32Array(rowCount);
  const totals = new Int32Array(stratumOf.reduce((most, stratum) => Math.max(most, stratum), 0) + 1);
  for (const stratum of stratumOf) totals[stratum]++;
  const parts = shares.map((share) => ({ share, size: 0, counts: new Float64Array(totals.length) }));
  const partOf = new Int32Array(rowCount);
  let emptyCount = parts.length;
  for (const [dealt, rows] of groups.toSorted((a, b) => b.length - a.length).entries()) {
    const mustFill = groups.length - dealt <= emptyCount;
    let [best, leastLoad] = [0, Infinity];
    for (const [at, { share, size, counts }] of parts.entries()) {
      if (mustFill && size > 0) continue;
      // The load is how full the part's strata are, halfway through taking the group.
      let load = 0;
      for (const row of rows) load += (counts[stratumOf[row]]++ + 0.5) / totals[stratumOf[row]] / share;
      for (const row of rows) counts[stratumOf[row]]--;
      if (load < leastLoad || (load === leastLoad && size < parts[best].size)) [best, leastLoad] = [at, load];
    }
    if (parts[best].size === 0) emptyCount--;
    parts[best].size += rows.length;
    for (const row of rows) {
      parts[best].counts[stratumOf[row]]++;
      partOf[row] = best;
    }
  }
  return partOf;
}

/** The last rows of each stratum, `count` in all, in proportion. A stratum's only row is the last to be taken. */
export function lastOfEachStratum(order: Int32Array, strata: Int32Array, count: number): Int32Array {
  const depth = new Float64Array(order.length);
  for (const rows of rowsByCode(order, strata)) {
    for (const [at, row] of rows.entries()) depth[row] = at === 0 ? 1 : (rows.length - at - 0.5) / rows.length;
  }
  return order.toSorted((a, b) => depth[a] - depth[b]).subarray(0, count);
}
