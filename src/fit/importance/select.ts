import { MungeError, show } from '../../base/errors.ts';
import type { Warn } from '../../base/warnings.ts';
import type { SourcePlan } from '../../contract/dict-format.ts';
import type { ColumnImportance } from '../../contract/importance-format.ts';
import type { FitSettings } from '../options/fit-options.ts';

type Selection = Pick<FitSettings, 'featureselection' | 'featurethreshold'>;

const selects = ({ featureselection }: Selection): boolean =>
  featureselection === 'pct' || featureselection === 'metric';

/** Refuses what would fail only after the models had been trained. */
export function checkSelection(selection: Selection, hasLabels: boolean, warn: Warn): void {
  const { featureselection, featurethreshold } = selection;
  if (featureselection && !hasLabels) {
    throw new MungeError(
      'INVALID_OPTION',
      'featureselection measures how features predict a label. Name a labelsColumn.',
    );
  }
  if (featureselection === 'pct' && featurethreshold === 0) {
    throw new MungeError(
      'INVALID_OPTION',
      "featureselection is 'pct', and featurethreshold is 0. Set it to the share of features to keep.",
    );
  }
  if (featurethreshold !== 0 && !selects(selection)) {
    warn({
      code: 'UNUSED_OPTION',
      message: "featurethreshold has no effect unless featureselection is 'pct' or 'metric'.",
    });
  }
}

/** Takes the tree from each source that misses the cut, so that new rows need not have it. Says whether any did. */
export function dropUnimportant(
  sources: readonly SourcePlan[],
  ranking: readonly ColumnImportance[],
  selection: Selection,
  warn: Warn,
): boolean {
  if (!selects(selection)) return false;
  const { featureselection, featurethreshold } = selection;
  // The allowance keeps a product such as 0.3 * 10 from rounding up.
  const keptCount =
    featureselection === 'pct'
      ? Math.max(1, Math.ceil(featurethreshold * ranking.length - 1e-9))
      : ranking.filter(({ metric }) => metric > featurethreshold).length;
  if (keptCount === 0) {
    const [{ column, metric }] = ranking;
    throw new MungeError(
      'INVALID_OPTION',
      `No feature has an importance above featurethreshold ${featurethreshold}. The best is ${show(column)}, with ${metric.toFixed(4)}. Lower it, or select by 'pct'.`,
    );
  }
  for (const { column, metric } of ranking.slice(keptCount)) {
    const source = sources.find(({ name }) => name === column) as SourcePlan;
    const reason = `Its importance of ${metric.toFixed(4)} missed the cut of featureselection.`;
    Object.assign(source, { reason: `${source.reason} ${reason}`, steps: [], outputs: [] });
    delete source.levels;
    warn({ code: 'DROPPED_COLUMN', message: `Column ${show(column)} is dropped. ${reason}`, column, count: 1 });
  }
  return keptCount < ranking.length;
}
