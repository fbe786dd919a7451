// The lowering of each kernel that has one, under the kernel's name. Only mungetree/export imports this.
// A kernel over levels needs none, since its outputs are listed by running it. Nor is noise ever drawn in an export.
export {
  UNCHANGED as additiveNoise,
  UNCHANGED as identity,
  UNCHANGED as levelNoise,
  UNCHANGED as maskNoise,
  UNCHANGED as passIntegers,
  UNCHANGED as passLevels,
  UNCHANGED as passNumbers,
  UNCHANGED as rowNoise,
  UNCHANGED as signBranch,
  UNCHANGED as unitRangeNoise,
} from '../src/contract/lowering.ts';
export { calendarFeaturesLowering as calendarFeatures } from './adaptive/calendar-features.ts';
export { quantileRampsLowering as quantileRamps } from './adaptive/quantile-ramps.ts';
export { robustScaleLowering as robustScale } from './adaptive/robust-scale.ts';
export { bucketOneHotLowering as bucketOneHot, bucketOrdinalLowering as bucketOrdinal } from './bins/buckets.ts';
export {
  cutsOneHotLowering as deviationOneHot,
  cutsOneHotLowering as equalPopulationOneHot,
  cutsOrdinalLowering as deviationOrdinal,
  cutsOrdinalLowering as equalPopulationOrdinal,
} from './bins/cuts.ts';
export {
  fixedWidthOneHotLowering as fixedWidthOneHot,
  fixedWidthOrdinalLowering as fixedWidthOrdinal,
} from './bins/fixed-width.ts';
export {
  powerOfTenOneHotLowering as powerOfTenOneHot,
  powerOfTenOrdinalLowering as powerOfTenOrdinal,
} from './bins/powers-of-ten.ts';
export { tailBinsLowering as tailBins } from './bins/tails.ts';
export { capCodesLowering as capCodes } from './categoric/cap-codes.ts';
export { datePartsLowering as dateParts } from './cleaning/date-parts.ts';
export { roundFillsLowering as roundFills } from './cleaning/round-fills.ts';
export { winsorizeLowering as winsorize } from './cleaning/winsorize.ts';
export { businessHoursLowering as businessHours } from './dates/business-hours.ts';
export { calendarCodeLowering as calendarCode } from './dates/calendar-code.ts';
export { dateCycleLowering as dateCycle } from './dates/date-cycle.ts';
export { dateFieldLowering as dateField } from './dates/date-field.ts';
export { holidayLowering as holiday } from './dates/holiday.ts';
export { timeZoneLowering as timeZone } from './dates/time-zone.ts';
export { workdayLowering as workday } from './dates/workday.ts';
export { retainSignNoiseLowering as retainSignNoise } from './noise/bounded-noise.ts';
export {
  absoluteValueLowering as absoluteValue,
  absoluteValueLowering as magnitudeBranch,
  addConstantLowering as addConstant,
  commonLogarithmLowering as commonLogarithm,
  divideByConstantLowering as divideByConstant,
  multiplyByConstantLowering as multiplyByConstant,
  naturalLogarithmLowering as naturalLogarithm,
  raiseToPowerLowering as raiseToPower,
  squareRootLowering as squareRoot,
  subtractConstantLowering as subtractConstant,
} from './numeric/arithmetic.ts';
export { boxCoxLowering as boxCox } from './numeric/box-cox.ts';
export { qNotationLowering as qNotation } from './numeric/q-notation.ts';
export { quantileTransformLowering as quantileTransform } from './numeric/quantile-transform.ts';
export {
  scalerLowering as maxAbs,
  scalerLowering as meanRange,
  scalerLowering as medianDeviation,
  scalerLowering as minMax,
  scalerLowering as quantileMinMax,
  scalerLowering as retainSign,
  scalerLowering as zScore,
} from './numeric/scaling.ts';
export { trigonometricLowering as trigonometric } from './numeric/trigonometric.ts';
export { gapMarkerLowering as gapMarker } from './passthrough/gap-marker.ts';
export { combinationsLowering as combinations } from './reduce/combinations.ts';
export { projectionLowering as projection } from './reduce/projection.ts';
