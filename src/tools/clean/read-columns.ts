import type { Warn } from '../../base/warnings.ts';
import type { Column } from '../../data/columns/column.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { fitReader } from '../../data/reader/fit-reader.ts';
import { readColumn } from '../../data/reader/reader.ts';
import { type Survey, survey } from '../../fit/evaluate/survey.ts';
import type { CleanSettings } from './options.ts';

/** A column as the engine reads it. */
export interface ReadColumn {
  name: string;
  type: Survey['type'];
  values: Column;
}

export function readColumns(frame: Frame, settings: CleanSettings, warn: Warn): ReadColumn[] {
  const { dayFirst, decimalMark, timeZone } = settings;
  const conventions = { dayFirst: dayFirst ?? undefined, decimalMark: decimalMark ?? undefined, timeZone };
  return frame.names.map((name) => {
    const column = frame.column(name);
    const { type } = survey(column, conventions);
    const reader = fitReader(type === 'empty' ? 'levels' : type, { name, column, gapValues: [], conventions }, warn);
    return { name, type, values: readColumn(column, reader, warn) };
  });
}

/** The option that says what is done about a column's gaps. */
export const gapMethodOf = ({ type }: ReadColumn, { missingNum, missingCateg }: CleanSettings) =>
  type === 'levels' ? missingCateg : missingNum;
