export { businessHours } from './business-hours.ts';
export { calendarCode } from './calendar-code.ts';
export { dateCycle } from './date-cycle.ts';
export { dateField } from './date-field.ts';
export { holiday } from './holiday.ts';
export { timeZone } from './time-zone.ts';
export { workday } from './workday.ts';
