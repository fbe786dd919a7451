import { is, setting } from '../../src/contract/for-kernels.ts';
import { clockOf, type Lowering } from '../../src/contract/lowering.ts';
import { anchorOf, anchorTypes, FIELD_SCOPES, readClocks } from './clock-reading.ts';
import { defineDatePart } from './date-part.ts';

const RANGES = { weekday: [0, 6], month: [1, 12] };
const fieldName = is.oneOf('weekday', 'month');

/** The day of the week from Monday as 0, or the month from January as 1, for a categoric encoding to follow. */
export const calendarCode = defineDatePart(
  {
    params: { scale: setting(fieldName, 'weekday') },
    state: is.shape({ ...anchorTypes, scale: fieldName }),
    fit: (column, { scale }) => ({ ...anchorOf(column), scale }),
    apply: (column, { scale }) => [readClocks(column, FIELD_SCOPES[scale], (clock) => clock[scale])],
    codeCount: ({ scale }) => RANGES[scale][1] + 1,
  },
  (witnesses) =>
    witnesses.map(({ state: { scale }, values }) => ({
      rank: 2,
      read(row, clues) {
        const [min, max] = RANGES[scale];
        const code = Math.round(values[row]);
        if (code < min || code > max) clues.isImpossible = true;
        else clues[scale] = code;
      },
    })),
);

export const calendarCodeLowering: Lowering<{ scale: keyof typeof RANGES }> = {
  apply: (time, { scale }) => [clockOf(time)[scale]],
};
