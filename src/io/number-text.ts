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

// Very small and very large values take the slow search. They tend to recur, as the sine of pi does.
const searched = new Map<number, string>();
const MOST_SEARCHED = 4096;

function searchedText(value: number): string {
  let text = searched.get(value);
  if (text === undefined) {
    if (searched.size === MOST_SEARCHED) searched.clear();
    text = String(shortestFloat32(value));
    searched.set(value, text);
  }
  return text;
}

/** Writes a finite float32 as `String(shortestFloat32(value))` would, and returns the offset after it. */
export function writeFloat32(bytes: Uint8Array, start: number, value: number): number {
  const size = Math.abs(value);
  if (size === 0) return writeDecimal(bytes, start, 0, 0);
  if (size < 1e-6 || size >= 2 ** 24) return writeAscii(bytes, start, searchedText(value));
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
