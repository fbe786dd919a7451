// Values that stand for "unknown" in a column of amounts.
import { takeCensus } from '../../base/stats/describe.ts';
import { censusOf, type NumberColumn } from '../../data/columns/column.ts';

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

const isFamiliar = (value: number): boolean =>
  Math.abs(value) >= VAST || (Math.abs(value) >= 9 && FAMILIAR.test(String(value)));

/** The values without those that may be codes. They often come together, as 998 or 888 for "refused" beside 999. */
function withoutCodes(sample: Float64Array, code: number, otherEnd: number): Float64Array {
  const hasKin = isFamiliar(code);
  const isKin = (value: number): boolean =>
    Number.isInteger(value) && (Math.abs(value - code) <= NEAR_CODES || (value / code > 0.7 && isFamiliar(value)));
  const otherCode = isFamiliar(otherEnd) ? otherEnd : code;
  return sample.filter((value) => value !== code && value !== otherCode && !(hasKin && isKin(value)));
}

/** The least or greatest value, with its count, if it is one that stands for a gap. */
export function findSentinel(column: NumberColumn): { value: number; count: number } | undefined {
  const { values } = column;
  const { min, max } = censusOf(column);
  const stride = Math.ceil(values.length / MOST_READ) || 1;
  const sample = new Float64Array(Math.ceil(values.length / stride)).map((_, at) => values[at * stride]);
  for (const value of [min, max]) {
    const rest = withoutCodes(sample, value, value === min ? max : min);
    const { min: low, max: high } = takeCensus(rest);
    const isVast = Math.abs(value) >= VAST;
    const distance = value < low ? low - value : value - high;
    const reach = isVast ? VAST_RATIO : isFamiliar(value) ? 1 : FAR;
    const isFar = distance > Math.max(reach * (high - low), Math.abs(value) / 2) && Math.max(-low, high) < VAST;
    // Amounts that stay clear of zero are not negative by nature, so a -1 below them need not lie far.
    const isLoneMinus = value < 0 && low > 0 && (value === -1 || isFamiliar(value));
    if (!(high > low && (isFar || isLoneMinus))) continue;
    const count = values.reduce((sum, other) => sum + Number(other === value), 0);
    const isOften = count >= FEWEST_REPEATS && value !== 0 && !isVast && new Set(rest).size >= FEWEST_REPEATS;
    const isTelling = isFar && isFamiliar(value) && (count > 1 || Math.abs(value) >= 999);
    if (isOften || isTelling) return { value, count };
  }
  return undefined;
}
