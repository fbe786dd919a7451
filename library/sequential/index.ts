export { rateOfChange, smoothedRateOfChange } from './rate-of-change.ts';
export { shiftRows } from './shift.ts';
