import type { Reduction, SidePlan, SourcePlan, Step } from '../../contract/dict-format.ts';
import { ignoresGaps } from '../../contract/gap-rules.ts';
import type { AnyKernel, Role } from '../../contract/kernel.ts';
import { makerOfSlots } from '../../contract/summaries.ts';
import { readsNeighbours } from '../infill/fill.ts';
import type { Imputer } from '../infill/imputer.ts';
import { loadImputer } from '../infill/imputer.ts';
import { customKernel } from './custom-kernel.ts';
import { builtInKernel } from './kernels.ts';
import type { UserCode } from './load-dict.ts';

export interface LoadedStep {
  step: Step;
  kernel: AnyKernel;
  firstSlot: number;
}

/** A source's plan, with its kernels and what follows from them. */
export interface LoadedSource {
  plan: SourcePlan;
  steps: LoadedStep[];
  levels?: ReadonlySet<string>;
  /** For each output, whether a gap in it is meant. */
  keepsGaps: boolean[];
  isImputed: boolean;
  /** Whether, beside outputs that take a model's values, some other than a gap marker do not. */
  isMixed: boolean;
  /** Whether a standard infill that reads neighbouring rows reaches an output. */
  stepsReadNeighbours: boolean;
  /** Whether that, or an assigned infill, does. */
  readsNeighbours: boolean;
  lookback: number;
  /** Whether some step must see the real rows, rather than one for each distinct value. */
  needsRows: Record<Role, boolean>;
}

export interface LoadedSide {
  plan: SidePlan;
  sources: LoadedSource[];
  imputers: { positions: number[]; imputer: Imputer }[];
  reductions: { reduction: Reduction; kernel: AnyKernel }[];
}

export function loadSource(plan: SourcePlan, code: UserCode): LoadedSource {
  const fromNeighbours = plan.readers.map(() => false);
  const steps = plan.steps.map((step): LoadedStep => {
    const firstSlot = fromNeighbours.length;
    const reads =
      step.inputs.some((slot) => fromNeighbours[slot]) || (!!step.fill && readsNeighbours(step.fill.method));
    for (const _ of step.names) fromNeighbours.push(reads);
    return {
      step,
      firstSlot,
      kernel: step.code ? customKernel(step.kernel, step.code, code.processdict ?? {}) : builtInKernel(step.kernel),
    };
  });
  const makers = makerOfSlots(plan);
  const makerOf = (slot: number): Step | undefined => plan.steps[makers[slot] ?? -1];
  const isImputed = plan.outputs.some(({ infill }) => infill === 'learned');
  const lookback = steps.reduce((sum, { step, kernel }) => sum + (kernel.lookback?.(step.state) ?? 0), 0);
  const needsRows = (role: Role): boolean =>
    steps.some(({ step, kernel }) => step.readsRows || kernel.needsRows?.(step.state, role));
  // A sequential step carries a filled value into rows that are no gaps, where no infill replaces it.
  const stepsReadNeighbours = plan.outputs.some(
    ({ slot, infill }) => fromNeighbours[slot] && (infill === 'standard' || lookback > 0 || ignoresGaps(plan.gaps)),
  );
  return {
    plan,
    steps,
    levels: plan.levels && new Set(plan.levels),
    keepsGaps: plan.outputs.map(({ slot, yields, infill }) => {
      const wasAsked = typeof infill === 'object' && infill.method === 'naninfill';
      return wasAsked || yields === 'totalexclude' || ignoresGaps(makerOf(slot)?.gaps ?? 'exclude');
    }),
    isImputed,
    isMixed:
      isImputed &&
      plan.outputs.some(({ slot, infill }) => infill !== 'learned' && makerOf(slot)?.kernel !== 'gapMarker'),
    stepsReadNeighbours,
    readsNeighbours:
      stepsReadNeighbours ||
      plan.outputs.some(({ infill }) => typeof infill === 'object' && readsNeighbours(infill.method)),
    lookback,
    needsRows: { train: needsRows('train'), test: needsRows('test') },
  };
}

export function loadSide(plan: SidePlan, code: UserCode): LoadedSide {
  const positionOf = new Map(plan.sources.map(({ name }, position) => [name, position]));
  return {
    plan,
    sources: plan.sources.map((source) => loadSource(source, code)),
    imputers: plan.imputers.map(({ sources, plan: saved }) => ({
      positions: sources.map((name) => positionOf.get(name) as number),
      imputer: loadImputer(saved, code.mlCmnd ?? undefined),
    })),
    reductions: plan.reductions.map((reduction) => ({ reduction, kernel: builtInKernel(reduction.kernel) })),
  };
}

export const isRowIndependent = ({ sources }: LoadedSide): boolean =>
  sources.every((source) => !source.readsNeighbours && source.lookback === 0 && !source.needsRows.test);
