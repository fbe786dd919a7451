import {
  asNumbers,
  defineKernel,
  is,
  isOnlyRounding,
  mapNumbers,
  numberColumn,
  quantile,
  setting,
  sortedPresent,
} from '../../src/contract/for-kernels.ts';
import type { Lowering } from '../../src/contract/lowering.ts';

/** The share at each end that lies beyond the outer knots, so that an outlier cannot flatten a ramp. */
const TAIL = 0.005;

/** Columns that each rise from 0 to 1 between two quantiles. A linear model on them fits a broken line. */
export const quantileRamps = defineKernel({
  input: 'number',
  params: { ramps: setting(is.integer(1, 1000), 4) },
  fillsGaps: 'beforeApply',
  state: is.shape({ knots: is.numbers }),
  fit({ values }, { ramps }) {
    const sorted = sortedPresent(values);
    const knots = [quantile(sorted, TAIL)];
    for (let step = 1; step <= ramps; step++) {
      const [min, max] = [knots[knots.length - 1], quantile(sorted, TAIL + ((1 - 2 * TAIL) * step) / ramps)];
      if (!isOnlyRounding(max - min, { min, max })) knots.push(max);
    }
    return { knots };
  },
  names: ({ knots }, { stem }) => knots.slice(1).map((_, ramp) => `${stem}_${ramp}`),
  apply: (column, { knots }) =>
    knots.slice(1).map((top, ramp) => {
      const halfFoot = knots[ramp] / 2;
      return mapNumbers(column, (value) => Math.max(0, Math.min(1, (value / 2 - halfFoot) / (top / 2 - halfFoot))));
    }),
  invert(columns, { knots }) {
    const heights = columns.map((column) => asNumbers(column).values);
    return numberColumn(
      heights[0].map((_, row) => {
        const climbed = heights.reduce((sum, values) => sum + Math.max(0, Math.min(1, values[row])), 0);
        return Number.isNaN(climbed) ? climbed : quantile(knots, climbed / heights.length);
      }),
    );
  },
});

export const quantileRampsLowering: Lowering<{ knots: number[] }> = {
  apply: (x, { knots }) =>
    knots.slice(1).map((top, ramp) =>
      x
        .over(2)
        .minus(knots[ramp] / 2)
        .over(top / 2 - knots[ramp] / 2)
        .clamp(0, 1),
    ),
};
