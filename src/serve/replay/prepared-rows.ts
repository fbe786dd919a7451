import type { IdType, PostprocessDict, SidePlan } from '../../contract/dict-format.ts';
import { isCategoric } from '../../contract/summaries.ts';
import type { Cell, Column } from '../../data/columns/column.ts';
import { type Frame, nameClaimer } from '../../data/columns/frame.ts';
import type { OutputForm } from '../../data/table/output.ts';
import { EMPTY_OUTPUT, type OutputTable, outputTableOf } from '../../data/table/output-table.ts';
import type { Presenter } from '../../data/table/plain-output.ts';

/** The three tables that describe one group of rows. */
export interface PreparedRows {
  features: OutputTable;
  ids: OutputTable;
  labels: OutputTable;
}

export const NOTHING_PREPARED: PreparedRows = { features: EMPTY_OUTPUT, ids: EMPTY_OUTPUT, labels: EMPTY_OUTPUT };

export const mapPrepared = (prepared: PreparedRows, change: (finished: OutputTable) => OutputTable): PreparedRows => ({
  features: change(prepared.features),
  ids: change(prepared.ids),
  labels: change(prepared.labels),
});

export const INDEX_COLUMN = 'Automunge_index';

/** The ID columns as they came, then each row's position in the table that it came from. */
export function idTable(frame: Frame, idColumns: readonly string[], positions: Int32Array): OutputTable {
  const { names, arrays, rowCount } = outputTableOf(frame.select(idColumns));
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

function codesAsText(finished: OutputTable, { columns }: SidePlan): OutputTable {
  const categoric = new Set(columns.filter(({ yields }) => isCategoric(yields)).map(({ name }) => name));
  const arrays = finished.arrays.map((array, position) =>
    categoric.has(finished.names[position])
      ? Array.from<unknown, string | null>(array, (code) => (code === null || Number.isNaN(code) ? null : String(code)))
      : array,
  );
  return { ...finished, arrays };
}

/** Under `catType`, categoric codes are text, which is how JavaScript tables and Arrow writers know a category. */
export const withCatType = (prepared: PreparedRows, dict: PostprocessDict): PreparedRows =>
  dict.catType
    ? {
        ...prepared,
        features: codesAsText(prepared.features, dict.features),
        labels: codesAsText(prepared.labels, dict.labels),
      }
    : prepared;

export const formOf = ({ output, pandasoutput }: { output: OutputForm; pandasoutput: unknown }): OutputForm =>
  pandasoutput === false && output === 'table' ? 'matrix' : output;

export function presentPrepared(
  prepared: PreparedRows,
  dict: PostprocessDict,
  form: OutputForm,
  presenter: Presenter,
): [features: unknown, ids: unknown, labels: unknown] {
  const { features, ids, labels } = withCatType(prepared, dict);
  const presented = (finished: OutputTable, isMixed: boolean): unknown =>
    presenter(finished, form, dict.floatprecision, isMixed);
  return [presented(features, false), presented(ids, true), presented(labels, false)];
}
