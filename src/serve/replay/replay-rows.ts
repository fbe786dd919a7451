import { plural, show } from '../../base/errors.ts';
import { oncePer } from '../../base/json.ts';
import { freshSeed, seededRandom } from '../../base/random.ts';
import { ignoreWarning, type Warn } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import { countMarked, hasGaps } from '../../data/columns/column.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { type IdOption, resolveIds } from '../../data/table/column-refs.ts';
import { namesOf, type TableInput, toFrame } from '../../data/table/input.ts';
import { EMPTY_OUTPUT, frameOf } from '../../data/table/output-table.ts';
import { completeLabels, unlabelledRows } from '../final-model/complete-labels.ts';
import { predictLabels } from '../final-model/predict.ts';
import type { LoadedDict } from '../load/load-dict.ts';
import type { LoadedSide } from '../load/load-side.ts';
import type { StreamSettings } from '../options/replay-options.ts';
import { encodeSide, encodeValues, isNeeded, readSources } from './encode-side.ts';
import type { Run } from './encode-source.ts';
import type { Entropy } from './entropy.ts';
import { idTable, type PreparedRows } from './prepared-rows.ts';
import type { SourceValues } from './read-source.ts';

export const neededColumns = oncePer((side: LoadedSide): string[] =>
  side.sources.filter(isNeeded).flatMap(({ plan }) => plan.readers.map(({ column }) => column)),
);

const trainingColumns = oncePer(({ inputColumns }: PostprocessDict) => new Set(inputColumns));

/** New rows, with the ID columns that they bring. */
export interface Arrival {
  frame: Frame;
  idColumns: readonly string[];
}

/** Reads the columns that a dict knows. Rows given as arrays may leave out the labels. */
export function receive({ dict, labels }: LoadedDict, table: TableInput, testIdColumn: IdOption): Arrival {
  const given = testIdColumn === false ? undefined : resolveIds(testIdColumn, namesOf(table), 'testIdColumn').all;
  const frame = toFrame(table, {
    only: given ? new Set([...dict.inputColumns, ...given]) : trainingColumns(dict),
    namesForWidth: (width) =>
      [dict.inputColumns, dict.inputColumns.filter((name) => !neededColumns(labels).includes(name))].find(
        (names) => names.length === width,
      ),
  });
  return { frame, idColumns: given ?? dict.idColumns.filter((name) => frame.find(name)) };
}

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

const isAllGaps = (frame: Frame, name: string): boolean => {
  const column = frame.column(name);
  if (!hasGaps(column)) return false;
  return column.kind === 'levels' ? column.codes.every((code) => code < 0) : column.values.every(Number.isNaN);
};

/** Which of a dict's two sides some rows hold. */
export interface Presence {
  features: boolean;
  labels: boolean;
}

/** Rows may come without labels, or with nothing else. `emptyLabelsCount` is for batches, which must agree. */
export function presenceIn(frame: Frame, loaded: LoadedDict, emptyLabelsCount = false): Presence {
  const labelColumns = neededColumns(loaded.labels);
  const labels = labelColumns.some((name) => frame.find(name) && (emptyLabelsCount || !isAllGaps(frame, name)));
  return { labels, features: !labels || neededColumns(loaded.features).some((name) => frame.find(name)) };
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

/** A table with no rows may name no columns, and then stands for all that were expected. */
function withExpectedColumns(frame: Frame, side: LoadedSide): Frame {
  if (frame.rowCount > 0 || frame.names.length > 0) return frame;
  return toFrame(Object.fromEntries(neededColumns(side).map((name) => [name, []])));
}

export function replayRows(
  loaded: LoadedDict,
  { frame, idColumns }: Arrival,
  positions: Int32Array,
  run: Run,
  warn: Warn,
  presence = presenceIn(frame, loaded),
): PreparedRows {
  const features = presence.features
    ? encodeSide(loaded.features, withExpectedColumns(frame, loaded.features), run, warn)
    : EMPTY_OUTPUT;
  const ids = idTable(frame, idColumns, positions);
  if (!presence.labels) {
    return { features, ids, labels: loaded.dict.finalModel ? predictLabels(loaded, frameOf(features)) : EMPTY_OUTPUT };
  }
  const { values, toPredict } = readLabels(loaded, frame, presence, warn);
  const isAllPredicted = toPredict.length === frame.rowCount;
  const labels = encodeValues(loaded.labels, values, frame.rowCount, run, isAllPredicted ? ignoreWarning : warn);
  return { features, ids, labels: completeLabels(loaded, features, labels, toPredict) };
}
