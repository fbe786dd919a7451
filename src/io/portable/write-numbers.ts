import { DIGIT_WORDS, EXPONENT_SCALES, NONZERO_DIGITS } from './addresses.ts';
import { powerOfTen } from './powers.ts';
import type { f64, i32 } from './primitives.ts';
import {
  byteAt,
  doubleAt,
  leadingZeros,
  oneIf,
  quotient,
  setByte,
  setDouble,
  setWord,
  singleAt,
  truncated,
  wordAt,
} from './primitives.ts';

const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** Between these exponents of a float32, which stand for 2 ** -16 and 2 ** 23, its products below are exact. */
const LEAST_EXPONENT = 111;
const WHOLE_EXPONENT = 150;
const MOST_DECIMALS = 12;

export const NOT_WRITTEN = -1;

export function tableDigits(): void {
  for (let number = 0; number < 10000; number++) {
    let nonzero = 0;
    let rest = number;
    for (let place = 3; place >= 0; place--) {
      setByte(DIGIT_WORDS + 4 * number + place, ZERO + (rest % 10));
      nonzero |= oneIf(rest % 10 !== 0) << place;
      rest = quotient(rest, 10);
    }
    setByte(NONZERO_DIGITS + number, nonzero);
  }
}

/** `decimals` is the fewest that tell apart all floats with an exponent. One fewer is enough for some of them. */
export function tableExponents(): void {
  let spacing = 1.0;
  let decimals = 0;
  for (let exponent = WHOLE_EXPONENT - 1; exponent >= LEAST_EXPONENT; exponent--) {
    spacing /= 2;
    if (spacing * powerOfTen(decimals) < 1) decimals++;
    const scales = EXPONENT_SCALES + 24 * exponent;
    setDouble(scales, powerOfTen(decimals - 1));
    setDouble(scales + 8, (spacing / 2) * powerOfTen(decimals - 1));
    setDouble(scales + 16, powerOfTen(MOST_DECIMALS - decimals));
  }
}

/** Writes a number that is not negative, and returns the address after it. */
export function writeWhole(at: i32, value: i32): i32 {
  setByte(at, ZERO + value);
  let end = at + 1;
  if (value < 10) return end;
  for (let rest = value; rest >= 10; rest = quotient(rest, 10)) end++;
  let rest = value;
  for (let place = end - 1; place >= at; place--) {
    const tens = quotient(rest, 10);
    setByte(place, ZERO + rest - 10 * tens);
    rest = tens;
  }
  return end;
}

/** Writes a point and the fewest digits that round to a float32's fraction. No branch depends on those digits. */
function writeFraction(at: i32, fraction: f64, exponent: i32): i32 {
  const scales = EXPONENT_SCALES + 24 * exponent;
  const scaled = fraction * doubleAt(scales);
  const short = Math.floor(scaled + 0.5);
  const long = Math.floor(10 * scaled + 0.5);
  const isShortEnough = oneIf(Math.abs(short - scaled) < doubleAt(scales + 8)) as f64;
  const decimals = (long + isShortEnough * (10 * short - long)) * doubleAt(scales + 16);
  const first = truncated(decimals / 1e8);
  const rest = truncated(decimals - (first as f64) * 1e8);
  const second = quotient(rest, 10000);
  const third = rest - 10000 * second;
  setByte(at, POINT);
  setWord(at + 1, wordAt(DIGIT_WORDS + 4 * first));
  setWord(at + 5, wordAt(DIGIT_WORDS + 4 * second));
  setWord(at + 9, wordAt(DIGIT_WORDS + 4 * third));
  const nonzero =
    byteAt(NONZERO_DIGITS + first) | (byteAt(NONZERO_DIGITS + second) << 4) | (byteAt(NONZERO_DIGITS + third) << 8);
  return at + 33 - leadingZeros(nonzero);
}

/** Writes the float32 at `from` as `shortestFloat32` spells it, unless it is very large, very small or not finite. */
export function writeSingle(start: i32, from: i32): i32 {
  const bits = wordAt(from);
  const exponent = (bits >>> 23) & 255;
  if (exponent < LEAST_EXPONENT || exponent >= WHOLE_EXPONENT)
    return bits << 1 === 0 ? writeWhole(start, 0) : NOT_WRITTEN;
  const size = Math.abs(singleAt(from));
  const whole = Math.floor(size);
  setByte(start, MINUS);
  const at = writeWhole(start + (bits >>> 31), truncated(whole));
  return whole === size ? at : writeFraction(at, size - whole, exponent);
}
