// Encoding splits a column into digits and a gap marker. A model learns more, and sooner, from the column made whole.
import { addScaled } from '../../base/stats/vectors.ts';
import type { SidePlan, SourceOutput, SourcePlan } from '../../contract/dict-format.ts';
import type { Join } from '../../contract/model-format.ts';
import { makerOfSlots, outputsByStep } from '../../contract/summaries.ts';
import type { Returned } from '../../serve/final-model/joins.ts';

/** More digits than these could overflow the codes' precision. */
const MOST_DIGITS = 30;
/** With more levels than these, their order is worth a feature of its own, as it is for grades and postcodes. */
const FEW_LEVELS = 8;
/** With fewer rows for each level, many new rows would have a level that has no place in that order. */
const ROWS_FOR_ORDER = 5;

/** Whether every value is a whole number from 0 to `most`. Noise and smoothing leave other values. */
function isWhole(values: Float64Array, most: number): boolean {
  for (let row = 0; row < values.length; row++)
    if (values[row] >>> 0 !== values[row] || values[row] > most) return false;
  return true;
}

function isOneHot(columns: readonly Float64Array[]): boolean {
  const sums = new Float64Array(columns[0].length);
  for (const column of columns) addScaled(sums, column, 1);
  return isWhole(sums, 1);
}

/** The weights that turn one step's columns into the code of a level, if they stand for one. */
function codeWeights([{ yields }]: readonly SourceOutput[], columns: readonly Float64Array[]): number[] | undefined {
  if (yields === 'singlct') return columns.length === 1 && isWhole(columns[0], 2 ** MOST_DIGITS) ? [1] : undefined;
  if (columns.length < 2 || !columns.every((column) => isWhole(column, 1))) return undefined;
  if (yields === '1010' && columns.length <= MOST_DIGITS) return columns.map((_, at) => 2 ** (columns.length - 1 - at));
  return yields === 'multirt' && isOneHot(columns) ? columns.map((_, at) => at + 1) : undefined;
}

function joinsOfSource(source: SourcePlan, placeOf: ReadonlyMap<string, number>, returned: Returned): Join[] {
  const outputs = source.outputs.filter(({ name, type }) => placeOf.has(name) && type !== 'cell');
  const place = ({ name }: SourceOutput): number => placeOf.get(name) as number;
  const makers = makerOfSlots(source);
  // Where a model or the user chose the fill, it is worth reading, and the marker stays a feature beside it.
  const isFilledPlainly = outputs.length > 1 && outputs.every(({ infill }) => infill === 'standard');
  const kernelOf = ({ slot }: SourceOutput): string | undefined => source.steps[makers[slot] ?? -1]?.kernel;
  const marker = outputs.find((output) => isFilledPlainly && kernelOf(output) === 'gapMarker');
  const gap = marker && place(marker);
  // The marker takes the code below zero, so that a gap is a level of its own.
  const levelOf = (columns: number[], weights: number[]): Join =>
    gap === undefined
      ? { columns, weights }
      : { columns: [...columns, gap], weights: [...weights, -(2 ** MOST_DIGITS)] };
  return outputsByStep({ ...source, outputs: outputs.filter((output) => output !== marker) }).flatMap(
    (group): Join[] => {
      const columns = group.map(place);
      const areBuckets =
        kernelOf(group[0]) === 'hashWords' &&
        columns.every((column) => isWhole(returned.numbers(column), 2 ** MOST_DIGITS));
      if (areBuckets) return columns.map((column) => levelOf([column], [1]));
      const asNumbers = columns.map((column) => ({ column, gap }));
      const weights = source.levels && codeWeights(group, columns.map(returned.numbers));
      if (!weights) return asNumbers;
      const level = levelOf(columns, weights);
      const levelCount = source.levels?.length ?? 0;
      const hasOrder = levelCount > FEW_LEVELS && returned.numbers(columns[0]).length >= ROWS_FOR_ORDER * levelCount;
      return columns.length === 1 && hasOrder ? [level, ...asNumbers] : [level];
    },
  );
}

/** The places of the returned columns that a join reads. */
export const placesOf = (join: Join): number[] =>
  'columns' in join ? join.columns : [join.column, ...(join.gap === undefined ? [] : [join.gap])];

/** The features for a model to read. Every returned column has a part in one. */
export function findJoins({ sources, columns }: SidePlan, returned: Returned): Join[] {
  const placeOf = new Map(columns.map(({ from }, place) => [from, place]));
  const joins = sources.flatMap((source) => joinsOfSource(source, placeOf, returned));
  const joined = new Set(joins.flatMap(placesOf));
  return [...joins, ...columns.flatMap((_, column) => (joined.has(column) ? [] : { column }))];
}

/** For each source column, the places of the joins that depend on it. */
export function joinsBySource(
  { sources, reductions, columns }: SidePlan,
  joins: readonly Join[],
): Map<string, number[]> {
  const sourcesOf = new Map(sources.flatMap(({ name, outputs }) => outputs.map((output) => [output.name, [name]])));
  for (const { inputs, outputs } of reductions) {
    const names = [...new Set(inputs.flatMap((input) => sourcesOf.get(input) ?? []))];
    for (const { name } of outputs) sourcesOf.set(name, names);
  }
  const places = new Map<string, number[]>();
  for (const [at, join] of joins.entries()) {
    for (const name of sourcesOf.get(columns[placesOf(join)[0]].from) ?? []) {
      if (!places.get(name)?.push(at)) places.set(name, [at]);
    }
  }
  return places;
}
