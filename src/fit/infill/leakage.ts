import { MungeError, show, suggestion } from '../../base/errors.ts';
import type { FeatureColumn } from '../../data/columns/column.ts';
import { GAP } from '../../data/columns/column.ts';
import type { MlSettings } from '../../learn/ml-cmnd.ts';
import type { InfillFeature } from './request.ts';

/** A few blank rows show no pattern, and barring their columns would spoil every later fill. */
const FEWEST_GAPS_COMPARED = 10;
const MOST_GAPS_COMPARED = 1000;

const isGap = (column: FeatureColumn, row: number): boolean =>
  column.kind === 'levels' ? column.codes[row] === GAP : Number.isNaN(column.values[row]);

/** Whether `other` is a gap on more than `tolerance` of the rows given. */
function sharesGaps(other: FeatureColumn, gaps: Int32Array, tolerance: number): boolean {
  let shared = gaps.length;
  for (let i = 0; i < gaps.length && shared / gaps.length > tolerance; i++) if (!isGap(other, gaps[i])) shared--;
  return shared / gaps.length > tolerance;
}

/** Which features each target's model may read. */
export class Leakage {
  /** The features that any model may read. */
  readonly predictors: ReadonlySet<number>;
  readonly #features: readonly InfillFeature[];
  readonly #tolerance: number;
  readonly #barred: Set<number>[][];

  /** `otherNames` are columns that take no part in infill, which `mlCmnd` may name to no effect. */
  constructor(features: readonly InfillFeature[], settings: MlSettings, otherNames: readonly string[]) {
    const places = new Map<string, number>(otherNames.map((name) => [name, -1]));
    for (const [place, { outputs }] of features.entries()) for (const output of outputs) places.set(output, place);
    for (const [place, { name }] of features.entries()) places.set(name, place);
    const find = (option: string, names: Iterable<string>): Set<number> => {
      const found = Array.from(names, (name) => {
        const place = places.get(name);
        if (place !== undefined) return place;
        const message = `mlCmnd.${option} names ${show(name)}, which is not a column.${suggestion(name, places.keys())}`;
        throw new MungeError('UNKNOWN_COLUMN', message);
      });
      return new Set(found);
    };

    const { leakageSets, leakageDict, leakageTolerance } = settings;
    const excluded = find('fullExclude', settings.fullExclude);
    this.predictors = new Set(
      [...features.keys()].filter((place) => features[place].isPredictor && !excluded.has(place)),
    );
    this.#features = features;
    this.#tolerance = leakageTolerance === false ? 1 : leakageTolerance;
    this.#barred = features.map(() => []);
    for (const names of (typeof leakageSets[0] === 'string' ? [leakageSets] : leakageSets) as string[][]) {
      const group = find('leakageSets', names);
      for (const member of group) this.#barred[member]?.push(group);
    }
    for (const [name, names] of Object.entries(leakageDict)) {
      const [target] = find('leakageDict', [name]);
      const barred = find('leakageDict', names);
      this.#barred[target]?.push(barred);
    }
  }

  /** A test of whether the target's model may read a feature. Shared gaps are looked for among `rows`. */
  allowedFor(target: number, rows: Int32Array): (feature: number) => boolean {
    const { column } = this.#features[target];
    const all = this.#tolerance < 1 ? rows.filter((row) => isGap(column, row)) : new Int32Array(0);
    const size = Math.min(all.length, MOST_GAPS_COMPARED);
    const gaps = new Int32Array(size).map((_, i) => all[Math.floor((i * all.length) / size)]);
    return (feature) =>
      feature !== target &&
      !this.#barred[target].some((group) => group.has(feature)) &&
      !(size >= FEWEST_GAPS_COMPARED && sharesGaps(this.#features[feature].column, gaps, this.#tolerance));
  }
}
