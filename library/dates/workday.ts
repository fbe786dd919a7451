import { anchorOf, readClocks } from './clock-reading.ts';
import { defineDatePart, flagReader } from './date-part.ts';

/** 1 from Monday to Friday. */
export const workday = defineDatePart(
  {
    params: {},
    fillsGaps: 'afterApply',
    fit: (column) => anchorOf(column),
    apply: (column) => [readClocks(column, ({ weekday }) => Number(weekday < 5))],
  },
  ([{ values }]) => [flagReader('isWorkday', values)],
);
