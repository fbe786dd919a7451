// Values that stand for "unknown" in a column of amounts.

const MOST_READ = 5000;
/** Nines, eights or sevens, the ends of integer types, and the fill values of NetCDF and of well logs. */
const FAMILIAR = /^(?:-?(?:9{2,}[6-9]?|8{3,}|7{3,})(?:\.(?:9+|25))?|-9|-?3276[78]|65535|-?214748364[78]|4294967295)$/;
const VAST = 1e20;
/** Physical constants span many powers of ten, so a vast value must lie this many ranges from the rest. */
const VAST_RATIO = 1e10;
/** Any other value must come often, and lie this many ranges from the rest. */
const FAR = 100;
const NEAR_CODES = 2;
const FEWEST_REPEATS = 5;

/** The least or greatest value, with its count, if it is one that stands for a gap. */
export function findSentinel(values: Float64Array): { value: number; count: number } | undefined {
  let [min, max] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  const isFamiliar = (value: number): boolean => Math.abs(value) >= VAST || FAMILIAR.test(String(value));
  const stride = Math.ceil(values.length / MOST_READ);
  const sample: number[] = [];
  for (let i = 0; i < values.length; i += stride) if (!Number.isNaN(values[i])) sample.push(values[i]);
  for (const value of [min, max]) {
    const isVast = Math.abs(value) >= VAST;
    // Codes often come together, as 998 or 888 for "refused" beside 999 for "unknown".
    const isCode = (other: number): boolean =>
      other === value ||
      (isFamiliar(value) && Number.isInteger(other) && Math.abs(other - value) <= NEAR_CODES) ||
      (Math.abs(other) >= 9 && isFamiliar(other) && (other === min || other === max || other / value > 0.7));
    const rest = sample.filter((other) => !isCode(other));
    const [low, high] = [Math.min(...rest), Math.max(...rest)];
    const distance = value < low ? low - value : value - high;
    const reach = isVast ? VAST_RATIO : isFamiliar(value) ? 1 : FAR;
    const isFar = distance > Math.max(reach * (high - low), Math.abs(value) / 2) && Math.max(-low, high) < VAST;
    // Amounts that stay clear of zero are not negative by nature, so a lone -1 below them need not lie far.
    const isLoneMinus = value < 0 && low > 0 && (value === -1 || isFamiliar(value));
    if (!(high > low && (isFar || isLoneMinus))) continue;
    const count = values.reduce((sum, other) => sum + Number(other === value), 0);
    const isOften = count >= FEWEST_REPEATS && value !== 0 && !isVast && new Set(rest).size >= FEWEST_REPEATS;
    if (isOften || (isFar && isFamiliar(value) && (count > 1 || isVast || Math.abs(value) >= 999)))
      return { value, count };
  }
  return undefined;
}
