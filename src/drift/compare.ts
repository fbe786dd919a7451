import { type Column, levelCounts } from '../columns/column.ts';
import { asNumbers, asText } from '../columns/convert.ts';
import type { Frame } from '../columns/frame.ts';
import type { PostprocessDict } from '../dict/format.ts';
import type { LoadedDict } from '../dict/load.ts';
import { MungeError } from '../errors.ts';
import { asDates } from '../read/gap-rules.ts';
import { isNeeded, readSources } from '../replay/encode-set.ts';
import { presenceIn } from '../replay/replay-rows.ts';
import type { Warn } from '../warnings.ts';
import { BUCKET_COUNT, countAround, countInBuckets, profileColumn, spreadSample } from './profile.ts';
import type { ColumnProfile, TrainProfile } from './profile-format.ts';
import type { Comparison } from './verdict.ts';

export function trainProfileOf({ profile }: PostprocessDict): TrainProfile {
  if (profile) return profile;
  throw new MungeError(
    'INVALID_OPTION',
    'Drift cannot be measured: under privacyEncode, a dict keeps no profile of the training rows. Fit without it.',
  );
}

/** A column that is passed through has whatever type it came in, which may not be training's. */
function inKindOf({ kind }: ColumnProfile, column: Column): Column {
  if (kind === 'levels') return asText(column);
  return kind === 'date' ? asDates(column) : asNumbers(column);
}

function countAs(train: ColumnProfile, column: Column): Pick<Comparison, 'cells' | 'counts'> {
  if (train.kind !== 'levels') return { cells: countAround(train.cuts, asNumbers(column).values) };
  const text = asText(column);
  const counts = levelCounts(text);
  const countOf = new Map(text.levels.map((level, code) => [level, counts[code]]));
  return {
    cells: countInBuckets(train.levels.slice(0, train.cells.length - BUCKET_COUNT), text.levels, counts),
    counts: train.levels.map((level) => countOf.get(level) ?? 0),
  };
}

/** Sets new rows beside the training profile: each feature that is encoded, and the labels if they are there. */
export function compareSources(loaded: LoadedDict, frame: Frame, warn: Warn): Comparison[] {
  const profiles = new Map(trainProfileOf(loaded.dict).columns.map((profile) => [profile.column, profile]));
  if (frame.rowCount === 0) return [];
  const presence = presenceIn(frame, loaded);
  const sample = spreadSample(frame.rowCount);
  return (['features', 'labels'] as const)
    .filter((set) => presence[set])
    .flatMap((set) => {
      const values = readSources(loaded[set], frame, warn);
      return loaded[set].sources.flatMap((source, position) =>
        (isNeeded(source) ? source.plan.readers : []).map(({ column: name }, at): Comparison => {
          const train = profiles.get(name) as ColumnProfile;
          const column = inKindOf(train, values[position].columns[at]);
          const fresh = profileColumn(name, column, sample, true);
          return { train, fresh, ...countAs(train, column), isLabel: set === 'labels' };
        }),
      );
    });
}
