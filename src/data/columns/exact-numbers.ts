// Integers, decimals and counts of ticks, each as the one value that any file or driver gives for it.

/** A number where a double holds it exactly, and otherwise the BigInt. */
export const exactInteger = (value: bigint): number | bigint =>
  Number.isSafeInteger(Number(value)) ? Number(value) : value;

/** The number that a decimal's text spells, or a long integer's exact digits. */
export const exactDecimal = (text: string): number | bigint =>
  /^-?\d+$/.test(text) ? exactInteger(BigInt(text)) : Number(text);

/** The same for a decimal's digits, of which the last `scale` follow its point. */
export const scaledDecimal = (digits: bigint, scale: number): number | bigint =>
  scale === 0 ? exactInteger(digits) : Number(`${digits}e${-scale}`);

/** The same double whatever the unit, even where the ticks are too many for a double. */
export function secondsOf(ticks: number | bigint, ticksPerSecond: number): number {
  const count = Number(ticks);
  return Number.isSafeInteger(count) ? count / ticksPerSecond : Number(`${ticks}e-${Math.log10(ticksPerSecond)}`);
}
