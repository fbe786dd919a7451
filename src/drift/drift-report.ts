import type { Frame } from '../columns/frame.ts';
import type { LoadedDict } from '../dict/load.ts';
import { plural, show } from '../errors.ts';
import type { Journal } from '../journal.ts';
import type { Sets } from '../sets/sets.ts';
import { compareSources, trainProfileOf } from './compare.ts';
import { profileOutputs } from './profile.ts';
import type { ColumnProfile, NumberStats, OutputStats } from './profile-format.ts';
import { type DriftVerdict, judge } from './verdict.ts';

export type SourceStats = { nanRatio: number } & (
  | NumberStats
  | {
      nunique: number;
      /** The share of all rows that each of the commonest levels holds. */
      uniqueRatio: Record<string, number>;
    }
);

/** Statistics of returned columns, by name. */
export type OutputDrift = Record<string, { orig: OutputStats; new: OutputStats }>;

export interface DriftReports {
  /** One for each source column, worst first. */
  driftVerdicts: DriftVerdict[];
  rowcountBasis: { automungeTrainRowcount: number; postmungeTestRowcount: number };
  sourcecolumnDrift: { origDriftstats: Record<string, SourceStats>; newDriftstats: Record<string, SourceStats> };
  /** The columns derived from each source column. Only under `true` and `'report_full'`. */
  driftreport?: Record<string, { driftCategory: string; returnedColumns: OutputDrift }>;
  /** The columns that PCA or Binary made. Only under `true` and `'report_full'`. */
  dimensionalityReductionDriftstats?: OutputDrift;
}

function statsOf(profile: ColumnProfile): [string, SourceStats] {
  const { column, rowCount, gapCount } = profile;
  const nanRatio = gapCount / rowCount;
  if (profile.kind !== 'levels') return [column, { ...profile.stats, nanRatio }];
  const uniqueRatio = Object.fromEntries(profile.levels.map((level, at) => [level, profile.counts[at] / rowCount]));
  return [column, { nunique: profile.levelCount, uniqueRatio, nanRatio }];
}

function derivedDrift({ dict }: LoadedDict, encoded: Sets): Partial<DriftReports> {
  const [before, after] = [
    trainProfileOf(dict).outputs,
    [encoded.features, encoded.labels].flatMap(profileOutputs),
  ].map((outputs) => new Map(outputs.map(({ column, ...stats }) => [column, stats])));
  const sets = [dict.features, dict.labels];
  const returnedAs = new Map(sets.flatMap(({ columns }) => columns).map(({ from, name }) => [from, name]));
  const driftOf = (outputs: readonly { name: string }[]): OutputDrift =>
    Object.fromEntries(
      outputs.flatMap((output) => {
        const name = returnedAs.get(output.name) ?? output.name;
        const [orig, fresh] = [before.get(name), after.get(name)];
        return orig && fresh ? [[name, { orig, new: fresh }]] : [];
      }),
    );
  return {
    driftreport: Object.fromEntries(
      sets
        .flatMap(({ sources }) => sources)
        .map(({ name, category, outputs }) => [name, { driftCategory: category, returnedColumns: driftOf(outputs) }]),
    ),
    dimensionalityReductionDriftstats: driftOf(sets.flatMap(({ reductions }) => reductions).flatMap((r) => r.outputs)),
  };
}

/** Compares new rows with the training rows and, given their encoded form, the derived columns too. */
export function reportDrift(
  loaded: LoadedDict,
  frame: Frame,
  encoded: Sets | undefined,
  journal: Journal,
): DriftReports {
  const comparisons = compareSources(loaded, frame, journal.warn);
  const driftVerdicts = judge(comparisons);
  const flagged = driftVerdicts.filter(({ verdict }) => verdict !== 'stable');
  for (const { column, verdict, psi } of flagged) {
    const message = `Column ${show(column)} shows ${verdict} drift from the training rows (PSI ${psi.toFixed(2)}).`;
    journal.warn({ code: 'DRIFT', message, column });
  }
  journal.info(`Found drift in ${flagged.length} of ${plural(driftVerdicts.length, 'column')}.`);
  return {
    driftVerdicts,
    rowcountBasis: { automungeTrainRowcount: loaded.dict.trainRowCount, postmungeTestRowcount: frame.rowCount },
    sourcecolumnDrift: {
      origDriftstats: Object.fromEntries(comparisons.map(({ train }) => statsOf(train))),
      newDriftstats: Object.fromEntries(comparisons.map(({ fresh }) => statsOf(fresh))),
    },
    ...(encoded && derivedDrift(loaded, encoded)),
  };
}
