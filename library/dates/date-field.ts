import { is, setting, summarize } from '../../src/contract/for-kernels.ts';
import { clockOf, type Lowering } from '../../src/contract/lowering.ts';
import { anchorOf, anchorTypes, FIELD_SCOPES, readClocks } from './clock-reading.ts';
import { defineDatePart } from './date-part.ts';

const RANGES = { year: [1, 9999], month: [1, 12], day: [1, 31], hour: [0, 23], minute: [0, 59], second: [0, 59] };
const fieldName = is.oneOf('year', 'month', 'day', 'hour', 'minute', 'second');

/** One field of a date as a scaled number. A field that never varies in training gives no column. */
export const dateField = defineDatePart(
  {
    params: {
      scale: setting(fieldName, 'year'),
      normalization: setting(is.oneOf('zscore', 'minmax', 'unscaled'), 'zscore'),
    },
    state: is.shape({ ...anchorTypes, scale: fieldName, center: is.number(), spread: is.number(), varies: is.boolean }),
    fit(column, { scale, normalization }) {
      const { min, max, mean, deviation } = summarize(
        readClocks(column, FIELD_SCOPES[scale], (clock) => clock[scale]).values,
      );
      const [center, spread] = { zscore: [mean, deviation], minmax: [min, max - min], unscaled: [0, 1] }[normalization];
      return { ...anchorOf(column), scale, center, spread, varies: min < max };
    },
    names: ({ varies }, { stem }) => (varies ? [stem] : []),
    apply: (column, { scale, center, spread, varies }) =>
      varies ? [readClocks(column, FIELD_SCOPES[scale], (clock) => (clock[scale] - center) / spread)] : [],
  },
  (witnesses) =>
    witnesses.map(({ state: { scale, center, spread }, values }) => ({
      rank: scale === 'year' ? 0 : 2,
      read(row, clues) {
        const [min, max] = RANGES[scale];
        clues[scale] = Math.max(min, Math.min(max, Math.round(values[row] * spread + center)));
      },
    })),
);

export const dateFieldLowering: Lowering<{
  scale: keyof typeof RANGES;
  center: number;
  spread: number;
  varies: boolean;
}> = {
  apply: (time, { scale, center, spread, varies }) => (varies ? [clockOf(time)[scale].minus(center).over(spread)] : []),
};
