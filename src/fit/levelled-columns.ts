// What a sample must not miss: the levels of each column that a fit would encode by its levels.
import { rowRange } from '../base/random.ts';
import { ignoreWarning } from '../base/warnings.ts';
import { DOWNSTREAM, type Primitive, UPSTREAM } from '../contract/category.ts';
import { type Column, cellAt, rowCountOf } from '../data/columns/column.ts';
import { levelText } from '../data/columns/convert.ts';
import type { Frame } from '../data/columns/frame.ts';
import { saysNothing } from '../data/reader/number-format.ts';
import { holdsLevels } from './fit-source.ts';
import { labelledRows } from './labels.ts';
import type { FitSettings } from './options/fit-options.ts';
import type { Root } from './plan/assign-roots.ts';
import type { Registry } from './registry/registry.ts';
import { castColumns } from './roles.ts';

export interface LevelledColumns {
  names: string[];
  /** The rows that a fit would learn from, which are those with a label. */
  usableRows(frame: Frame): Int32Array;
}

function learnsLevels(
  registry: Registry,
  category: string,
  primitives: readonly Primitive[],
  met: Set<string>,
): boolean {
  const tree = registry.tree(category);
  const [parents, siblings, ...childless] = primitives.map((primitive) => tree[primitive] ?? []);
  const withOffspring = [...parents, ...siblings].filter((member) => !met.has(member));
  return (
    [parents, siblings, ...childless]
      .flat()
      .some((member) => registry.kernel(registry.process(member))?.learnsLevels) ||
    withOffspring.some((member) => learnsLevels(registry, member, DOWNSTREAM, met.add(member)))
  );
}

/** A column with one value or none in a sample may be a flag or a level that is rarely set. */
function isUniform(column: Column): boolean {
  let first: string | undefined;
  for (let row = 0; row < rowCountOf(column); row++) {
    const cell = cellAt(column, row);
    if (cell === null || saysNothing(cell)) continue;
    first ??= levelText(cell);
    if (levelText(cell) !== first) return false;
  }
  return true;
}

/** Judges by a sample, and fits nothing. */
export function levelledColumns(sample: Frame, settings: FitSettings, seed: number): LevelledColumns {
  const { roles, registry, roots } = castColumns(sample, settings, seed, ignoreWarning);
  const rootsOf = (names: readonly string[], isLabel: boolean): Root[] =>
    names.flatMap((name) => roots.rootOf(name, sample, isLabel, ignoreWarning) ?? []);
  const labels = rootsOf(roles.labels, true);
  const isLevelled = (root: Root): boolean =>
    (holdsLevels(root) && learnsLevels(registry, root.category, UPSTREAM, new Set())) ||
    (!roots.isAssigned(root.name) && isUniform(sample.column(root.name)));
  const levelled = [...labels, ...rootsOf(roles.features, false)].filter(isLevelled);
  return {
    names: levelled.flatMap(({ readers }) => readers.map(({ column }) => column)),
    usableRows: (frame) => labelledRows(labels, frame, rowRange(0, frame.rowCount), 'training', ignoreWarning),
  };
}
