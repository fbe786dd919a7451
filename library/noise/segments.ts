// A protected feature divides the rows into segments, each of which gets noise that suits its own values.
import { type ApplyContext, asText, type FitContext, GAP, is, setting } from '../../src/contract/for-kernels.ts';
import { countLevels, levelsToCodes, positionsOf } from '../categoric/vocabulary.ts';

export const protectedFeature = setting(is.falseOr(is.text), false);

export interface Segments {
  feature: string;
  levels: string[];
}

export const savedSegments = is.nullOr(is.shape({ feature: is.text, levels: is.texts }));

export function fitSegments(feature: string | false, { source }: FitContext): Segments | null {
  return feature === false ? null : { feature, levels: [...countLevels(asText(source(feature))).keys()] };
}

/** Each row's position in `levels`, or `GAP` where it has no trained level. */
export function segmentOfRows(segments: Segments, { source }: FitContext | ApplyContext): Int32Array {
  const positions = positionsOf(segments);
  return levelsToCodes(asText(source(segments.feature)), (level) => positions.get(level) ?? GAP, GAP);
}

/** The rows of each segment. */
export function rowsBySegment({ levels }: Segments, segmentOf: Int32Array): number[][] {
  const rows = levels.map((): number[] => []);
  for (let row = 0; row < segmentOf.length; row++) if (segmentOf[row] !== GAP) rows[segmentOf[row]].push(row);
  return rows;
}
