const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** Each is exact as a double, so that one division by it rounds correctly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The most bytes that a number takes. */
export const NUMBER_BYTES = 25;

/** The shortest decimal that rounds to this float32. */
export function shortestFloat32(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return Number(value.toPrecision(9));
}

function writeAscii(bytes: Uint8Array, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) bytes[at + i] = text.charCodeAt(i);
  return at + text.length;
}

/** Writes `digits / 10 ** decimals`, for whole `digits` below 2 ** 31. */
function writeDecimal(bytes: Uint8Array, at: number, digits: number, decimals: number): number {
  let count = decimals + 1;
  while (digits >= POWERS_OF_TEN[count]) count++;
  const end = at + count + (decimals > 0 ? 1 : 0);
  const point = decimals > 0 ? end - decimals - 1 : -1;
  for (let place = end - 1, rest = digits; place >= at; place--) {
    if (place === point) bytes[place--] = POINT;
    const tens = (rest / 10) | 0;
    bytes[place] = ZERO + rest - 10 * tens;
    rest = tens;
  }
  return end;
}

/** Writes a finite number as `String` would, and returns the offset after it. */
export function writeFloat64(bytes: Uint8Array, at: number, value: number): number {
  const whole = value | 0;
  return whole === value && whole >= 0 ? writeDecimal(bytes, at, whole, 0) : writeAscii(bytes, at, String(value));
}

/** Writes a finite float32 as `String(shortestFloat32(value))` would, and returns the offset after it. */
export function writeFloat32(bytes: Uint8Array, start: number, value: number): number {
  const size = Math.abs(value);
  if (size === 0) return writeDecimal(bytes, start, 0, 0);
  if (size < 1e-6 || size >= 2 ** 24) return writeAscii(bytes, start, String(shortestFloat32(value)));
  let at = start;
  if (value < 0) bytes[at++] = MINUS;
  // A float32 tells all decimals of six digits apart, so the search starts there and trims zeros afterwards.
  let decimals = size < 1 ? 6 : 0;
  while (size * POWERS_OF_TEN[decimals] < 1e5) decimals++;
  let digits = Math.round(size * POWERS_OF_TEN[decimals]);
  while (Math.fround(digits / POWERS_OF_TEN[decimals]) !== size) digits = Math.round(size * POWERS_OF_TEN[++decimals]);
  let trimmed = digits | 0;
  for (; decimals > 0 && trimmed % 10 === 0; decimals--) trimmed = (trimmed / 10) | 0;
  return writeDecimal(bytes, at, trimmed, decimals);
}

const MEMO_BITS = 15;
/** A slot holds a float32's bits, then up to 15 bytes of its text, then their count. */
const SLOT_BYTES = 20;
const LONGEST_MEMO = 15;
const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);

/** Remembers the text of recent float32 values. Those made from dates, levels and counts come again and again. */
export class Float32Memo {
  readonly #slots = new DataView(new ArrayBuffer(SLOT_BYTES << MEMO_BITS));

  /** As `writeFloat32`. `words` is a view of `bytes`, which may be spoilt up to `NUMBER_BYTES` after `at`. */
  write(bytes: Uint8Array, words: DataView, at: number, value: number): number {
    const slots = this.#slots;
    single[0] = value;
    const bits = singleBits[0];
    const slot = (Math.imul(bits, 0x9e3779b1) >>> (32 - MEMO_BITS)) * SLOT_BYTES;
    const length = slots.getUint8(slot + SLOT_BYTES - 1);
    if (length > 0 && slots.getInt32(slot, true) === bits) {
      words.setInt32(at, slots.getInt32(slot + 4, true), true);
      words.setInt32(at + 4, slots.getInt32(slot + 8, true), true);
      words.setInt32(at + 8, slots.getInt32(slot + 12, true), true);
      words.setInt32(at + 12, slots.getInt32(slot + 16, true), true);
      return at + length;
    }
    const end = writeFloat32(bytes, at, value);
    if (end - at > LONGEST_MEMO) return end;
    slots.setInt32(slot, bits, true);
    for (let i = 0; i < 16; i += 4) slots.setInt32(slot + 4 + i, words.getInt32(at + i, true), true);
    slots.setUint8(slot + SLOT_BYTES - 1, end - at);
    return end;
  }
}
