import { located, MungeError, show } from '../../base/errors.ts';
import { asSaved } from '../../base/json.ts';
import { checkLimit, LIMITS } from '../../base/limits.ts';
import { seededRandom } from '../../base/random.ts';
import type { Warn } from '../../base/warnings.ts';
import { DOWNSTREAM, type OutputKind, type Primitive, UPSTREAM } from '../../contract/category.ts';
import type { Fill, OutputType, SourceOutput, Step } from '../../contract/dict-format.ts';
import type { AnyKernel, ApplyContext } from '../../contract/kernel.ts';
import type { Column, NumberColumn, TextColumn } from '../../data/columns/column.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { ordinalType } from '../../serve/replay/cast.ts';
import { applyStep, checkedInputs, filledInputs, kernelInput } from '../../serve/replay/step.ts';
import { fitFill } from '../infill/fit-fill.ts';
import { mergeParams, type Process, type Registry } from '../registry/registry.ts';
import { type AssignedParams, EACH_COLUMN, type StepParams } from './assigned-params.ts';

/** What is the same for every tree of one fit. */
export interface Planning {
  /** Whether `assigncat` names a column. */
  isAssigned(column: string): boolean;
  registry: Registry;
  params: AssignedParams;
  frame: Frame;
  seed: number;
  floatType: OutputType;
  target?: NumberColumn | TextColumn;
  warn: Warn;
}

export interface Seedling {
  name: string;
  category: string;
  inputs: { name: string; column: Column }[];
  gaps: Uint8Array;
}

/** A column of the tree. Its training values are worked out only if a later generation is fitted on them. */
interface Node {
  slot: number;
  name: string;
  type: OutputType;
  yields: OutputKind;
  values(): Column;
}

const hasEveryRow = (): boolean => true;

function declaredType(process: Process, codeCount: number | undefined, floatType: OutputType): OutputType {
  if (process.castsOutputs === false) return 'cell';
  switch (process.yields) {
    case 'numeric':
    case 'concurrent_nmbr':
    case 'exclude':
      return floatType;
    case 'singlct':
    case 'concurrent_ordl':
    case 'ordlexclude':
      return ordinalType(codeCount ?? 0);
    case 'integer':
      return ordinalType(codeCount ?? Number.POSITIVE_INFINITY);
    case 'totalexclude':
      return 'cell';
    default:
      return 'int8';
  }
}

/** Fits one source's family tree, a generation at a time. */
class Tree {
  readonly steps: Step[] = [];
  readonly #planning: Planning;
  readonly #seedling: Seedling;
  #slotCount: number;

  constructor(planning: Planning, seedling: Seedling) {
    this.#planning = planning;
    this.#seedling = seedling;
    this.#slotCount = seedling.inputs.length;
  }

  /** The columns that are left once the primitives of `category` have been applied to `inputs`. */
  generation(inputs: Node[], category: string, primitives: readonly Primitive[], depth: number): Node[] {
    checkLimit('The depth of a family tree', depth, LIMITS.treeDepth, 'Use fewer generations.');
    const tree = this.#planning.registry.tree(category);
    const [parents, siblings, auntsUncles, cousins] = primitives.map((primitive) => tree[primitive] ?? []);
    const isReplaced = parents.length + auntsUncles.length > 0;
    const withOffspring = [...parents, ...siblings].flatMap((member) => {
      const outputs = this.#apply(member, inputs);
      return outputs.length > 0 ? this.generation(outputs, member, DOWNSTREAM, depth + 1) : [];
    });
    const childless = [...auntsUncles, ...cousins].flatMap((member) => this.#apply(member, inputs));
    return [...(isReplaced ? [] : inputs), ...withOffspring, ...childless];
  }

  #apply(category: string, inputs: Node[], outer?: StepParams): Node[] {
    const { registry, params, isAssigned } = this.#planning;
    try {
      const process = registry.process(category);
      const kernel = registry.kernel(process);
      const usual = isAssigned(this.#seedling.name) ? undefined : kernel?.unassignedParams;
      const inherited = outer
        ? mergeParams(outer.forwarded, outer.values.normParams as Record<string, unknown>)
        : usual;
      const groups = kernel?.input === 'set' ? [inputs] : inputs.map((input) => [input]);
      return groups.flatMap((group) => {
        const resolved = params.resolve(category, process, this.#seedling.name, group[0].name, inherited);
        if (outer) resolved.suffix = `${outer.suffix}_${resolved.suffix}`;
        if (process.kernel !== EACH_COLUMN)
          return kernel ? this.#fitStep(category, process, kernel, group, resolved) : [];
        if (outer)
          throw new MungeError('INVALID_PARAMETER', `normCategory is ${show(category)}, which itself needs one.`);
        const outputs = this.#apply(resolved.values.normCategory as string, group, resolved);
        return outputs.map((node) => ({ ...node, yields: process.yields }));
      });
    } catch (error) {
      throw located(error, { column: this.#seedling.name, category });
    }
  }

  #fitStep(category: string, process: Process, kernel: AnyKernel, inputs: Node[], params: StepParams): Node[] {
    checkLimit('The number of steps', this.steps.length, LIMITS.stepsPerColumn, 'Use a smaller family tree.');
    const { frame, seed, target, floatType, warn } = this.#planning;
    const { name: column, gaps } = this.#seedling;
    const firstSlot = this.#slotCount;
    const random = seededRandom(seed, 'fit', column, firstSlot);
    const source = (name: string): Column => frame.column(name);
    const inputNames = inputs.map(({ name }) => name);
    const arrived = inputs.map((input) => input.values());
    const checked = checkedInputs(arrived, kernel, process.gaps);

    const moment = kernel.fillsGaps ?? 'beforeFit';
    const learnFill = (columns: Column[]): Fill | undefined =>
      process.fill === 'naninfill' ? undefined : fitFill(process.fill, columns);
    const fill = moment === 'afterApply' ? undefined : learnFill(checked);
    const seen = moment === 'beforeFit' ? filledInputs(checked, kernel, fill, hasEveryRow) : checked;
    const state = asSaved(
      kernel.fit(kernelInput(seen, kernel), params.values, {
        random,
        inputNames,
        target,
        source,
        warn: (warning) => warn({ ...warning, column, message: `In column ${show(column)}: ${warning.message}` }),
      }),
    );

    const naming = { stem: `${inputNames[0]}_${params.suffix}`, inputs: inputNames, suffix: params.suffix };
    const names = kernel.names?.(state, naming) ?? [naming.stem];
    const remedy = 'Use a narrower category, such as 1010, ord3 or hsh2.';
    checkLimit('The number of columns that it would return', names.length, LIMITS.transformWidth, remedy);
    const step: Step = {
      category,
      kernel: process.kernel as string,
      code: process.code,
      state,
      inputs: inputs.map(({ slot }) => slot),
      names,
      gaps: process.gaps,
      yields: process.yields,
      fill,
      readsRows: process.rowIndependent === false || undefined,
      lossless: process.lossless,
    };
    const context: ApplyContext = { role: 'train', noise: false, gaps, random, target, source, omit() {} };
    const run = (): Column[] => applyStep(step, kernel, arrived, context, hasEveryRow);
    if (moment === 'afterApply')
      step.fill = learnFill(NEEDS_NO_DATA.has(process.fill) ? names.map(() => checked[0]) : run());
    this.steps.push(step);
    this.#slotCount += names.length;

    let outputs: Column[] | undefined;
    const type = declaredType(process, kernel.codeCount?.(state), floatType);
    return names.map((name, index) => ({
      slot: firstSlot + index,
      name,
      type,
      yields: process.yields,
      values() {
        outputs ??= run();
        return outputs[index];
      },
    }));
  }
}

const NEEDS_NO_DATA = new Set(['naninfill', 'zeroinfill', 'negzeroinfill', 'oneinfill']);

export function growTree(seedling: Seedling, planning: Planning): { steps: Step[]; outputs: SourceOutput[] } {
  const tree = new Tree(planning, seedling);
  const roots = seedling.inputs.map(
    ({ name, column }, slot): Node => ({ slot, name, type: 'cell', yields: 'totalexclude', values: () => column }),
  );
  const leaves = tree.generation(roots, seedling.category, UPSTREAM, 0);
  return {
    steps: tree.steps,
    outputs: leaves.map(({ slot, name, type, yields }) => ({ name, type, yields, slot, infill: 'standard' })),
  };
}
