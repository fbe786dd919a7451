import { distinctRows } from '../columns/distinct.ts';
import { columnFromCells } from '../columns/from-cells.ts';
import type { SetPlan } from '../dict/format.ts';
import { isCategoric, labelEncodings } from '../dict/summaries.ts';
import { MungeError, plural } from '../errors.ts';
import { is, readSettings, setting } from '../kernel/settings.ts';
import { permutation, type Random, rowRange } from '../random.ts';
import { type OutputArray, type Sheet, stackSheets, takeSheetRows } from '../table/sheet.ts';
import type { Warn } from '../warnings.ts';
import { mapSets, type Sets } from './sets.ts';

const rowKinds = (arrays: readonly OutputArray[]): Int32Array =>
  distinctRows(arrays.map((array) => columnFromCells(array))).codes;

function withoutRepeats(rows: Int32Array, features: Sheet, warn: Warn): Int32Array {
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
function classArrays(labels: Sheet, plan: SetPlan): OutputArray[] {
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
  levelBy?: SetPlan;
  shuffle?: Random;
  warn: Warn;
}

/** Drops repeats, oversamples and shuffles, in that order, keeping the three tables in step. */
export function arrange(sets: Sets, { dropsRepeats, levelBy, shuffle, warn }: Arrangement): Sets {
  if (!dropsRepeats && !levelBy && !shuffle) return sets;
  let rows = rowRange(0, sets.ids.rowCount);
  if (dropsRepeats) rows = withoutRepeats(rows, sets.features, warn);
  if (levelBy) rows = levelled(rows, rowKinds(classArrays(sets.labels, levelBy)));
  const order = shuffle ? permutation(rows.length, shuffle).map((position) => rows[position]) : rows;
  return mapSets(sets, (sheet) => takeSheetRows(sheet, order));
}

const AUGMENT_SETTINGS = {
  copies: setting(is.integer(0, 10_000), 0, 'How many copies to add.'),
  allNoisy: setting(is.boolean, false, 'False leaves the last copy without noise.'),
};

/** Appends the copies that `noiseAugment` asks for. */
export function augment(
  first: Sets,
  option: number | object,
  encodeCopy: (copy: number, noise: boolean) => Sets,
): Sets {
  if (option === 0) return first;
  const given = typeof option === 'number' ? { copies: option } : option;
  const { copies, allNoisy } = readSettings(AUGMENT_SETTINGS, given, 'option', 'noiseAugment');
  const all = [
    first,
    ...Array.from({ length: copies }, (_, copy) => encodeCopy(copy + 1, allNoisy || copy < copies - 1)),
  ];
  const stacked = (table: keyof Sets): Sheet => stackSheets(all.map((sets) => sets[table]));
  return { features: stacked('features'), ids: stacked('ids'), labels: stacked('labels') };
}
