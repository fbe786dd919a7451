// What `explain` and the report both tell of a dict.
import { plural } from '../../base/errors.ts';
import type { PostprocessDict, SourcePlan } from '../../contract/dict-format.ts';
import { makerOfSlots } from '../../contract/summaries.ts';

/** The positions of the steps that give an output, themselves or through a later step. */
export function stepsWithOutput(source: SourcePlan): Set<number | undefined> {
  const makers = makerOfSlots(source);
  const found = new Set(source.outputs.map(({ slot }) => makers[slot]));
  for (let step = source.steps.length - 1; step >= 0; step--) {
    if (found.has(step)) for (const slot of source.steps[step].inputs) found.add(makers[slot]);
  }
  return found;
}

/** A sentence on the rows that had no label, if there were any. */
export function unlabelledRowsNote({ warnings, labels }: PostprocessDict): string[] {
  const count = warnings
    .filter(({ code, column }) => code === 'DROPPED_ROW' && labels.sources.some(({ name }) => name === column))
    .reduce((sum, warning) => sum + (warning.count ?? 0), 0);
  return count > 0 ? [`Dropped ${plural(count, 'row')} for want of a label.`] : [];
}
