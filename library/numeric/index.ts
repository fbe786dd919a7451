export {
  absoluteValue,
  addConstant,
  commonLogarithm,
  divideByConstant,
  multiplyByConstant,
  naturalLogarithm,
  raiseToPower,
  squareRoot,
  subtractConstant,
} from './arithmetic.ts';
export { boxCox } from './box-cox.ts';
export { maxAbs } from './max-abs.ts';
export { meanRange } from './mean-range.ts';
export { medianDeviation } from './median-deviation.ts';
export { minMax, quantileMinMax } from './min-max.ts';
export { qNotation } from './q-notation.ts';
export { quantileTransform } from './quantile-transform.ts';
export { retainSign } from './retain-sign.ts';
export { magnitudeBranch, signBranch } from './sign-and-magnitude.ts';
export { trigonometric } from './trigonometric.ts';
export { zScore } from './z-score.ts';
