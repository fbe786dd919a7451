export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** `sum += factor * values`, in place. */
export function addScaled(sum: Float64Array, values: Float64Array, factor: number): void {
  if (factor !== 0) for (let i = 0; i < sum.length; i++) sum[i] += factor * values[i];
}

export const scaled = (values: Float64Array, factor: number): Float64Array => values.map((value) => value * factor);

/** The sum of the vectors, each times its weight. */
export function weightedSum(vectors: readonly Float64Array[], weights: Float64Array): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  for (const [at, vector] of vectors.entries()) addScaled(sum, vector, weights[at]);
  return sum;
}

/** The dot product of every pair. */
export function gram(vectors: readonly Float64Array[]): Float64Array[] {
  const products = vectors.map(() => new Float64Array(vectors.length));
  for (const [i, vector] of vectors.entries()) {
    for (let j = 0; j <= i; j++) products[i][j] = products[j][i] = dot(vector, vectors[j]);
  }
  return products;
}

export const transposed = (rows: readonly Float64Array[]): Float64Array[] =>
  Array.from(rows[0], (_, at) => Float64Array.from(rows, (row) => row[at]));

/** The sign of the entry that is furthest from zero. An axis has no direction of its own, and this picks one. */
export const leadingSign = (values: Float64Array): number =>
  values.reduce((lead, value) => (Math.abs(value) > Math.abs(lead) ? value : lead), 0) < 0 ? -1 : 1;
