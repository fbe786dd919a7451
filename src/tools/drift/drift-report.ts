import { plural, show } from '../../base/errors.ts';
import type { Journal } from '../../base/journal.ts';
import type { ColumnSketch, DriftReports, OutputDrift, SourceStats } from '../../contract/drift-format.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { sketchOutputs } from '../../fit/sketch.ts';
import type { LoadedDict } from '../../serve/load/load-dict.ts';
import type { PreparedRows } from '../../serve/replay/prepared-rows.ts';
import { compareSources, trainingSketchOf } from './compare.ts';
import { judge } from './verdict.ts';

function statsOf(sketch: ColumnSketch): [string, SourceStats] {
  const { column, rowCount, gapCount } = sketch;
  const nanRatio = gapCount / rowCount;
  if (sketch.kind !== 'levels') return [column, { ...sketch.stats, nanRatio }];
  const uniqueRatio = Object.fromEntries(sketch.levels.map((level, at) => [level, sketch.counts[at] / rowCount]));
  return [column, { nunique: sketch.levelCount, uniqueRatio, nanRatio }];
}

function derivedDrift({ dict }: LoadedDict, encoded: PreparedRows): Partial<DriftReports> {
  const [before, after] = [
    trainingSketchOf(dict).outputs,
    [encoded.features, encoded.labels].flatMap(sketchOutputs),
  ].map((outputs) => new Map(outputs.map(({ column, ...stats }) => [column, stats])));
  const sides = [dict.features, dict.labels];
  const returnedAs = new Map(sides.flatMap(({ columns }) => columns).map(({ from, name }) => [from, name]));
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
      sides
        .flatMap(({ sources }) => sources)
        .map(({ name, category, outputs }) => [name, { driftCategory: category, returnedColumns: driftOf(outputs) }]),
    ),
    dimensionalityReductionDriftstats: driftOf(sides.flatMap(({ reductions }) => reductions).flatMap((r) => r.outputs)),
  };
}

/** Compares new rows with the training rows and, given their encoded form, the derived columns too. */
export function reportDrift(
  loaded: LoadedDict,
  frame: Frame,
  encoded: PreparedRows | undefined,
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
