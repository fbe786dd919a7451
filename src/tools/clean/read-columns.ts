import type { Warn } from '../../base/warnings.ts';
import type { Column } from '../../data/columns/column.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { Survey } from '../../data/reader/survey.ts';
import { conventionsOf } from '../../fit/options/fit-options.ts';
import type { CleanSettings } from './options.ts';

/** A column as the engine reads it. */
export interface ReadColumn {
  name: string;
  type: Survey['type'];
  values: Column;
}

export function readColumns(frame: Frame, settings: CleanSettings, warn: Warn): ReadColumn[] {
  const conventions = { ...conventionsOf(settings), mergeSpellings: settings.mergeSpellings };
  return frame.names.map((name) => {
    const survey = new Survey(name, frame.column(name), conventions);
    const { type } = survey;
    return { name, type, values: survey.read(type === 'empty' ? 'levels' : type, warn) };
  });
}

/** The option that says what is done about a column's gaps. */
export const gapMethodOf = ({ type }: ReadColumn, { missingNum, missingCateg }: CleanSettings) =>
  type === 'levels' ? missingCateg : missingNum;
