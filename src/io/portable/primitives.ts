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

export const product = Math.imul;
export const leadingZeros = Math.clz32;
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

/** How many digits begin there, up to eight. */
export function digitCount(at: i32): i32 {
  let count = 0;
  while (count < 8 && (bytes[at + count] - ZERO) >>> 0 < 10) count++;
  return count;
}

/** The number that up to eight digits spell. */
export function digitValue(at: i32, count: i32): i32 {
  let value = 0;
  for (let i = 0; i < count; i++) value = 10 * value + bytes[at + i] - ZERO;
  return value;
}
