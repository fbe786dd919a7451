import type { Task } from '../../base/task.ts';
import { nameClaimer } from '../../data/columns/frame.ts';
import type { FittedSide } from '../fit-side.ts';
import { binaryMode, readColumnGroups } from '../options/consolidation.ts';
import type { FitSettings } from '../options/fit-options.ts';
import { consolidate } from './consolidate.ts';
import { addPca } from './pca.ts';
import type { Reducing } from './reducer.ts';

/** Adds the reductions that the options ask for to sides that are already encoded. `taken` names are avoided. */
export function* reduce(
  { features, labels }: Record<'features' | 'labels', FittedSide>,
  settings: FitSettings,
  taken: Iterable<string>,
  shared: Omit<Reducing, 'claim'>,
): Task<void> {
  const { binary, labelsColumn } = settings;
  const reducing = { ...shared, claim: nameClaimer(taken) };
  yield* addPca(features, settings, reducing);
  if (binary !== false) {
    const groups = binaryMode.accepts(binary) ? [{ mode: binary, columns: [] }] : readColumnGroups(binary, 'binary');
    consolidate(features, groups, 'binary', reducing);
  }
  if (typeof labelsColumn === 'object') {
    const groups = readColumnGroups(labelsColumn, 'labelsColumn').filter(({ mode }) => mode);
    consolidate(labels, groups, 'labelsColumn', reducing);
  }
}
