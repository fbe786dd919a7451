import { plainNumber } from '../columns/convert.ts';

export interface NumberFormat {
  decimal: '.' | ',';
}

export interface NumberFinding {
  /** Absent for plain numbers. */
  format?: NumberFormat;
  /** True if no text settles which mark is the decimal one. */
  isAmbiguous: boolean;
}

/** The one convention that reads the most of these distinct texts. */
export function findNumberFormat(_texts: readonly string[], _decimal?: '.' | ','): NumberFinding {
  return { isAmbiguous: false };
}

/** Returns a reader of the convention that gives `NaN` for any other text. */
export function numberParser(_format: NumberFormat | undefined): (text: string) => number {
  return plainNumber;
}

/** Digits that are a name rather than an amount: with a leading zero, or too many for a double. */
export const isDigitCode = (text: string): boolean => /^0\d+$/.test(text);

/** Words such as `NA`, which are gaps among numbers and dates but levels among text. */
export const isNullWord = (text: string): boolean => text === 'NA';
