// A checksum shows that a dict is as it was sealed. These checks show that a fit could have written it.
// The saved models are checked as they are loaded, in predictors/ and infill/.
import { MungeError, show } from '../../base/errors.ts';
import { is, type ValueType } from '../../base/settings.ts';
import { FILL_METHODS, GAP_RULES, OUTPUT_KINDS } from '../../contract/category.ts';
import {
  OUTPUT_TYPES,
  type PostprocessDict,
  type Reduction,
  type SidePlan,
  type SourcePlan,
  type Step,
} from '../../contract/dict-format.ts';
import { isIndex } from '../../contract/saved-checks.ts';
import { savedReader } from './check-reader.ts';
import { customWithoutCode } from './custom-kernel.ts';
import { builtInKernel } from './kernels.ts';

const gaps = is.oneOf(...GAP_RULES);
const yields = is.oneOf(...OUTPUT_KINDS);
const flag = is.optional(is.boolean);
const fill = is.shape({ method: is.oneOf(...FILL_METHODS), values: is.listOf(is.either(is.number(), is.text)) });
const output = { name: is.text, type: is.oneOf(...OUTPUT_TYPES), yields };
const fitted = { kernel: is.text, state: is.record };

const savedSource: ValueType<SourcePlan> = is.shape({
  name: is.text,
  category: is.text,
  reason: is.text,
  readers: is.listOf(savedReader),
  gaps,
  levels: is.optional(is.texts),
  labelStep: is.optional(is.text),
  marksStrays: flag,
  steps: is.listOf(
    is.shape({
      ...fitted,
      category: is.text,
      code: is.optional(is.texts),
      inputs: is.numbers,
      names: is.texts,
      gaps,
      yields,
      fill: is.optional(fill),
      readsRows: flag,
      lossless: flag,
    }),
  ),
  outputs: is.listOf(
    is.shape({ ...output, slot: is.number(), infill: is.either(is.oneOf('standard', 'learned'), fill) }),
  ),
});

const savedSide = is.shape({
  sources: is.listOf(is.record),
  imputers: is.listOf(is.shape({ sources: is.texts, plan: is.record })),
  reductions: is.listOf(is.shape({ ...fitted, inputs: is.texts, outputs: is.listOf(is.shape(output)) })),
  columns: is.listOf(is.shape({ ...output, from: is.text })),
});

function expect(holds: boolean, part: string, column?: string): void {
  if (holds) return;
  const place = column === undefined ? '' : ` of column ${show(column)}`;
  const message = `The dict is malformed in ${part}${place}: it was edited or damaged. Restore the saved copy, or fit again.`;
  throw new MungeError('INVALID_DICT', message, { column });
}

const kernelOf = ({ kernel, code }: Pick<Step, 'kernel' | 'code'>) =>
  code ? customWithoutCode(kernel) : builtInKernel(kernel);

/** Whether a step or reduction has the state that its kernel declares, and the inputs and outputs of that state. */
function suitsKernel(saved: Step | Reduction, outputCount: number): boolean {
  const kernel = kernelOf(saved);
  const { state } = saved;
  const inputs = saved.inputs.map(String);
  return (
    kernel.state.accepts(state) &&
    (kernel.input === 'set' ? inputs.length > 0 : inputs.length === 1) &&
    (kernel.inputCount?.(state) ?? inputs.length) === inputs.length &&
    (kernel.names?.(state, { stem: '', inputs, suffix: '' }).length ?? 1) === outputCount
  );
}

function checkSource(source: SourcePlan): void {
  const { name, readers, steps, outputs } = source;
  expect(savedSource.accepts(source) && readers.length > 0, 'the plan', name);
  let slotCount = readers.length;
  const isSlot = (slot: number): boolean => isIndex(slot, slotCount);
  for (const step of steps) {
    const { inputs, names, fill } = step;
    const filled = kernelOf(step).fillsGaps === 'afterApply' ? names : inputs;
    const isFilled = !fill || fill.values.length === filled.length;
    expect(inputs.every(isSlot) && isFilled && suitsKernel(step, names.length), `the ${step.category} step`, name);
    slotCount += names.length;
  }
  const isSound = outputs.every(
    ({ slot, infill }) => isSlot(slot) && (typeof infill === 'string' || infill.values.length === 1),
  );
  expect(isSound, 'the outputs', name);
}

function checkSide(side: SidePlan, returned: readonly string[]): void {
  expect(savedSide.accepts(side), 'its plan');
  const { sources, imputers, reductions, columns } = side;
  for (const source of sources) checkSource(source);
  const sourceNames = new Set(sources.map(({ name }) => name));
  expect(
    imputers.every((imputer) => imputer.sources.every((name) => sourceNames.has(name))),
    'its infill',
  );
  const made = new Set(sources.flatMap(({ outputs }) => outputs.map(({ name }) => name)));
  for (const reduction of reductions) {
    const { kernel, inputs, outputs } = reduction;
    expect(inputs.every((name) => made.has(name)) && suitsKernel(reduction, outputs.length), `the ${kernel} reduction`);
    for (const { name } of outputs) made.add(name);
  }
  expect(columns.length === returned?.length && columns.every(({ from }) => made.has(from)), 'its returned columns');
}

/** Refuses a dict whose plans would give a wrong number or a TypeError. */
export function checkPlans(dict: PostprocessDict): void {
  // An encrypted dict may show the names of its features, but never their plan.
  checkSide(dict.features, dict.encrypted ? [] : dict.finalColumnsTrain);
  checkSide(dict.labels, dict.finalColumnsLabels);
}
