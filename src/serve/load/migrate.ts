import { sealed } from '../../contract/checksum.ts';
import type { PostprocessDict, SidePlan } from '../../contract/dict-format.ts';

const withOldReaders = (side: SidePlan): SidePlan => ({
  ...side,
  sources: side.sources.map((source) => ({
    ...source,
    readers: source.readers.map((reader) => ({ ...reader, version: 1 })),
  })),
});

/** Version 2 only adds members. Each reader is marked, since `ppdAppend` may put newer ones beside it. */
const fromVersion1 = (dict: PostprocessDict): PostprocessDict =>
  sealed({ ...dict, formatVersion: 2, features: withOldReaders(dict.features), labels: withOldReaders(dict.labels) });

/** A dict of any version in the present format. The saved one is left as it is. */
export const migrated = (dict: PostprocessDict): PostprocessDict =>
  dict.formatVersion === 1 ? fromVersion1(dict) : dict;
