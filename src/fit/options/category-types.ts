// Types that let an editor complete category codes and their parameters. Any other code or spelling is allowed too.

import type { ValuesOf } from '../../base/settings.ts';
import type { FillMethod } from '../../contract/category.ts';
import type { ColumnRef } from '../../data/table/column-refs.ts';
import type { Library } from '../../serve/load/kernels.ts';
import type { KernelOfCategory } from '../registry/built-in.generated.ts';

export type CategoryCode = keyof KernelOfCategory | 'eval' | 'ptfm';

type KernelParams<Name> = Name extends keyof Library ? Partial<ValuesOf<Library[Name]['params']>> : unknown;

export type ParamsOf<Code extends keyof KernelOfCategory> = KernelParams<KernelOfCategory[Code]> & {
  suffix?: string;
  [spelling: string]: unknown;
};

type Assigned = ColumnRef | readonly (ColumnRef | readonly ColumnRef[])[];

export type AssignCat = { [Code in CategoryCode]?: Assigned } & { [custom: string]: Assigned | undefined };

type AnyParams = Record<string, unknown>;

export type AssignParam = { [Code in keyof KernelOfCategory]?: Record<string, ParamsOf<Code>> } & {
  globalAssignparam?: AnyParams;
  defaultAssignparam?: { [Code in keyof KernelOfCategory]?: ParamsOf<Code> } & Record<string, AnyParams | undefined>;
} & Record<string, AnyParams | undefined>;

export type InfillMethod = FillMethod | 'stdrdinfill' | 'mlInfill';

export type AssignInfill = { [Method in InfillMethod]?: ColumnRef | readonly ColumnRef[] };

type GapValues = unknown;

interface InjectedRanges {
  ratio?: number;
  ranges: readonly (readonly [low: number, high: number])[];
}

/** The cells of one column that are to become gaps. */
export interface InjectedGaps {
  injectRatio?: number;
  range?: InjectedRanges;
  minmaxRange?: InjectedRanges;
  entries?: GapValues;
  entryRatio?: Record<string, number>;
}

export interface AssignNan {
  global?: GapValues;
  categories?: Record<string, GapValues>;
  columns?: Record<string, GapValues>;
  injections?: Record<string, InjectedGaps>;
}
