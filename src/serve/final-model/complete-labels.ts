import { rowRange } from '../../base/random.ts';
import { gapMask } from '../../data/columns/column.ts';
import { frameOf, type OutputTable, stackOutputs, takeOutputRows } from '../../data/table/output-table.ts';
import type { LoadedDict } from '../load/load-dict.ts';
import type { SourceValues } from '../replay/read-source.ts';
import { predictLabels } from './label-model.ts';

/** The rows in which every label is a gap. */
export function unlabelledRows(labels: readonly SourceValues[], rowCount: number): Int32Array {
  const masks = labels.map(({ columns }) => gapMask(columns[0]));
  return rowRange(0, rowCount).filter((row) => masks.every((gaps) => gaps[row] !== 0));
}

/** Encoded labels, with the model's predictions in `rows`. A row so gets the same whether others have labels or not. */
export function completeLabels(
  loaded: LoadedDict,
  features: OutputTable,
  labels: OutputTable,
  rows: Int32Array,
): OutputTable {
  if (rows.length === 0) return labels;
  const predicted = predictLabels(loaded, frameOf(takeOutputRows(features, rows)));
  if (rows.length === labels.rowCount) return predicted;
  const order = rowRange(0, labels.rowCount);
  for (const [position, row] of rows.entries()) order[row] = labels.rowCount + position;
  return takeOutputRows(stackOutputs([labels, predicted]), order);
}
