import { show } from '../base/errors.ts';
import { asSaved } from '../base/json.ts';
import { ignoreWarning } from '../base/warnings.ts';
import type { SourcePlan } from '../contract/dict-format.ts';
import { ignoresGaps } from '../contract/gap-rules.ts';
import type { Column } from '../data/columns/column.ts';
import { asText, compareText } from '../data/columns/convert.ts';
import { usedLevels } from '../data/reader/tallies.ts';
import { KERNELS } from '../serve/load/kernels.ts';
import { sourceSlots } from '../serve/replay/encode-source.ts';
import { readSource, type SourceValues } from '../serve/replay/read-source.ts';
import type { Root } from './plan/assign-roots.ts';
import { growTree, type Planning } from './plan/grow-tree.ts';

export interface FittedSource {
  plan: SourcePlan;
  values: SourceValues;
}

const levelsByFrequency = (column: Column): string[] =>
  usedLevels(asText(column))
    .sort((a, b) => b.count - a.count || compareText(a.level, b.level))
    .map(({ level }) => level);

/** Whether a source's values may be levels, rather than amounts or dates that a later step makes levels of. */
export const holdsLevels = ({ gaps, readers }: Root): boolean =>
  gaps === 'integer' || readers[0].type === 'levels' || ignoresGaps(gaps);

export function fitSource(root: Root, planning: Planning): FittedSource {
  const { name, category, readers } = root;
  const { frame, warn } = planning;
  const arrived = readers.map(({ column }) => frame.column(column));
  const twoLevels =
    root.gaps === 'binary'
      ? levelsByFrequency(readSource(root, undefined, arrived, ignoreWarning).valid).slice(0, 2)
      : undefined;
  const values = readSource(root, twoLevels && new Set(twoLevels), arrived, warn);
  const inputs = sourceSlots(values.columns, readers).map((column, at) => ({ name: readers[at].column, column }));
  const { steps, outputs } = growTree({ name, category, inputs, gaps: values.gaps }, planning);
  if (outputs.length === 0) {
    const message = `Column ${show(name)} is dropped. ${root.reason} Its category is ${category}.`;
    warn({ code: 'DROPPED_COLUMN', message, column: name, count: 1 });
  }
  const losesUnseen =
    holdsLevels(root) && readers.length === 1 && steps.some(({ kernel }) => KERNELS.get(kernel)?.learnsLevels);
  const levels = twoLevels ?? (losesUnseen ? levelsByFrequency(values.valid) : undefined);
  const labelStep = planning.registry.process(category).label;
  return { plan: asSaved({ ...root, levels, labelStep, steps, outputs }), values };
}
