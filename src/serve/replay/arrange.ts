import { MungeError, plural } from '../../base/errors.ts';
import { permutation, type Random, rowRange } from '../../base/random.ts';
import { is, readSettings, setting } from '../../base/settings.ts';
import type { Warn } from '../../base/warnings.ts';
import type { SidePlan } from '../../contract/dict-format.ts';
import { isCategoric, labelEncodings } from '../../contract/summaries.ts';
import { distinctRows } from '../../data/columns/distinct.ts';
import { columnFromCells } from '../../data/columns/from-cells.ts';
import { type OutputArray, type OutputTable, stackOutputs, takeOutputRows } from '../../data/table/output-table.ts';
import { mapPrepared, type PreparedRows } from './prepared-rows.ts';

const rowKinds = (arrays: readonly OutputArray[]): Int32Array =>
  distinctRows(arrays.map((array) => columnFromCells(array))).codes;

function withoutRepeats(rows: Int32Array, features: OutputTable, warn: Warn): Int32Array {
  if (features.arrays.length === 0) return rows;
  const kinds = rowKinds(features.arrays);
  const wasMet = new Uint8Array(kinds.length);
  const kept = rows.filter((row) => {
    const isFirst = !wasMet[kinds[row]];
    wasMet[kinds[row]] = 1;
    return isFirst;
  });
  const count = rows.length - kept.length;
  if (count > 0) warn({ code: 'DROPPED_ROW', count, message: `duplRows dropped ${plural(count, 'repeated row')}.` });
  return kept;
}

/** The first categoric or binned encoding of the labels. */
function classArrays(labels: OutputTable, plan: SidePlan): OutputArray[] {
  const groups = [...plan.reductions.map(({ outputs }) => outputs), ...plan.sources.flatMap(labelEncodings)];
  for (const group of groups) {
    if (group[0].yields === 'boolexclude' || !(isCategoric(group[0].yields) || group[0].yields === 'exclude')) continue;
    const positions = group.map(({ name }) => plan.columns.findIndex(({ from }) => from === name));
    const arrays = positions.map((position) => labels.arrays[position]);
    if (arrays.every(Boolean)) return arrays;
  }
  throw new MungeError(
    'INVALID_OPTION',
    'trainLabelFreqLevel needs a label with classes or bins. Name a labelsColumn; give a numeric one the category exc3 or exc4.',
  );
}

const roundHalfToEven = (value: number): number => (value % 1 === 0.5 ? 2 * Math.round(value / 2) : Math.round(value));

/** Repeats the rows of each class a whole number of times, to come nearest to the largest class. */
function levelled(rows: Int32Array, classes: Int32Array): Int32Array {
  const members = new Map<number, number[]>();
  for (const row of rows) {
    if (!members.has(classes[row])) members.set(classes[row], []);
    members.get(classes[row])?.push(row);
  }
  const groups = [...members.values()];
  const largest = groups.reduce((most, group) => Math.max(most, group.length), 0);
  const extra = groups.flatMap((group) =>
    Array(roundHalfToEven(largest / group.length) - 1)
      .fill(group)
      .flat(),
  );
  return Int32Array.from([...rows, ...extra]);
}

export interface Arrangement {
  dropsRepeats: boolean;
  /** The labels' plan, if their classes are to be levelled. */
  levelBy?: SidePlan;
  shuffle?: Random;
  warn: Warn;
}

/** Drops repeats, oversamples and shuffles, in that order, keeping the three tables in step. */
export function arrange(prepared: PreparedRows, { dropsRepeats, levelBy, shuffle, warn }: Arrangement): PreparedRows {
  if (!dropsRepeats && !levelBy && !shuffle) return prepared;
  let rows = rowRange(0, prepared.ids.rowCount);
  if (dropsRepeats) rows = withoutRepeats(rows, prepared.features, warn);
  if (levelBy) rows = levelled(rows, rowKinds(classArrays(prepared.labels, levelBy)));
  const order = shuffle ? permutation(rows.length, shuffle).map((position) => rows[position]) : rows;
  return mapPrepared(prepared, (finished) => takeOutputRows(finished, order));
}

const AUGMENT_SETTINGS = {
  copies: setting(is.integer(0, 10_000), 0, 'How many copies to add.'),
  allNoisy: setting(is.boolean, false, 'False leaves the last copy without noise.'),
};

/** Appends the copies that `noiseAugment` asks for. */
export function augment(
  first: PreparedRows,
  option: number | object,
  encodeCopy: (copy: number, noise: boolean) => PreparedRows,
): PreparedRows {
  if (option === 0) return first;
  const given = typeof option === 'number' ? { copies: option } : option;
  const { copies, allNoisy } = readSettings(AUGMENT_SETTINGS, given, 'option', 'noiseAugment');
  const all = [
    first,
    ...Array.from({ length: copies }, (_, copy) => encodeCopy(copy + 1, allNoisy || copy < copies - 1)),
  ];
  const stacked = (table: keyof PreparedRows): OutputTable => stackOutputs(all.map((prepared) => prepared[table]));
  return { features: stacked('features'), ids: stacked('ids'), labels: stacked('labels') };
}
