import type { Cell, Column } from '../columns/column.ts';
import { type Frame, nameClaimer } from '../columns/frame.ts';
import type { IdType, PostprocessDict, SetPlan } from '../dict/format.ts';
import { isCategoric } from '../dict/summaries.ts';
import type { OutputForm } from '../table/output.ts';
import type { Presenter } from '../table/plain-output.ts';
import { EMPTY_SHEET, type Sheet, sheetOf } from '../table/sheet.ts';

/** The three tables that describe one group of rows. */
export interface Sets {
  features: Sheet;
  ids: Sheet;
  labels: Sheet;
}

export const NO_SETS: Sets = { features: EMPTY_SHEET, ids: EMPTY_SHEET, labels: EMPTY_SHEET };

export const mapSets = (sets: Sets, change: (sheet: Sheet) => Sheet): Sets => ({
  features: change(sets.features),
  ids: change(sets.ids),
  labels: change(sets.labels),
});

export const INDEX_COLUMN = 'Automunge_index';

/** The ID columns as they came, then each row's position in the table that it came from. */
export function idSheet(frame: Frame, idColumns: readonly string[], positions: Int32Array): Sheet {
  const { names, arrays, rowCount } = sheetOf(frame.select(idColumns));
  return {
    names: [...names, nameClaimer(names)(INDEX_COLUMN)],
    arrays: [...arrays.map((array) => array.slice()), positions],
    rowCount,
  };
}

const isInt64 = (cell: Cell): boolean =>
  typeof cell === 'bigint' ? BigInt.asIntN(64, cell) === cell : Number.isSafeInteger(cell);

export function idTypeOf(column: Column): IdType {
  if (column.kind === 'date') return 'date';
  if (column.kind === 'levels') {
    if (column.levels.length === 0) return 'text';
    if (column.levels.every((level) => typeof level === 'boolean')) return 'boolean';
    return column.levels.every(isInt64) ? 'int64' : 'text';
  }
  if (column.values.every(Number.isNaN)) return 'text';
  return column.values.every((value) => Number.isNaN(value) || isInt64(value)) ? 'int64' : 'float64';
}

function codesAsText(sheet: Sheet, { columns }: SetPlan): Sheet {
  const categoric = new Set(columns.filter(({ yields }) => isCategoric(yields)).map(({ name }) => name));
  const arrays = sheet.arrays.map((array, position) =>
    categoric.has(sheet.names[position])
      ? Array.from<unknown, string | null>(array, (code) => (code === null || Number.isNaN(code) ? null : String(code)))
      : array,
  );
  return { ...sheet, arrays };
}

/** Under `catType`, categoric codes are text, which is how JavaScript tables and Arrow writers know a category. */
export const withCatType = (sets: Sets, dict: PostprocessDict): Sets =>
  dict.catType
    ? { ...sets, features: codesAsText(sets.features, dict.features), labels: codesAsText(sets.labels, dict.labels) }
    : sets;

export const formOf = ({ output, pandasoutput }: { output: OutputForm; pandasoutput: unknown }): OutputForm =>
  pandasoutput === false && output === 'table' ? 'matrix' : output;

export function presentSets(
  sets: Sets,
  dict: PostprocessDict,
  form: OutputForm,
  presenter: Presenter,
): [features: unknown, ids: unknown, labels: unknown] {
  const { features, ids, labels } = withCatType(sets, dict);
  const presented = (sheet: Sheet, isMixed: boolean): unknown => presenter(sheet, form, dict.floatprecision, isMixed);
  return [presented(features, false), presented(ids, true), presented(labels, false)];
}
