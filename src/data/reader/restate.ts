import type { DecimalMark } from './number-format.ts';
import type { Reader } from './reader-format.ts';

/** What a user has said of how cells are written. */
export interface Stated {
  dayFirst?: boolean | null;
  decimalMark?: DecimalMark | null;
}

/** A saved reader for new rows that follow other conventions than the training rows did. */
export function restated(reader: Reader, { dayFirst, decimalMark }: Stated): Reader {
  if (reader.type === 'number' && decimalMark) return { ...reader, format: { ...reader.format, decimal: decimalMark } };
  return reader.type === 'date' && typeof dayFirst === 'boolean' ? { ...reader, dayFirst } : reader;
}
