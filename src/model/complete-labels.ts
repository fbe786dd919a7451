import { gapMask } from '../columns/column.ts';
import type { LoadedDict } from '../dict/load.ts';
import { rowRange } from '../random.ts';
import type { SourceValues } from '../replay/read-source.ts';
import { frameOf, type Sheet, stackSheets, takeSheetRows } from '../table/sheet.ts';
import { predictLabels } from './predict.ts';

/** The rows in which every label is a gap. */
export function unlabelledRows(labels: readonly SourceValues[], rowCount: number): Int32Array {
  const masks = labels.map(({ columns }) => gapMask(columns[0]));
  return rowRange(0, rowCount).filter((row) => masks.every((gaps) => gaps[row] !== 0));
}

/** Encoded labels, with the model's predictions in `rows`. A row so gets the same whether others have labels or not. */
export function completeLabels(loaded: LoadedDict, features: Sheet, labels: Sheet, rows: Int32Array): Sheet {
  if (rows.length === 0) return labels;
  const predicted = predictLabels(loaded, frameOf(takeSheetRows(features, rows)));
  if (rows.length === labels.rowCount) return predicted;
  const order = rowRange(0, labels.rowCount);
  for (const [position, row] of rows.entries()) order[row] = labels.rowCount + position;
  return takeSheetRows(stackSheets([labels, predicted]), order);
}
