import type { GapRule } from '../../contract/category.ts';
import type { Fill, Step } from '../../contract/dict-format.ts';
import { applyGapRule, asDates } from '../../contract/gap-rules.ts';
import type { AnyKernel, ApplyContext, InputKind, Inputs } from '../../contract/kernel.ts';
import { type Column, gapMask } from '../../data/columns/column.ts';
import { asNumbers, asText } from '../../data/columns/convert.ts';
import { fillGaps, fillOwnGaps, readsNeighbours } from '../infill/fill.ts';

function convert(column: Column, kind: InputKind): Column {
  if (kind === 'number') return asNumbers(column);
  if (kind === 'text') return asText(column);
  return kind === 'date' ? asDates(column) : column;
}

/** A step's input columns in the kernel's type, with a gap for each value that fails the rule. */
export const checkedInputs = (columns: readonly Column[], kernel: AnyKernel, rule: GapRule): Column[] =>
  columns.map((column) => convert(applyGapRule(column, kernel.gaps ?? rule), kernel.input));

export const kernelInput = (columns: readonly Column[], kernel: AnyKernel): Inputs[InputKind] =>
  kernel.input === 'set' ? columns : columns[0];

/** Is told of each use of neighbouring rows, and answers whether they are there to be read. */
export type Neighbours = (gaps: Uint8Array, fill: Fill) => boolean;

function fillAll(columns: Column[], fill: Fill | undefined, neighbours?: Neighbours): Column[] {
  if (!fill) return columns;
  return columns.map((column, position) => {
    if (!neighbours || !readsNeighbours(fill.method)) return fillOwnGaps(column, fill, position);
    const gaps = gapMask(column);
    const hasNeighbours = neighbours(gaps, fill);
    return gaps.includes(1) ? fillGaps(column, gaps, fill, position, hasNeighbours) : column;
  });
}

/** A fill such as `zeroinfill` may put a number among levels, so they are converted again. */
export const filledInputs = (checked: Column[], kernel: AnyKernel, fill?: Fill, neighbours?: Neighbours): Column[] =>
  fillAll(checked, fill, neighbours).map((column, at) =>
    column === checked[at] ? column : convert(column, kernel.input),
  );

/** Runs one fitted step. Training and replay both come through here. */
export function applyStep(
  step: Step,
  kernel: AnyKernel,
  inputs: readonly Column[],
  context: ApplyContext,
  neighbours?: Neighbours,
): Column[] {
  const fillsOutputs = kernel.fillsGaps === 'afterApply';
  const checked = checkedInputs(inputs, kernel, step.gaps);
  const ready = fillsOutputs ? checked : filledInputs(checked, kernel, step.fill, neighbours);
  const outputs = kernel.apply(kernelInput(ready, kernel), step.state, context);
  return fillsOutputs ? fillAll(outputs, step.fill, neighbours) : outputs;
}
