// What the portable code rests on, for JavaScript. primitives.wasm.ts has the same functions for WebAssembly.

export type i32 = number;
export type f64 = number;

let bytes = new Uint8Array(0);
let view = new DataView(bytes.buffer);

/** Chooses the memory into which addresses point. */
export function useMemory(buffer: ArrayBuffer): void {
  if (buffer === bytes.buffer) return;
  bytes = new Uint8Array(buffer);
  view = new DataView(buffer);
}

export const byteAt = (at: i32): i32 => bytes[at];
export const wordAt = (at: i32): i32 => view.getInt32(at, true);
export const doubleAt = (at: i32): f64 => view.getFloat64(at, true);
export const singleAt = (at: i32): f64 => view.getFloat32(at, true);
export const setByte = (at: i32, value: i32): void => view.setUint8(at, value);
export const setWord = (at: i32, value: i32): void => view.setInt32(at, value, true);
export const setDouble = (at: i32, value: f64): void => view.setFloat64(at, value, true);
export const copySixteen = (to: i32, from: i32): void => void bytes.copyWithin(to, from, from + 16);

export const product = Math.imul;
export const leadingZeros = Math.clz32;
export const trailingZeros = (value: i32): i32 => 32 - Math.clz32(~value & (value - 1));
export const lesser = Math.min;
export const quotient = (dividend: i32, divisor: i32): i32 => (dividend / divisor) | 0;
export const truncated = (value: f64): i32 => value | 0;
export const oneIf = (condition: boolean): i32 => Number(condition);

const RETURN = 13;
const ZERO = 48;

/** The first byte from there on that is `mark`, or at most a carriage return. There must be one. */
export function nextStop(from: i32, mark: i32): i32 {
  let at = from;
  while (bytes[at] > RETURN && bytes[at] !== mark) at++;
  return at;
}

/** A bit for each of the 32 bytes from there on that lies between `least` and `most`. */
export function marksWithin(at: i32, least: i32, most: i32): i32 {
  let marks = 0;
  for (let i = 0; i < 32; i++) if (bytes[at + i] >= least && bytes[at + i] <= most) marks |= 1 << i;
  return marks;
}

/** How many digits begin there, up to 16. */
export function digitCount(at: i32): i32 {
  let count = 0;
  while (count < 16 && (bytes[at + count] - ZERO) >>> 0 < 10) count++;
  return count;
}

/** The number that up to 16 bytes spell, passing over the one at `point`, or `NaN` if another is no digit. */
export function digitValue(start: i32, end: i32, point: i32): f64 {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (at !== point) value = digit >>> 0 < 10 ? 10 * value + digit : Number.NaN;
  }
  return value;
}
