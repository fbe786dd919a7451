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

export function copySixteen(to: i32, from: i32): void {
  v128.store(to, v128.load(from));
}

export function product(a: i32, b: i32): i32 {
  return a * b;
}

export function leadingZeros(value: i32): i32 {
  return clz(value);
}

export function trailingZeros(value: i32): i32 {
  return ctz(value);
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

// @inline
export function marksWithin(at: i32, least: i32, most: i32): i32 {
  const start = i8x16.splat(least as i8);
  const span = i8x16.splat((most - least) as i8);
  const first = i8x16.bitmask(i8x16.le_u(i8x16.sub(v128.load(at), start), span));
  return first | (i8x16.bitmask(i8x16.le_u(i8x16.sub(v128.load(at, 16), start), span)) << 16);
}

export function digitCount(at: i32): i32 {
  const digits = i8x16.sub(v128.load(at), i8x16.splat(48));
  return ctz(~i8x16.bitmask(i8x16.le_u(digits, i8x16.splat(9))));
}

/** Closes the digits up against `end`, and joins neighbours into pairs, fours and eights. */
export function digitValue(start: i32, end: i32, point: i32): f64 {
  const lanes = i8x16(-16, -15, -14, -13, -12, -11, -10, -9, -8, -7, -6, -5, -4, -3, -2, -1);
  const skipped = point < end ? point - end : -17;
  // A comparison gives -1 where it holds, and a lane that is taken from -1 is 0.
  const taken = i8x16.add(lanes, i8x16.le_s(lanes, i8x16.splat(skipped as i8)));
  const isOutside = i8x16.lt_s(taken, i8x16.splat((start - end) as i8));
  const order = v128.or(v128.and(taken, i8x16.splat(15)), isOutside);
  const digits = i8x16.swizzle(i8x16.sub(v128.load(end - 16), i8x16.splat(48)), order);
  if (v128.any_true(i8x16.sub_sat_u(digits, i8x16.splat(9)))) return NaN;
  const pairs = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(10 * 256 + 1)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat(65536 + 100));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), i32x4.splat(65536 + 10000));
  const halves = i64x2.extract_lane(eights, 0);
  return ((halves & 0xffffffff) * 100000000 + (halves >> 32)) as f64;
}
