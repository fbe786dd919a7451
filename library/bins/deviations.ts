import { is, isOnlyRounding, LIMITS, saturate, setting, summarize } from '../../src/contract/for-kernels.ts';
import { defineBinning, everyBin, oneHotOf, ordinalOf } from './binning.ts';
import { betweenCuts, type Cuts } from './cuts.ts';

/** Bins one standard deviation wide, placed evenly about the mean. */
const byDeviation = defineBinning({
  params: {
    bincount: setting(is.integer(1, LIMITS.transformWidth), 6),
    normalizedinput: setting(is.boolean, false),
  },
  fillsGaps: 'beforeApply',
  fit({ values }, { bincount, normalizedinput }): Cuts {
    const summary = summarize(values);
    const { min, max, mean, deviation } = summary;
    // Centering a near constant on its maximum keeps all its values on one side of the middle cut.
    const measured = isOnlyRounding(deviation, summary) ? [max, Math.max(1, 4 * (max - min))] : [mean, deviation];
    const [center, width] = normalizedinput ? [0, 1] : measured;
    return { min, max, cuts: everyBin(bincount - 1).map((cut) => saturate(center + (cut + 1 - bincount / 2) * width)) };
  },
  ...betweenCuts,
});

export const deviationOneHot = oneHotOf(byDeviation, { kept: (bins) => everyBin(byDeviation.count(bins)) });

export const deviationOrdinal = ordinalOf(byDeviation);
