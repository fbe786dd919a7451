import {
  asNumbers,
  dateColumn,
  defineKernel,
  is,
  isTimeZone,
  mapNumbers,
  setting,
  toClockTime,
  toInstant,
} from '../../src/contract/for-kernels.ts';
import { clockTimeOf, type Lowering } from '../../src/contract/lowering.ts';

const zoneName = is.type<string>('the name of a time zone, such as "America/Chicago"', (value) =>
  isTimeZone(value as string),
);

/** Takes dates as UTC, and returns the clock times of another zone. */
export const timeZone = defineKernel({
  input: 'date',
  params: { timezone: setting(is.falseOr(zoneName), false) },
  state: is.shape({ zone: zoneName }),
  fit: (_, { timezone }) => ({ zone: timezone || 'UTC' }),
  apply: (column, { zone }) => [
    zone === 'UTC' ? column : dateColumn(mapNumbers(column, (time) => toClockTime(time, zone)).values),
  ],
  invert: ([column], { zone }) => dateColumn(mapNumbers(asNumbers(column), (time) => toInstant(time, zone)).values),
  // When the clocks go back, two instants share a clock time.
  lossless: ({ zone }) => zone === 'UTC',
});

export const timeZoneLowering: Lowering<{ zone: string }> = { apply: (time, { zone }) => [clockTimeOf(time, zone)] };
