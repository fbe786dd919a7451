import { mixText } from '../../contract/checksum.ts';
import type { PostprocessDict, SourcePlan } from '../../contract/dict-format.ts';
import { withReaders } from './with-readers.ts';

/** The buckets in which version 1 counted the levels that its sketch did not list. */
const SKETCH_BUCKETS = 16;

/**
 * The adaptive preset gave a column of one flag and gaps only a gap marker, so the opposite flag got the features of
 * the trained one. The plan lacks that level, but the sketch shows which it was.
 */
function withCheckboxLevel(source: SourcePlan, { profile }: PostprocessDict): SourcePlan {
  const [reader] = source.readers;
  const sketch = profile?.columns.find(({ column }) => column === reader.column);
  const isCheckbox = source.category === 'NArw' && source.reason.startsWith('It has one value');
  if (!isCheckbox || reader.type !== 'levels' || !reader.fold || sketch?.kind !== 'levels') return source;
  const isCounted = (level: string): boolean => sketch.cells[(mixText(0, level) >>> 0) % SKETCH_BUCKETS] > 0;
  const plain = reader.fold === 'boolean' ? ['true', 'false'] : ['1'];
  const level = sketch.levels[0] ?? [...reader.spellings, ...plain].find(isCounted);
  return level === undefined ? source : { ...source, gaps: 'binary', levels: [level] };
}

/** Version 2 only adds members. Each reader is marked, since `ppdAppend` may put newer ones beside it. */
function fromVersion1(dict: PostprocessDict): PostprocessDict {
  const features = { ...dict.features, sources: dict.features.sources.map((each) => withCheckboxLevel(each, dict)) };
  return withReaders({ ...dict, formatVersion: 2, features }, (reader) => ({ ...reader, version: 1 }));
}

/** A dict of any version in the present format. The saved one is left as it is. */
export const migrated = (dict: PostprocessDict): PostprocessDict =>
  dict.formatVersion === 1 ? fromVersion1(dict) : dict;
