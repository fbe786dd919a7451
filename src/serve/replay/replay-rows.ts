import { plural, show } from '../../base/errors.ts';
import { freshSeed, seededRandom } from '../../base/random.ts';
import { ignoreWarning, type Warn } from '../../base/warnings.ts';
import { countMarked } from '../../data/columns/column.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { EMPTY_OUTPUT, frameOf } from '../../data/table/output-table.ts';
import { completeLabels, unlabelledRows } from '../final-model/complete-labels.ts';
import { predictLabels } from '../final-model/label-model.ts';
import type { LoadedDict } from '../load/load-dict.ts';
import type { StreamSettings } from '../options/replay-options.ts';
import { encodeSide, encodeValues, readSources } from './encode-side.ts';
import type { Run } from './encode-source.ts';
import type { Entropy } from './entropy.ts';
import type { Arrival, Presence } from './intake.ts';
import { idTable, type PreparedRows } from './prepared-rows.ts';
import type { SourceValues } from './read-source.ts';

export type RunSettings = Pick<StreamSettings, 'traindata' | 'randomseed'> & { entropy?: Entropy };

/** `purpose` keeps the noise of one group of rows apart from that of the next. */
export function runOn(
  frame: Frame,
  { traindata, randomseed, entropy }: RunSettings,
  ...purpose: (string | number)[]
): Run {
  let seed = randomseed;
  return {
    role: traindata === true || traindata === 'train_no_noise' ? 'train' : 'test',
    noise: typeof traindata === 'boolean',
    source: (name) => frame.column(name),
    random(...more) {
      if (seed === false) seed = freshSeed();
      return entropy ? entropy.stream(seed, [...purpose, ...more]) : seededRandom(seed, ...purpose, ...more);
    },
  };
}

/** The labels' values, and the rows without any that the dict's model is to predict. */
export function readLabels(
  { dict, labels: side }: LoadedDict,
  frame: Frame,
  presence: Presence,
  warn: Warn,
): { values: SourceValues[]; toPredict: Int32Array } {
  const values = readSources(side, frame, warn);
  const toPredict = dict.finalModel && presence.features ? unlabelledRows(values, frame.rowCount) : new Int32Array(0);
  if (toPredict.length > 0 && toPredict.length < frame.rowCount) {
    const message = `The labels of ${plural(toPredict.length, 'row')} that had none are the model's predictions.`;
    warn({ code: 'PREDICTED_LABEL', message, count: toPredict.length });
  }
  for (const [position, { plan }] of side.sources.entries()) {
    const { gaps } = values[position];
    const count = countMarked(gaps) - toPredict.filter((row) => gaps[row]).length;
    if (count === 0) continue;
    const standIn = plan.marksStrays ? 'the code -1' : 'its standard infill';
    const message = `The label ${show(plan.name)} is missing or unusable in ${plural(count, 'row')}. They are kept, with ${standIn}.`;
    warn({ code: 'MISSING_LABEL', message, column: plan.name, count });
  }
  return { values, toPredict };
}

export function replayRows(
  loaded: LoadedDict,
  { frame, idColumns, presence }: Arrival,
  positions: Int32Array,
  run: Run,
  warn: Warn,
): PreparedRows {
  const features = presence.features ? encodeSide(loaded.features, frame, run, warn) : EMPTY_OUTPUT;
  const ids = idTable(frame, idColumns, positions);
  if (!presence.labels) {
    return { features, ids, labels: loaded.dict.finalModel ? predictLabels(loaded, frameOf(features)) : EMPTY_OUTPUT };
  }
  const { values, toPredict } = readLabels(loaded, frame, presence, warn);
  const isAllPredicted = toPredict.length === frame.rowCount;
  const labels = encodeValues(loaded.labels, values, frame.rowCount, run, isAllPredicted ? ignoreWarning : warn);
  return { features, ids, labels: completeLabels(loaded, features, labels, toPredict) };
}
