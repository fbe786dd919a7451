/** The values that are not gaps. The result may be the input itself, so do not sort it in place. */
export function present(values: Float64Array): Float64Array {
  if (!values.includes(Number.NaN)) return values;
  const kept = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) kept[count++] = values[i];
  return kept.subarray(0, count);
}

export const sortedPresent = (values: Float64Array): Float64Array => present(values).toSorted();

export interface Summary {
  count: number;
  min: number;
  max: number;
  mean: number;
  /** The sample standard deviation (n - 1). */
  deviation: number;
}

/** What one pass over some values shows. With no value but gaps, `min` and `max` are infinite and crossed. */
export interface Census {
  count: number;
  min: number;
  max: number;
  sum: number;
  /** 1 for each gap. It is absent if there is none. */
  gaps?: Uint8Array;
}

/** The least value, the greatest and the sum so far. In an object, V8 would keep them out of its registers. */
const running = new Float64Array(3);

const isWithin = (value: number, min: number, max: number): boolean => value >= min && value <= max;

// One loop to a function: V8 compiles a long loop while it runs, and would give up at the untried code after it.
/** Marks the gaps from `start` on, and returns their count. Without a mask, it stops at the first and returns its row. */
function runCensus(values: Float64Array, start: number, gaps?: Uint8Array): number {
  let min = running[0];
  let max = running[1];
  let sum = running[2];
  let gapCount = 0;
  let i = start;
  for (; i < values.length; i++) {
    // Most values lie within the extremes met so far, and a gap does not. V8 checks the array at every turn of a
    // loop, so a turn takes up to four.
    while (i + 4 < values.length && isWithin(values[i], min, max)) {
      sum += values[i++];
      if (!isWithin(values[i], min, max)) break;
      sum += values[i++];
      if (!isWithin(values[i], min, max)) break;
      sum += values[i++];
      if (!isWithin(values[i], min, max)) break;
      sum += values[i++];
    }
    const value = values[i];
    if (!Number.isNaN(value)) {
      sum += value;
      if (value < min) min = value;
      if (value > max) max = value;
    } else if (gaps) {
      gaps[i] = 1;
      gapCount++;
    } else break;
  }
  running[0] = min;
  running[1] = max;
  running[2] = sum;
  return gaps ? gapCount : i;
}

export function takeCensus(values: Float64Array): Census {
  running[0] = Infinity;
  running[1] = -Infinity;
  running[2] = 0;
  const firstGap = runCensus(values, 0);
  const gaps = firstGap < values.length ? new Uint8Array(values.length) : undefined;
  const count = values.length - (gaps ? runCensus(values, firstGap, gaps) : 0);
  return { count, min: running[0], max: running[1], sum: running[2], gaps };
}

function scaledSum(values: Float64Array, scale: number): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) sum += values[i] * scale;
  return sum;
}

function scaledSquares(values: Float64Array, scale: number, center: number): number {
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    const offset = values[i] * scale - center;
    if (!Number.isNaN(offset)) squares += offset * offset;
  }
  return squares;
}

/** Skips gaps. Every figure is finite, even near the largest double, and is 0 where there is too little data. */
export const summarize = (values: Float64Array): Summary => summarizeAfter(takeCensus(values), values);

export function summarizeAfter({ count, min, max, sum }: Census, values: Float64Array): Summary {
  if (count === 0) return { count, min: 0, max: 0, mean: 0, deviation: 0 };
  if (min === max) return { count, min, max, mean: min, deviation: 0 };
  // Scaling by a power of two is exact, and keeps the sums from overflowing.
  const exponent = Math.floor(Math.log2(Math.max(-min, max)));
  const scale = 2 ** -Math.max(-1000, Math.min(1000, exponent));
  const center = (Number.isFinite(sum) ? sum * scale : scaledSum(values, scale)) / count;
  const squares = scaledSquares(values, scale, center);
  const deviation = Math.min(Math.sqrt(squares / (count - 1)) / scale, Number.MAX_VALUE);
  return { count, min, max, mean: Math.min(max, Math.max(min, center / scale)), deviation };
}

/** The linearly interpolated quantile of sorted values, or 0 if there are none. */
export function quantile(sorted: ArrayLike<number>, share: number): number {
  if (sorted.length === 0) return 0;
  const position = share * (sorted.length - 1);
  const below = Math.floor(position);
  const weight = position - below;
  if (weight === 0 || sorted[below] === sorted[below + 1]) return sorted[below];
  // Measured from the nearer value, which rounds as NumPy does, and in halves, which cannot overflow.
  const halfStep = sorted[below + 1] / 2 - sorted[below] / 2;
  return weight < 0.5 ? sorted[below] + 2 * weight * halfStep : sorted[below + 1] - 2 * (1 - weight) * halfStep;
}

const ROUNDING_SHARE = 16 * Number.EPSILON;

/** Whether a spread is nothing, or only the rounding error of values of this size. */
export const isOnlyRounding = (spread: number, { min, max }: Pick<Summary, 'min' | 'max'>): boolean =>
  spread <= ROUNDING_SHARE * Math.max(Math.abs(min), Math.abs(max));

/** The median distance from the median, skipping gaps. */
export function medianAbsoluteDeviation(values: Float64Array): number {
  const sorted = sortedPresent(values);
  const median = quantile(sorted, 0.5);
  return quantile(sorted.map((value) => Math.min(Math.abs(value - median), Number.MAX_VALUE)).sort(), 0.5);
}

const MOST_DECIMALS = 12;

/** Adding this and taking it away again rounds a double to a whole number, faster than `Math.round`. */
const ROUNDER = 1.5 * 2 ** 52;

const mayBeFiner = (value: number, scale: number): boolean =>
  Math.abs((value * scale + ROUNDER - ROUNDER) / scale - value) > 0;

/** The first row from `start` on whose value may have more decimal places than these. */
function nextFinerRow(values: Float64Array, start: number, places: number): number {
  const scale = 10 ** places;
  let i = start;
  for (; i + 3 < values.length; i += 4) {
    if (mayBeFiner(values[i], scale) || mayBeFiner(values[i + 1], scale)) break;
    if (mayBeFiner(values[i + 2], scale) || mayBeFiner(values[i + 3], scale)) break;
  }
  while (i < values.length && !mayBeFiner(values[i], scale)) i++;
  return i;
}

/** The most decimal places that any value has, if few. */
export function decimalPlaces(values: Float64Array): number | undefined {
  let places = 0;
  for (let i = nextFinerRow(values, 0, 0); i < values.length; i = nextFinerRow(values, i + 1, places)) {
    while (Math.round(values[i] * 10 ** places) / 10 ** places !== values[i]) {
      if (++places > MOST_DECIMALS) return undefined;
    }
  }
  return places;
}
