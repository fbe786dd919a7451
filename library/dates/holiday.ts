import {
  ClockFields,
  DAY,
  dateParser,
  is,
  MungeError,
  oncePer,
  setting,
  show,
} from '../../src/contract/for-kernels.ts';
import { clockOf, isAmong, type Lowering } from '../../src/contract/lowering.ts';
import { anchorOf, anchorTypes, readClocks } from './clock-reading.ts';
import { defineDatePart, flagReader } from './date-part.ts';
import { federalHolidayFormula, isFederalHoliday } from './federal-holidays.ts';

function dayOfHoliday(text: string): number {
  const time = dateParser(undefined, 'UTC')(text);
  if (!Number.isNaN(time)) return Math.floor(time / DAY);
  throw new MungeError(
    'INVALID_PARAMETER',
    `The parameter holidayList holds ${show(text)}, where a date was expected. Write the year first, as in "2020-03-30".`,
  );
}

const holidayTest = oncePer(({ extraDays }: { extraDays: number[] }) => {
  const extra = new Set(extraDays);
  return (clock: ClockFields): boolean => isFederalHoliday(clock) || extra.has(clock.days);
});

/** 1 on a US federal holiday, or on a listed date. */
export const holiday = defineDatePart(
  {
    params: { holidayList: setting(is.listOf(is.text), []) },
    fillsGaps: 'afterApply',
    state: is.shape({ ...anchorTypes, extraDays: is.numbers }),
    fit: (column, { holidayList }) => ({ ...anchorOf(column), extraDays: holidayList.map(dayOfHoliday) }),
    apply(column, state) {
      const isHoliday = holidayTest(state);
      return [readClocks(column, 'date', (clock) => Number(isHoliday(clock)))];
    },
  },
  ([{ state, values }]) => {
    const clock = new ClockFields();
    return [{ ...flagReader('isHoliday', values), isHoliday: (days) => holidayTest(state)(clock.set(days * DAY)) }];
  },
);

export const holidayLowering: Lowering<{ extraDays: number[] }> = {
  apply(time, { extraDays }) {
    const clock = clockOf(time);
    return [federalHolidayFormula(clock).or(isAmong(clock.days, extraDays)).asNumber().withGapsOf(time)];
  },
};
