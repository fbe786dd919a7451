/** For each row, the earliest time of its group. */
export function groupStarts(times: Float64Array, groups: Int32Array | undefined): Float64Array {
  if (!groups) return times;
  const earliest = new Map<number, number>();
  for (const [row, time] of times.entries()) {
    if (time < (earliest.get(groups[row]) ?? Infinity)) earliest.set(groups[row], time);
  }
  return Float64Array.from(groups, (group) => earliest.get(group) ?? Number.NaN);
}

/** The times at which rows can be parted without parting equal ones, each with the share of rows before it. */
export function possibleCuts(starts: Float64Array): { time: number; before: number }[] {
  const sorted = starts.filter((time) => !Number.isNaN(time)).sort();
  const cuts = [];
  for (let at = 1; at < sorted.length; at++) {
    if (sorted[at] > sorted[at - 1]) cuts.push({ time: sorted[at], before: at / sorted.length });
  }
  return cuts;
}

/** A different cut for each of the rising shares, as near to it as ties allow. */
export function nearestCuts(cuts: ReturnType<typeof possibleCuts>, shares: readonly number[]): number[] {
  let next = 0;
  return shares.map((share, chosen) => {
    const last = cuts.length - (shares.length - chosen);
    while (next < last && Math.abs(cuts[next + 1].before - share) < Math.abs(cuts[next].before - share)) next++;
    return cuts[next++].time;
  });
}
