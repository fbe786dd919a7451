import {
  columnFromCells,
  is,
  MungeError,
  numberColumn,
  rowCountOf,
  setting,
  show,
} from '../../src/contract/for-kernels.ts';
import { changeNumbers, overwrite } from './overwrite.ts';
import { defineNoise, fitSchedule, pickRows, savedSchedule, scheduled, scheduleParams } from './schedule.ts';

const anyCell = is.either(is.number(), is.text, is.oneOf(true, false, null));

export const maskNoise = defineNoise({
  input: 'any',
  params: {
    ...scheduleParams,
    maskValue: setting(anyCell, 0),
    additive: setting(is.boolean, false),
  },
  state: is.shape(
    { schedule: savedSchedule({}), maskValue: anyCell, additive: is.boolean },
    ({ maskValue, additive }) => !additive || typeof maskValue === 'number',
  ),
  fit(_column, params, context) {
    const { maskValue, additive } = params;
    if (additive && typeof maskValue !== 'number') {
      throw new MungeError(
        'INVALID_PARAMETER',
        `maskValue is ${show(maskValue)}, which cannot be added. Give a number, or set additive to false.`,
      );
    }
    return { schedule: fitSchedule(params, context, () => ({ train: {}, test: {} })), maskValue, additive };
  },
  apply(column, { schedule, maskValue, additive }, context) {
    const settings = scheduled(schedule, context);
    const rows = settings ? pickRows(rowCountOf(column), settings.flipProb, context.random) : new Int32Array(0);
    if (!additive) return [overwrite(column, rows, columnFromCells([maskValue]), new Int32Array(rows.length))];
    return [
      changeNumbers(column, ({ values }) => {
        const added = values.slice();
        for (const row of rows) added[row] += maskValue as number;
        return numberColumn(added);
      }),
    ];
  },
  invert: ([column]) => column,
  lossless: false,
});
