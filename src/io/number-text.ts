const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** Each is exact as a double, so that one division by it rounds correctly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The most bytes that a number takes. A writer may spoil that many. */
export const NUMBER_BYTES = 25;

/** The shortest decimal that rounds to this float32. */
export function shortestFloat32(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return Number(value.toPrecision(9));
}

function writeAscii(out: DataView, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) out.setUint8(at + i, text.charCodeAt(i));
  return at + text.length;
}

/** Writes a 32-bit integer, and returns the offset after it. */
export function writeInteger(out: DataView, at: number, value: number): number {
  if (value < 0) return writeAscii(out, at, String(value));
  let count = 1;
  while (value >= POWERS_OF_TEN[count]) count++;
  for (let place = at + count - 1, rest = value; place >= at; place--) {
    const tens = (rest / 10) | 0;
    out.setUint8(place, ZERO + rest - 10 * tens);
    rest = tens;
  }
  return at + count;
}

/** Writes a finite number as `String` would, and returns the offset after it. */
export const writeFloat64 = (out: DataView, at: number, value: number): number =>
  (value | 0) === value ? writeInteger(out, at, value | 0) : writeAscii(out, at, String(value));

/** For each number below 10,000, its four digits as one word, and a bit for each of them that is not 0. */
const DIGIT_WORDS = new Int32Array(10_000);
const NONZERO_DIGITS = new Uint8Array(10_000);
for (let number = 0; number < 10_000; number++) {
  for (let place = 3, rest = number; place >= 0; place--, rest = (rest / 10) | 0) {
    DIGIT_WORDS[number] |= (ZERO + (rest % 10)) << (8 * place);
    if (rest % 10 !== 0) NONZERO_DIGITS[number] |= 1 << place;
  }
}

/** Between these exponents of a float32, which stand for 2 ** -16 and 2 ** 23, its products below are exact. */
const [LEAST_EXPONENT, WHOLE_EXPONENT] = [111, 150];
const MOST_DECIMALS = 12;

const byExponent = (find: (spacing: number, decimals: number) => number): Float64Array =>
  Float64Array.from({ length: WHOLE_EXPONENT }, (_, exponent) => {
    const spacing = 2 ** (exponent - WHOLE_EXPONENT);
    return find(spacing, Math.ceil(-Math.log10(spacing)));
  });

// `decimals` is the fewest that tell apart all floats with that exponent. One fewer is enough for some of them.
const SHORT_SCALES = byExponent((_, decimals) => POWERS_OF_TEN[decimals - 1]);
const SHORT_TOLERANCES = byExponent((spacing, decimals) => (spacing / 2) * POWERS_OF_TEN[decimals - 1]);
const PADDINGS = byExponent((_, decimals) => POWERS_OF_TEN[MOST_DECIMALS - decimals]);

const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);

/**
 * Writes a finite float32 as `String(shortestFloat32(value))` would, and returns the offset after it. It is given as its
 * bits, which need no boxing. No branch depends on the digits, since none could be predicted.
 */
export function writeFloat32(out: DataView, start: number, bits: number): number {
  const exponent = (bits >>> 23) & 255;
  singleBits[0] = bits;
  if (exponent < LEAST_EXPONENT || exponent >= WHOLE_EXPONENT) {
    return writeFloat64(out, start, bits << 1 === 0 ? 0 : shortestFloat32(single[0]));
  }
  const size = Math.abs(single[0]);
  const whole = size | 0;
  out.setUint8(start, MINUS);
  let at = start + (bits >>> 31);
  if (whole < 10) out.setUint8(at++, ZERO + whole);
  else at = writeInteger(out, at, whole);
  if (whole === size) return at;

  const scaled = (size - whole) * SHORT_SCALES[exponent];
  const short = (scaled + 0.5) | 0;
  const long = (10 * scaled + 0.5) | 0;
  const isShortEnough = +(Math.abs(short - scaled) < SHORT_TOLERANCES[exponent]);
  const decimals = (long + Math.imul(isShortEnough, 10 * short - long)) * PADDINGS[exponent];
  const first = (decimals / 1e8) | 0;
  const rest = (decimals - first * 1e8) | 0;
  const second = (rest / 10_000) | 0;
  const third = rest - 10_000 * second;
  out.setUint8(at, POINT);
  out.setInt32(at + 1, DIGIT_WORDS[first], true);
  out.setInt32(at + 5, DIGIT_WORDS[second], true);
  out.setInt32(at + 9, DIGIT_WORDS[third], true);
  return at + 33 - Math.clz32(NONZERO_DIGITS[first] | (NONZERO_DIGITS[second] << 4) | (NONZERO_DIGITS[third] << 8));
}

const scratch = new Uint8Array(NUMBER_BYTES);
const scratchView = new DataView(scratch.buffer);

export function float32Text(value: number): string {
  single[0] = value;
  return String.fromCharCode(...scratch.subarray(0, writeFloat32(scratchView, 0, singleBits[0])));
}
