export { maxAbs } from './max-abs.ts';
export { meanRange } from './mean-range.ts';
export { medianDeviation } from './median-deviation.ts';
export { minMax, quantileMinMax } from './min-max.ts';
export { retainSign } from './retain-sign.ts';
export { zScore } from './z-score.ts';
