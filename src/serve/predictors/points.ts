// Rows as the linear and nearest-neighbour models read them: by their values, where trees read bins.
import type { Scale } from '../../contract/model-format.ts';
import type { FeatureColumn } from '../../data/columns/column.ts';
import type { InputReader } from './inputs.ts';

/** Far enough out to change no answer, and near enough that squares stay finite. */
export const FARTHEST = 1e6;

export function standardScore(value: number, [center, spread]: NonNullable<Scale>): number {
  return Math.max(-FARTHEST, Math.min(FARTHEST, ((value / 2 - center / 2) / spread) * 2));
}

export const isScale = (scale: unknown): scale is Scale =>
  scale === null || (Array.isArray(scale) && scale.length === 2 && scale.every(Number.isFinite) && scale[1] > 0);

/** Writes a row's standard scores and level bins into `point`, with `NaN` for a gap. Says whether it had none. */
export function readPoint(
  readers: readonly InputReader[],
  scales: readonly Scale[],
  columns: readonly FeatureColumn[],
  row: number,
  point: Float64Array,
): boolean {
  let isComplete = true;
  for (let j = 0; j < readers.length; j++) {
    const value = readers[j].value(columns, row);
    const scale = scales[j];
    point[j] = scale ? standardScore(value, scale) : value;
    if (Number.isNaN(value)) isComplete = false;
  }
  return isComplete;
}
