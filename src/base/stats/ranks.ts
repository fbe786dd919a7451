/** Each value's place among them all, from 0. Equal values share the mean of their places. */
export function ranksOf(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  const rankOf = new Map<number, number>();
  for (let start = 0, end = 1; start < sorted.length; start = end++) {
    while (sorted[end] === sorted[start]) end++;
    rankOf.set(sorted[start], (start + end - 1) / 2);
  }
  return values.map((value) => rankOf.get(value) as number);
}
