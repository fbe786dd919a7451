import type { Random } from '../base/random.ts';
import type { Settings, ValuesOf, ValueType } from '../base/settings.ts';
import type { Warn, WarningCode } from '../base/warnings.ts';
import type { Column, DateColumn, NumberColumn, TextColumn } from '../data/columns/column.ts';
import type { GapRule } from './category.ts';

/** What a kernel is handed. The engine converts, so a `number` kernel never meets text. */
export interface Inputs {
  number: NumberColumn;
  text: TextColumn;
  date: DateColumn;
  any: Column;
  /** All the columns of its parent, or of a multi-column feature. Other kernels run once for each. */
  set: readonly Column[];
}

export type InputKind = keyof Inputs;

/** Smoothing, out-of-fold encodings and most noise act on training rows alone. */
export type Role = 'train' | 'test';

export interface FitContext {
  /** Seeded for this step. */
  readonly random: Random;
  /** The names of the input columns. */
  readonly inputNames: readonly string[];
  /** The first label column, as numbers if it is continuous and else as text. For target encoding only. */
  readonly target?: NumberColumn | TextColumn;
  /** Another source column of the same rows, as it arrived. */
  source(name: string): Column;
  /** The engine adds the column's name. */
  readonly warn: Warn;
}

/** Something that a kernel leaves out of its outputs. The engine tells them apart by identity, so keep each in a constant. */
export interface Omission {
  /** The code of the warning. */
  readonly code: WarningCode;
  /** Completes "Column x has 3 rows with". */
  readonly fault: string;
  /** A sentence that says what became of it. */
  readonly outcome: string;
}

export interface ApplyContext {
  readonly role: Role;
  /** False when the caller has switched noise off. */
  readonly noise: boolean;
  /** 1 for each row in which the source column has a gap. */
  readonly gaps: Uint8Array;
  /** Seeded for this step and this call. Only for a kernel whose `needsRows` holds. */
  readonly random: Random;
  /** As in `FitContext`, but present only while the fitted rows themselves are being encoded. */
  readonly target?: NumberColumn | TextColumn;
  /** Only for a kernel whose `needsRows` holds. */
  source(name: string): Column;
  /** Reports that something of an input row is left out. The engine counts the rows that it stands for, and warns. */
  omit(omission: Omission, row: number): void;
}

/** Reports each row whose level `isOmitted`. */
export function omitLevels(
  { codes, levels }: TextColumn,
  context: ApplyContext,
  omission: Omission,
  isOmitted: (level: string, code: number) => boolean,
): void {
  const omitted = levels.map(isOmitted);
  if (!omitted.includes(true)) return;
  for (let row = 0; row < codes.length; row++) if (omitted[codes[row]]) context.omit(omission, row);
}

export interface Naming {
  /** `${input}_${suffix}`, for the first input. */
  readonly stem: string;
  readonly inputs: readonly string[];
  readonly suffix: string;
}

/** One fitted step and its outputs, for an inverse that needs several. */
export interface Evidence {
  readonly kernel: AnyKernel;
  readonly state: unknown;
  readonly columns: readonly Column[];
}

/**
 * A transform. It must not change its input. Unless it says otherwise (`lookback`, `needsRows`), each
 * output row depends on that row's value alone, and the engine may run it once for each distinct value.
 */
export interface Kernel<Input extends InputKind, Params extends Settings, State> {
  readonly input: Input;
  /** `suffix` and `inplace` belong to the engine, and are not listed. */
  readonly params: Params;
  /** Other defaults for a column whose category was not assigned, and so need not give Python Automunge's numbers. */
  readonly unassignedParams?: Partial<ValuesOf<Params>>;
  /** Which cells reach it as gaps, whatever the category's rule, which then only marks rows for infill. */
  readonly gaps?: GapRule;
  /**
   * When the category's `defaultinfill` replaces gaps: in the input of both `fit` and `apply` (the default),
   * in the input of `apply` alone, or in the outputs, where `apply` leaves `NaN`. Under `naninfill` the
   * kernel meets the gaps itself.
   */
  readonly fillsGaps?: 'beforeFit' | 'beforeApply' | 'afterApply';
  /** What `fit` returns. A dict is refused on load unless its state passes, so the other members can trust it. */
  readonly state: ValueType<NoInfer<State>>;
  /** Returns plain JSON with finite numbers. Keep users' text in arrays, never as object keys. */
  fit(column: Inputs[Input], params: ValuesOf<Params>, context: FitContext): State;
  /** How many columns a `set` kernel's state was fitted on, where the state depends on that. */
  inputCount?(state: State): number | undefined;
  /** The names of the outputs; `[stem]` if absent. Called before `apply`, so that a vast output is refused. */
  names?(state: State, naming: Naming): string[];
  apply(column: Inputs[Input], state: State, context: ApplyContext): Column[];
  /** Recovers the input from all the outputs, with a gap where they stand for no value. */
  invert?(columns: readonly Column[], state: State): Inputs[Input];
  /** Whether `invert` gives back the very input, rather than another that encodes alike. */
  readonly lossless?: boolean | ((state: State) => boolean);
  /** Recovers the input from several sibling steps that share this function, if together they determine it. */
  readonly invertJointly?: (siblings: readonly Evidence[]) => Column | undefined;
  /** One more than the greatest value of an ordinal output. It picks the integer type: `Infinity` asks for int32. */
  codeCount?(state: State): number;
  /** True if a level that training lacked loses its identity here, so that it is worth a warning. */
  readonly learnsLevels?: boolean;
  /** How many earlier rows an output row reads. */
  lookback?(state: State): number;
  /** True if, in this role, `apply` draws random numbers or reads other rows or columns. */
  needsRows?(state: State, role: Role): boolean;
}

/** A kernel as the engine holds it, which knows nothing of its parameters or state. */
export type AnyKernel = Kernel<InputKind, Settings, unknown>;

/** Infers a kernel's types from its definition. Put `fit` before the members that take its state. */
export const defineKernel = <Input extends InputKind, Params extends Settings, State>(
  kernel: Kernel<Input, Params, State>,
): Kernel<Input, Params, State> => kernel;
