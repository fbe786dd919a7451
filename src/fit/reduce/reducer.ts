import { asSaved } from '../../base/json.ts';
import { ignoreWarning, type Warn } from '../../base/warnings.ts';
import type { Output, SidePlan } from '../../contract/dict-format.ts';
import type { AnyKernel } from '../../contract/kernel.ts';
import type { Column } from '../../data/columns/column.ts';
import { resolveColumn } from '../../data/table/column-refs.ts';
import type { Library } from '../../serve/load/kernels.ts';
import { KERNELS } from '../../serve/load/kernels.ts';
import { applyReduction, columnsNamed } from '../../serve/replay/encode-side.ts';
import type { Run } from '../../serve/replay/encode-source.ts';
import type { FittedSide } from '../fit-side.ts';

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
export function outputsNamed(ref: unknown, { sources }: SidePlan, { knownNames }: Reducing, option: string): Output[] {
  const outputs = sources.flatMap((source) => source.outputs);
  const name = resolveColumn(ref, knownNames, option);
  const source = sources.find(({ readers }) => readers.some(({ column }) => column === name));
  return source?.outputs ?? outputs.filter((output) => output.name === name);
}

export const trainingColumns = (side: FittedSide, inputs: readonly Output[]): Column[] =>
  columnsNamed(
    side.outputs,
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

/** Adds a fitted reduction to a side's plan, and its columns to the training rows. */
export function addReduction(side: FittedSide, added: NewReduction, { claim, run }: Reducing): void {
  const reduction = {
    kernel: added.kernel,
    state: asSaved(added.state),
    inputs: added.inputs.map(({ name }) => name),
    outputs: added.outputs.map((output) => ({ ...output, name: claim(output.name) })),
  };
  applyReduction(reduction, KERNELS.get(added.kernel) as AnyKernel, side.outputs, run, ignoreWarning);
  const replaced = new Set(added.retainsInputs ? [] : reduction.inputs);
  side.plan.reductions.push(reduction);
  side.plan.columns = [
    ...side.plan.columns.filter(({ from }) => !replaced.has(from)),
    ...reduction.outputs.map((output) => ({ ...output, from: output.name })),
  ];
}
