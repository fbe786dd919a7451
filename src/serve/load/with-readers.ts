import { oncePer } from '../../base/json.ts';
import { sealed } from '../../contract/checksum.ts';
import type { PostprocessDict, SidePlan } from '../../contract/dict-format.ts';
import type { Reader } from '../../data/reader/reader-format.ts';
import { restated, type Stated } from '../../data/reader/restate.ts';

/** A copy of an open dict with each reader changed. */
export function withReaders(dict: PostprocessDict, change: (reader: Reader) => Reader): PostprocessDict {
  const changed = (side: SidePlan): SidePlan => ({
    ...side,
    sources: side.sources.map((source) => ({ ...source, readers: source.readers.map(change) })),
  });
  return sealed({ ...dict, features: changed(dict.features), labels: changed(dict.labels) });
}

const variantsOf = oncePer((_: PostprocessDict) => new Map<string, PostprocessDict>());

/** An open dict that reads new rows by the conventions that a user states. */
export function withConventions(
  dict: PostprocessDict,
  { dayFirst = null, decimalMark = null }: Stated,
): PostprocessDict {
  if (dayFirst === null && decimalMark === null) return dict;
  const variants = variantsOf(dict);
  const key = `${dayFirst} ${decimalMark}`;
  const variant = variants.get(key) ?? withReaders(dict, (reader) => restated(reader, { dayFirst, decimalMark }));
  variants.set(key, variant);
  return variant;
}
