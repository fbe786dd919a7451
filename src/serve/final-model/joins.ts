import { isRecord } from '../../base/json.ts';
import { addScaled } from '../../base/stats/vectors.ts';
import type { Join } from '../../contract/model-format.ts';
import { isIndex, isListOf } from '../../contract/saved-checks.ts';
import { type FeatureColumn, levelColumn, numberColumn } from '../../data/columns/column.ts';
import { distinctNumbers } from '../../data/columns/distinct.ts';

export function isJoin(join: unknown, columnCount: number): boolean {
  const isPlace = (place: unknown): boolean => isIndex(place, columnCount);
  if (!isRecord(join)) return false;
  if ('column' in join) return isPlace(join.column) && (join.gap === undefined || isPlace(join.gap));
  const { columns, weights } = join;
  return isListOf(columns, isPlace) && isListOf(weights, Number.isFinite) && columns.length === (weights.length || -1);
}

/** Gives the returned columns by their place: as numbers, or in the kind that the model reads. */
export interface Returned {
  numbers(place: number): Float64Array;
  column(place: number): FeatureColumn;
}

/** A model's feature, put together from the returned columns. */
export function joinColumns(join: Join, returned: Returned): FeatureColumn {
  if ('column' in join) {
    if (join.gap === undefined) return returned.column(join.column);
    const marks = returned.numbers(join.gap);
    const values = returned.numbers(join.column).slice();
    for (let row = 0; row < values.length; row++) if (marks[row] === 1) values[row] = Number.NaN;
    return numberColumn(values);
  }
  const sums = new Float64Array(returned.numbers(join.columns[0]).length);
  for (const [at, place] of join.columns.entries()) addScaled(sums, returned.numbers(place), join.weights[at]);
  const { codes, values } = distinctNumbers(sums);
  return levelColumn(codes, values.map(String));
}
