// A label that is never negative, such as a price or a count, is never predicted to be.
import { present, summarize } from '../../base/stats/describe.ts';
import { ignoreWarning } from '../../base/warnings.ts';
import { unsignedZero } from '../../contract/saved-checks.ts';
import { numberColumn } from '../../data/columns/column.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import { Frame } from '../../data/columns/frame.ts';
import { frameOf } from '../../data/table/output-table.ts';
import type { LoadedDict } from '../../serve/load/load-dict.ts';
import { encodeSide } from '../../serve/replay/encode-side.ts';
import { runOn } from '../../serve/replay/replay-rows.ts';
import type { Target } from './targets.ts';

/** What a label of 0 is encoded as, if the target is one standardized label and none of its rows is below that. */
export function floorOf({ labels }: LoadedDict, { name, column, classes }: Target): number | undefined {
  const [{ readers, steps }, ...others] = labels.plan.sources;
  if (classes || column.kind !== 'number' || others.length > 0 || readers[0].type !== 'number') return undefined;
  if (!steps.every(({ kernel }) => kernel === 'zScore' || kernel === 'gapMarker')) return undefined;
  const probe = new Frame([readers[0].column], [numberColumn(Float64Array.of(0))], 1);
  const run = runOn(probe, { traindata: 'test_no_noise', randomseed: 0 });
  const [zero] = asNumbers(frameOf(encodeSide(labels, probe, run, ignoreWarning)).column(name)).values;
  return zero <= summarize(present(column.values)).min ? unsignedZero(zero) : undefined;
}
