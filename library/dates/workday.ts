import { is } from '../../src/contract/for-kernels.ts';
import { clockOf, type Lowering } from '../../src/contract/lowering.ts';
import { anchorOf, anchorTypes, readClocks } from './clock-reading.ts';
import { defineDatePart, flagReader } from './date-part.ts';

/** 1 from Monday to Friday. */
export const workday = defineDatePart(
  {
    params: {},
    fillsGaps: 'afterApply',
    state: is.shape(anchorTypes),
    fit: (column) => anchorOf(column),
    apply: (column) => [readClocks(column, 'date', ({ weekday }) => Number(weekday < 5))],
  },
  ([{ values }]) => [flagReader('isWorkday', values)],
);

export const workdayLowering: Lowering = {
  apply: (time) => [clockOf(time).weekday.below(5).asNumber().withGapsOf(time)],
};
