export interface DateFormat {
  pattern: string;
}

export interface DateFinding {
  format: DateFormat;
  /** True if no text settles whether the day or the month comes first. */
  isAmbiguous: boolean;
}

/** The one format that reads the most of these distinct texts, if any reads one. */
export function findDateFormat(_texts: readonly string[], _dayFirst?: boolean): DateFinding | undefined {
  return undefined;
}

/** Returns a reader of the format, and of ISO 8601, that gives the clock time in `zone`, or `NaN`. */
export function dateParser(_format: DateFormat | undefined, _zone: string): (text: string) => number {
  return () => Number.NaN;
}

export function formatDate(clockTime: number, _format: DateFormat, _zone: string): string {
  return new Date(clockTime).toISOString();
}

/** The clock time in `zone` at an instant. */
export const toClockTime = (instant: number, _zone: string): number => instant;
export const toInstant = (clockTime: number, _zone: string): number => clockTime;
export const isTimeZone = (zone: string): boolean => zone === 'UTC';
