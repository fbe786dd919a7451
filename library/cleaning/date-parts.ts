import {
  asNumbers,
  ClockFields,
  DAY,
  dateColumn,
  dayNumber,
  daysInMonth,
  defineKernel,
  is,
  numberColumn,
  setting,
  timeOfDay,
} from '../../src/contract/for-kernels.ts';
import { clockOf, type Lowering } from '../../src/contract/lowering.ts';

/** Each granularity adds the next part. */
export const GRANULARITIES = ['D', 'M', 'Y', 'h', 'm', 's'] as const;
const PARTS = ['day', 'month', 'year', 'hour', 'minute', 'second'] as const;
const NAMES = ['Day', 'Month', 'Year', 'Hour', 'Minute', 'Sec'];
const RANGES = [
  [1, 31],
  [1, 12],
  [-270_000, 270_000],
  [0, 23],
  [0, 59],
  [0, 59],
];
const CALENDAR_PARTS = 3;
/** What an inverse takes for a part that it is not given. A leap year's January holds every day. */
const ASSUMED = [1, 1, 2000, 0, 0, 0];

/** The parts of a date as plain integers. Those of the time are left out if all training times are midnight. */
export const dateParts = defineKernel({
  input: 'date',
  params: {
    granularity: setting(is.oneOf(...GRANULARITIES), 's'),
  },
  state: is.shape({ count: is.integer(1, PARTS.length) }),
  fit({ values }, { granularity }) {
    const hasTimes = values.some((time) => Math.abs(time % DAY) > 0);
    return { count: Math.min(GRANULARITIES.indexOf(granularity) + 1, hasTimes ? PARTS.length : CALENDAR_PARTS) };
  },
  names: ({ count }, { stem }) => NAMES.slice(0, count).map((name) => `${stem}_${name}`),
  apply({ values }, { count }) {
    const clock = new ClockFields();
    const outputs = PARTS.slice(0, count).map(() => new Float64Array(values.length).fill(Number.NaN));
    for (let row = 0; row < values.length; row++) {
      if (Number.isNaN(values[row])) continue;
      clock.set(values[row]);
      for (let part = 0; part < count; part++) outputs[part][row] = clock[PARTS[part]];
    }
    return outputs.map(numberColumn);
  },
  invert(columns) {
    const parts = columns.map((column) => asNumbers(column).values);
    return dateColumn(
      parts[0].map((_, row) => {
        const read = RANGES.map(([min, max], part) =>
          Math.max(min, Math.min(max, Math.round(parts[part]?.[row] ?? ASSUMED[part]))),
        );
        if (read.some(Number.isNaN)) return Number.NaN;
        const [day, month, year, hour, minute, second] = read;
        return dayNumber(year, month, Math.min(day, daysInMonth(year, month))) * DAY + timeOfDay(hour, minute, second);
      }),
    );
  },
});

export const datePartsLowering: Lowering<{ count: number }> = {
  apply: (time, { count }) => PARTS.slice(0, count).map((part) => clockOf(time)[part]),
};
