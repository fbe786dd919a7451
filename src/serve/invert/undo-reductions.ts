import { show } from '../../base/errors.ts';
import type { Warn } from '../../base/warnings.ts';
import type { Column } from '../../data/columns/column.ts';
import type { LoadedSide } from '../load/load-side.ts';

/** The reduction that each output was recovered from. */
type Undone = Map<string, LoadedSide['reductions'][number]>;

/** Adds to `outputs` those that reductions replaced, where all of a reduction's columns are at hand. */
export function undoReductions({ reductions }: LoadedSide, outputs: Map<string, Column>): Undone {
  const undone: Undone = new Map();
  for (const loaded of reductions.toReversed()) {
    const { reduction, kernel } = loaded;
    const columns = reduction.outputs.flatMap(({ name }) => outputs.get(name) ?? []);
    if (!kernel.invert || columns.length < reduction.outputs.length) continue;
    const inputs = kernel.invert(columns, reduction.state) as readonly Column[];
    for (const [position, name] of reduction.inputs.entries()) {
      if (outputs.has(name)) continue;
      outputs.set(name, inputs[position]);
      undone.set(name, loaded);
    }
  }
  return undone;
}

/** The columns that a recovered one was really read from. */
export function traceReductions(
  { name, from }: { name: string; from: string[] },
  undone: Undone,
  warn: Warn,
): string[] {
  if (from.some((output) => undone.has(output) && !undone.get(output)?.kernel.lossless)) {
    const message = `Column ${show(name)} is recovered from principal components, and is only an estimate.`;
    warn({ code: 'APPROXIMATE_INVERSE', message, column: name, count: 1 });
  }
  return [
    ...new Set(from.flatMap((output) => undone.get(output)?.reduction.outputs.map((each) => each.name) ?? output)),
  ];
}
