import { MungeError } from '../../base/errors.ts';
import type { Warn } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { ColumnSketch, TrainingSketch } from '../../contract/drift-format.ts';
import { asDates } from '../../contract/gap-rules.ts';
import { type Column, levelCounts } from '../../data/columns/column.ts';
import { asNumbers, asText } from '../../data/columns/convert.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { BUCKET_COUNT, countAround, countInBuckets, sketchColumn, spreadSample } from '../../fit/sketch.ts';
import type { LoadedDict } from '../../serve/load/load-dict.ts';
import { readSources } from '../../serve/replay/encode-side.ts';
import { isNeeded, presenceIn } from '../../serve/replay/intake.ts';
import type { Comparison } from './verdict.ts';

export function trainingSketchOf({ profile: sketch }: PostprocessDict): TrainingSketch {
  if (sketch) return sketch;
  throw new MungeError(
    'INVALID_OPTION',
    'Drift cannot be measured: under privacyEncode, a dict keeps no profile of the training rows. Fit without it.',
  );
}

/** A column that is passed through has whatever type it came in, which may not be training's. */
function inKindOf({ kind }: ColumnSketch, column: Column): Column {
  if (kind === 'levels') return asText(column);
  return kind === 'date' ? asDates(column) : asNumbers(column);
}

function countAs(train: ColumnSketch, column: Column): Pick<Comparison, 'cells' | 'counts'> {
  if (train.kind !== 'levels') return { cells: countAround(train.cuts, asNumbers(column).values) };
  const text = asText(column);
  const counts = levelCounts(text);
  const countOf = new Map(text.levels.map((level, code) => [level, counts[code]]));
  return {
    cells: countInBuckets(train.levels.slice(0, train.cells.length - BUCKET_COUNT), text.levels, counts),
    counts: train.levels.map((level) => countOf.get(level) ?? 0),
  };
}

/** Puts new rows beside the training sketch: each feature that is encoded, and the labels if they are there. */
export function compareSources(loaded: LoadedDict, frame: Frame, warn: Warn): Comparison[] {
  const sketches = new Map(trainingSketchOf(loaded.dict).columns.map((sketch) => [sketch.column, sketch]));
  if (frame.rowCount === 0) return [];
  const presence = presenceIn(frame, loaded);
  const sample = spreadSample(frame.rowCount);
  return (['features', 'labels'] as const)
    .filter((side) => presence[side])
    .flatMap((side) => {
      const values = readSources(loaded[side], frame, warn);
      return loaded[side].sources.flatMap((source, position) =>
        (isNeeded(source) ? source.plan.readers : []).map(({ column: name }, at): Comparison => {
          const train = sketches.get(name) as ColumnSketch;
          const column = inKindOf(train, values[position].columns[at]);
          const fresh = sketchColumn(name, column, sample, true);
          return { train, fresh, ...countAs(train, column), isLabel: side === 'labels' };
        }),
      );
    });
}
