import type { Column } from '../columns/column.ts';
import type { Output, SetPlan } from '../dict/format.ts';
import type { FittedSet } from '../fit/fit-set.ts';
import { asSaved } from '../json.ts';
import type { AnyKernel } from '../kernel/contract.ts';
import { resolveColumn } from '../options/columns.ts';
import type { Library } from '../registry/kernels.ts';
import { KERNELS } from '../registry/kernels.ts';
import { applyReduction, columnsNamed } from '../replay/encode-set.ts';
import type { Run } from '../replay/encode-source.ts';
import { ignoreWarning, type Warn } from '../warnings.ts';

/** What the reductions of one fit share. */
export interface Reducing {
  /** What options may name: the training table's columns, then every output, even of a feature that was dropped. */
  knownNames: readonly string[];
  /** Hands out a name that no other column has. */
  claim(wanted: string): string;
  run: Run;
  warn: Warn;
}

/** The outputs that an option means by a name: those of a source column, or the one of that name. */
export function outputsNamed(ref: unknown, { sources }: SetPlan, { knownNames }: Reducing, option: string): Output[] {
  const outputs = sources.flatMap((source) => source.outputs);
  const name = resolveColumn(ref, knownNames, option);
  const source = sources.find(({ readers }) => readers.some(({ column }) => column === name));
  return source?.outputs ?? outputs.filter((output) => output.name === name);
}

export const trainingColumns = (set: FittedSet, inputs: readonly Output[]): Column[] =>
  columnsNamed(
    set.outputs,
    inputs.map(({ name }) => name),
  );

export interface NewReduction {
  kernel: keyof Library;
  state: unknown;
  inputs: readonly Output[];
  /** Under the names that they would like. */
  outputs: readonly Output[];
  retainsInputs: boolean;
}

/** Adds a fitted reduction to a set's plan, and its columns to the training rows. */
export function addReduction(set: FittedSet, added: NewReduction, { claim, run }: Reducing): void {
  const reduction = {
    kernel: added.kernel,
    state: asSaved(added.state),
    inputs: added.inputs.map(({ name }) => name),
    outputs: added.outputs.map((output) => ({ ...output, name: claim(output.name) })),
  };
  applyReduction(reduction, KERNELS.get(added.kernel) as AnyKernel, set.outputs, run, ignoreWarning);
  const replaced = new Set(added.retainsInputs ? [] : reduction.inputs);
  set.plan.reductions.push(reduction);
  set.plan.columns = [
    ...set.plan.columns.filter(({ from }) => !replaced.has(from)),
    ...reduction.outputs.map((output) => ({ ...output, from: output.name })),
  ];
}
