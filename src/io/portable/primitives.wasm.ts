// The functions of primitives.ts in AssemblyScript, which the build puts in their place.

export function byteAt(at: i32): i32 {
  return load<u8>(at);
}

export function wordAt(at: i32): i32 {
  return load<i32>(at);
}

export function doubleAt(at: i32): f64 {
  return load<f64>(at);
}

export function singleAt(at: i32): f64 {
  return load<f32>(at);
}

export function setByte(at: i32, value: i32): void {
  store<u8>(at, value);
}

export function setWord(at: i32, value: i32): void {
  store<i32>(at, value);
}

export function setDouble(at: i32, value: f64): void {
  store<f64>(at, value);
}

export function product(a: i32, b: i32): i32 {
  return a * b;
}

export function leadingZeros(value: i32): i32 {
  return clz(value);
}

export function lesser(a: i32, b: i32): i32 {
  return min(a, b);
}

export function quotient(dividend: i32, divisor: i32): i32 {
  return (dividend as u32) / (divisor as u32);
}

export function truncated(value: f64): i32 {
  return value as i32;
}

export function oneIf(condition: boolean): i32 {
  return condition as i32;
}

/** Looks at 16 bytes at a time. */
export function nextStop(from: i32, mark: i32): i32 {
  let at = from - 16;
  let found = 0;
  while (found === 0) {
    at += 16;
    const bytes = v128.load(at);
    found = i8x16.bitmask(v128.or(i8x16.eq(bytes, i8x16.splat(mark as i8)), i8x16.le_u(bytes, i8x16.splat(13))));
  }
  return at + ctz(found);
}

export function digitCount(at: i32): i32 {
  const digits = i8x16.sub(v128.load(at), i8x16.splat(48));
  return ctz(~i8x16.bitmask(i8x16.le_u(digits, i8x16.splat(9))) | 256);
}

const LOW_NIBBLES: u64 = ((0x0f0f0f0f as u64) << 32) | 0x0f0f0f0f;
const LOW_BYTES: u64 = ((0x00ff00ff as u64) << 32) | 0x00ff00ff;
const LOW_HALVES: u64 = ((0x0000ffff as u64) << 32) | 0x0000ffff;

/** Joins neighbouring digits into pairs, then fours, then one number. */
export function digitValue(at: i32, count: i32): i32 {
  // One shift could not clear all 64 bits.
  const halfShift = (32 - 4 * count) as u64;
  const digits = ((load<u64>(at) & LOW_NIBBLES) << halfShift) << halfShift;
  const pairs = ((digits * (10 * 256 + 1)) >> 8) & LOW_BYTES;
  const fours = ((pairs * (100 * 65536 + 1)) >> 16) & LOW_HALVES;
  return ((fours * (((10000 as u64) << 32) + 1)) >> 32) as i32;
}
