// All that a kernel in library/ may know of the engine.

export { MungeError, plural, show } from '../base/errors.ts';
export { oncePer } from '../base/json.ts';
export { checkLimit, LIMITS } from '../base/limits.ts';
export * from '../base/random.ts';
export { is, type Setting, type Settings, setting, typesOf, type ValuesOf, type ValueType } from '../base/settings.ts';
export * from '../base/stats/describe.ts';
export * from '../base/stats/intervals.ts';
export * from '../base/stats/normal.ts';
export * from '../data/columns/column.ts';
export { computedColumn, flagColumn } from '../data/columns/computed.ts';
export * from '../data/columns/convert.ts';
export * from '../data/columns/distinct.ts';
export * from '../data/columns/from-cells.ts';
export * from '../data/columns/map.ts';
export * from '../data/reader/calendar.ts';
export { dateParser, isTimeZone, toClockTime, toInstant } from '../data/reader/date-format.ts';
export { readNumberList } from '../data/reader/number-list.ts';
export * from './kernel.ts';
export { isIndex } from './saved-checks.ts';
