/** The shortest decimal that rounds to this float32. */
export function shortestFloat32(value: number): number {
  // A float32 tells all decimals of six digits apart, unless it is so small that it has fewer.
  for (let digits = Math.abs(value) < 1e-37 ? 1 : 6; digits < 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return Number(value.toPrecision(9));
}

export const float32Text = (value: number): string => String(shortestFloat32(value));
