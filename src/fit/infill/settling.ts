import type { InfillTarget } from '../../contract/infill-format.ts';
import type { FeatureColumn } from '../../data/columns/column.ts';
import { cellAt, gapMask } from '../../data/columns/column.ts';
import type { MlSettings } from '../../learn/ml-cmnd.ts';

/** Whether a round changed the imputed numbers, and the imputed classes, by no more than their tolerances. */
export function hasSettled(
  targets: readonly InfillTarget[],
  columns: readonly FeatureColumn[],
  before: readonly FeatureColumn[],
  after: readonly FeatureColumn[],
  { numericTol, categoricTol }: MlSettings,
): boolean {
  const numbers = { change: 0, count: 0 };
  const classes = { change: 0, count: 0 };
  for (const { feature, outcome } of targets) {
    const gaps = gapMask(columns[feature]);
    let count = 0;
    let change = 0;
    let size = 0;
    for (let row = gaps.indexOf(1); row >= 0; row = gaps.indexOf(1, row + 1)) {
      const old = cellAt(before[feature], row)?.valueOf();
      const current = cellAt(after[feature], row)?.valueOf();
      count++;
      if ('classes' in outcome) change += Number(old !== current);
      else {
        change += Math.abs(Number(current) - Number(old));
        size += Math.abs(Number(current));
      }
    }
    const tally = 'classes' in outcome ? classes : numbers;
    tally.count += count;
    if (change > 0) tally.change += 'classes' in outcome ? change : (count * change) / size;
  }
  return numbers.change <= numericTol * numbers.count && classes.change <= categoricTol * classes.count;
}
