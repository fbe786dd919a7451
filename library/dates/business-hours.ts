import { is, setting } from '../../src/contract/for-kernels.ts';
import { clockOf, type Lowering } from '../../src/contract/lowering.ts';
import { anchorOf, anchorTypes, readClocks } from './clock-reading.ts';
import { defineDatePart, flagReader } from './date-part.ts';

const isOpen = (hour: number, { start, end }: { start: number; end: number }): boolean =>
  start <= end ? hour >= start && hour <= end : hour >= start || hour <= end;

/** 1 during business hours, on any day of the week. */
export const businessHours = defineDatePart(
  {
    params: {
      start: setting(is.number(0, 24), 9),
      end: setting(is.number(0, 24), 17),
    },
    fillsGaps: 'afterApply',
    state: is.shape({ ...anchorTypes, start: is.number(), end: is.number() }),
    fit: (column, { start, end }) => ({ ...anchorOf(column), start, end }),
    apply: (column, state) => [readClocks(column, 'time', ({ hour }) => Number(isOpen(hour, state)))],
  },
  ([{ state, values }]) => [{ ...flagReader('isBusinessHour', values), isBusinessHour: (hour) => isOpen(hour, state) }],
);

export const businessHoursLowering: Lowering<{ start: number; end: number }> = {
  apply: (time, state) => [
    clockOf(time).hour.pick(Array.from({ length: 24 }, (_, hour) => Number(isOpen(hour, state)))),
  ],
};
