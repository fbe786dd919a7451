// Integers, decimals and counts of ticks, each as the one value that any file or driver gives for it.

/** A number where a double holds it exactly, and otherwise the BigInt. */
export const exactInteger = (value: bigint): number | bigint =>
  Number.isSafeInteger(Number(value)) ? Number(value) : value;

/** The time to parse and print a BigInt grows faster than its length, so a longer integer stays text. */
const MOST_BIGINT_DIGITS = 1000;

/** The number that a decimal's text spells, or a long integer's exact digits. */
export function exactDecimal(text: string): number | bigint | string {
  if (!/^-?\d+$/.test(text)) return Number(text);
  return text.length > MOST_BIGINT_DIGITS ? text : exactInteger(BigInt(text));
}

/** The same for a decimal's digits, of which the last `scale` follow its point. */
export const scaledDecimal = (digits: bigint, scale: number): number | bigint =>
  scale === 0 ? exactInteger(digits) : Number(`${digits}e${-scale}`);

/** The same double whatever the unit, even where the ticks are too many for a double. */
export function secondsOf(ticks: number | bigint, ticksPerSecond: number): number {
  const count = Number(ticks);
  return Number.isSafeInteger(count) ? count / ticksPerSecond : Number(`${ticks}e-${Math.log10(ticksPerSecond)}`);
}
