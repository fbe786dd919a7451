// All that a kernel in library/ may know of the engine.
export * from '../columns/column.ts';
export * from '../columns/convert.ts';
export * from '../columns/distinct.ts';
export * from '../columns/from-cells.ts';
export * from '../columns/map.ts';
export { MungeError, plural, show } from '../errors.ts';
export { oncePer } from '../json.ts';
export { checkLimit, LIMITS } from '../limits.ts';
export * from '../random.ts';
export * from '../read/calendar.ts';
export { dateParser, isTimeZone, toClockTime, toInstant } from '../read/date-format.ts';
export * from '../stats/describe.ts';
export * from '../stats/intervals.ts';
export * from '../stats/normal.ts';
export * from './contract.ts';
export { is, type Setting, type Settings, setting, type ValuesOf, type ValueType } from './settings.ts';
