// How a kernel over numbers or dates says what it computes, for an export to ONNX or SQL.
// A lowering is a separate export of the kernel's file, and no member of the kernel, so that the runtime leaves it out.
import { DAY, HOUR, MINUTE, midnightOn, SECOND } from '../data/reader/calendar.ts';
import { toClockTime } from '../data/reader/time-zone.ts';
import { type Expr, of } from './expression.ts';

export { type Expr, of, weightedSum } from './expression.ts';

/** A kernel as formulas, in the role of `test`. Mirror its arithmetic step by step, so that the two round alike. */
export interface Lowering<State = unknown, Input = Expr> {
  /** `gaps` is the flag of `ApplyContext.gaps`. */
  apply(input: Input, state: State, gaps: Expr): Expr[];
  /** The inverse of a kernel with one output, by which a predicted number becomes a label. */
  invert?(output: Expr, state: State): Expr;
  /** Set if `apply` reads `gaps`, so that a table of its outputs by level would not do. */
  readsGaps?: true;
}

/** The lowering of a kernel that returns its input. */
export const UNCHANGED: Lowering<unknown, Expr | readonly Expr[]> = {
  apply: (input) => [input].flat(),
  invert: (output) => output,
};

export const saturated = (x: Expr): Expr => x.clamp(-Number.MAX_VALUE, Number.MAX_VALUE);

/** The nearest whole number, with halves going to the even one. */
export function roundedToEven(x: Expr): Expr {
  const upward = x.round();
  return upward.minus(upward.minus(x).equals(0.5).choose(upward.modulo(2), 0));
}

const MOST_COMPARED_IN_TURN = 8;

/** How many of the sorted cuts are less than `x`. A gap gives a gap. */
export function cutsBelow(cuts: readonly number[], x: Expr): Expr {
  if (cuts.length <= MOST_COMPARED_IN_TURN) {
    return cuts.reduce((lower: Expr, cut, at) => x.above(cut).choose(at + 1, lower), of(0)).withGapsOf(x);
  }
  // A binary search. Each round doubles the place, and has a table of the cuts that it may meet.
  let place = of(0);
  for (let span = 2 ** (31 - Math.clz32(cuts.length)); span >= 1; span /= 2) {
    const count = Math.floor(cuts.length / (2 * span)) + 1;
    const met = Array.from({ length: count }, (_, at) => cuts[(2 * at + 1) * span - 1] ?? Infinity);
    place = place.times(2).plus(x.above(place.pick(met)).asNumber());
  }
  return place.withGapsOf(x);
}

/** The value that `x` has as a key of the map, or else `otherwise`, which a gap gets too. */
export function valueOfKey(x: Expr, values: ReadonlyMap<number, number>, otherwise: number): Expr {
  const keys = [...values.keys()].sort((a, b) => a - b);
  const valueAt = keys.map((key) => values.get(key) as number);
  if (keys.length <= MOST_COMPARED_IN_TURN) {
    return keys.reduceRight((rest: Expr, key, at) => x.equals(key).choose(valueAt[at], rest), of(otherwise));
  }
  // Codes are small whole numbers, but for a few that mark gaps, and so are places in a table.
  const isPlace = (key: number): boolean => Number.isInteger(key) && key >= 0 && key < 4 * keys.length;
  const others = keys.filter((key) => !isPlace(key));
  if (x.isWhole && others.length <= MOST_COMPARED_IN_TURN) {
    const last = keys.findLast(isPlace) as number;
    const table = Array.from({ length: last + 3 }, (_, at) => values.get(at - 1) ?? otherwise);
    table[0] = table[last + 2] = otherwise;
    const inTable = x
      .orElse(-1)
      .clamp(-1, last + 1)
      .plus(1)
      .pick(table);
    return others.reduce((rest, key) => x.equals(key).choose(values.get(key) as number, rest), inTable);
  }
  const place = cutsBelow(keys.slice(0, -1), x).orElse(0);
  return x.equals(place.pick(keys)).choose(place.pick(valueAt), otherwise);
}

export const isAmong = (x: Expr, keys: readonly number[]): Expr =>
  valueOfKey(x, new Map(keys.map((key) => [key, 1])), 0).equals(1);

/** The fields of `ClockFields`, and some that follow from them. Those of a gap are gaps. */
export type Clock = Record<
  | 'year'
  | 'month'
  | 'day'
  | 'weekday'
  | 'hour'
  | 'minute'
  | 'second'
  | 'days'
  | 'sinceMidnight'
  | 'dayOfYear'
  | 'daysInMonth'
  | 'daysInYear',
  Expr
>;

const quotient = (x: Expr, divisor: number): Expr => x.over(divisor).floor();

/** Years are counted from March here, which puts the leap day last. */
export function clockOf(time: Expr): Clock {
  const days = quotient(time, DAY);
  const sinceMidnight = time.minus(days.times(DAY));
  const sinceYearZero = days.plus(719_468);
  const era = quotient(sinceYearZero, 146_097);
  const inEra = sinceYearZero.minus(era.times(146_097));
  const leapDays = quotient(inEra, 1460).minus(quotient(inEra, 36_524)).plus(quotient(inEra, 146_096));
  const yearInEra = quotient(inEra.minus(leapDays), 365);
  const sinceMarch = inEra.minus(yearInEra.times(365).plus(quotient(yearInEra, 4)).minus(quotient(yearInEra, 100)));
  const fromMarch = quotient(sinceMarch.times(5).plus(2), 153);
  const isEarly = fromMarch.atLeast(10);
  const year = yearInEra.plus(era.times(400)).plus(isEarly.asNumber());
  const isMultiple = (period: number): Expr => year.modulo(period).equals(0);
  const leapDay = isMultiple(4)
    .and(isMultiple(100).not().or(isMultiple(400)))
    .asNumber();
  const usualLength = fromMarch.pick([31, 30, 31, 30, 31, 31, 30, 31, 30, 31, 31, 28]);
  return {
    year,
    month: fromMarch.plus(isEarly.choose(-9, 3)),
    day: sinceMarch.minus(quotient(fromMarch.times(153).plus(2), 5)).plus(1),
    weekday: days.plus(3).modulo(7),
    hour: quotient(sinceMidnight, HOUR),
    minute: quotient(sinceMidnight, MINUTE).modulo(60),
    second: quotient(sinceMidnight, SECOND).modulo(60),
    days,
    sinceMidnight,
    dayOfYear: sinceMarch.plus(isEarly.choose(-306, leapDay.plus(59))),
    daysInMonth: usualLength.plus(fromMarch.equals(11).choose(leapDay, 0)),
    daysInYear: leapDay.plus(365).withGapsOf(time),
  };
}

/** The calendar repeats after 400 years, and so do a zone's rules once its known changes are past. */
const CALENDAR_CYCLE = 146_097 * DAY;

/** `toClockTime` as a formula, with the zone's changes as this machine knows them. */
export function clockTimeOf(instant: Expr, zone: string): Expr {
  if (zone === 'UTC') return instant;
  const offsetAt = (time: number): number => toClockTime(time, zone) - time;
  const [first, repeated] = [midnightOn(1800, 1, 1), midnightOn(2100, 1, 1)];
  const lastInstants: number[] = [];
  const offsets = [offsetAt(first)];
  for (let time = first; time < repeated + CALENDAR_CYCLE; time += DAY) {
    const offset = offsetAt(time + DAY);
    if (offset === offsets.at(-1)) continue;
    let [before, after] = [time, time + DAY];
    while (after - before > 1) {
      const middle = Math.floor((before + after) / 2);
      if (offsetAt(middle) === offset) after = middle;
      else before = middle;
    }
    lastInstants.push(before);
    offsets.push(offset);
  }
  const inTable = instant
    .above(repeated)
    .choose(instant.minus(repeated).modulo(CALENDAR_CYCLE).plus(repeated), instant);
  return instant.plus(cutsBelow(lastInstants, inTable).orElse(0).pick(offsets));
}
