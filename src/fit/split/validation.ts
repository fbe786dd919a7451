import { MungeError, plural } from '../../base/errors.ts';
import { seededRandom } from '../../base/random.ts';
import type { Warn } from '../../base/warnings.ts';
import type { Column } from '../../data/columns/column.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { resolveColumn } from '../../data/table/column-refs.ts';
import type { FitSettings } from '../options/fit-options.ts';
import { readSplitKeys } from './keys.ts';
import { holdOut, type Split } from './split.ts';

/** The split that `valpercent` asks for. `readLabel` is only called for `stratify`. */
export function validationSplit(
  frame: Frame,
  settings: FitSettings,
  seed: number,
  readLabel: () => Column | undefined,
  warn: Warn,
): Split {
  const { valpercent, stratify, timeColumn, shuffletrain } = settings;
  if (valpercent === 0) {
    if (timeColumn !== false) resolveColumn(timeColumn, frame.names, 'timeColumn');
    const unused = stratify ? 'stratify' : timeColumn !== false && 'timeColumn';
    if (unused) warn({ code: 'UNUSED_OPTION', message: `${unused} has no effect without valpercent.` });
    return holdOut({ rowCount: frame.rowCount }, 0);
  }
  const label = stratify ? readLabel() : undefined;
  if (stratify && !label) throw new MungeError('INVALID_OPTION', 'stratify needs a label. Set labelsColumn.');
  const keys = readSplitKeys(frame, settings, warn, label);
  const split = holdOut(keys, valpercent, shuffletrain ? seededRandom(seed, 'split') : undefined);
  const count = frame.rowCount - split.train.length - split.val.length;
  if (count > 0) {
    const message = `Dropped ${plural(count, 'row')} that neither side can take without sharing a group or a period with the other.`;
    warn({ code: 'DROPPED_ROW', message, count });
  }
  return split;
}
