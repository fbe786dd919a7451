export { bucketOneHot, bucketOrdinal } from './buckets.ts';
export { deviationOneHot, deviationOrdinal } from './deviations.ts';
export { equalPopulationOneHot, equalPopulationOrdinal } from './equal-population.ts';
export { fixedWidthOneHot, fixedWidthOrdinal } from './fixed-width.ts';
export { powerOfTenOneHot, powerOfTenOrdinal } from './powers-of-ten.ts';
export { tailBins } from './tails.ts';
