// Types that let an editor complete category codes and their parameters. A user's own code takes any parameter.

import type { ValuesOf } from '../../base/settings.ts';
import type { Spelled, Spelling } from '../../base/spellings.ts';
import type { FillMethod } from '../../contract/category.ts';
import type { ColumnRef } from '../../data/table/column-refs.ts';
import type { Library } from '../../serve/load/kernels.ts';
import type { KernelOfCategory } from '../registry/built-in.generated.ts';

export type CategoryCode = keyof KernelOfCategory | 'eval' | 'ptfm';

type AnyParams = Record<string, unknown>;

type KernelParams<Name> = Name extends keyof Library ? Spelled<ValuesOf<Library[Name]['params']>> : AnyParams;

/** The parameters of a built-in category. */
export type ParamsOf<Code extends keyof KernelOfCategory> = KernelParams<KernelOfCategory[Code]> & {
  suffix?: string | null;
  inplace?: boolean;
};

/** A nested list, or a Set, is one feature of several columns. */
type Assigned =
  ColumnRef | ReadonlySet<ColumnRef> | readonly (ColumnRef | readonly ColumnRef[] | ReadonlySet<ColumnRef>)[];

export type AssignCat = { [Code in CategoryCode]?: Assigned } & { [custom: string]: Assigned | undefined };

export type AssignParam = { [Code in keyof KernelOfCategory]?: Record<string, ParamsOf<Code>> } & Spelled<{
  globalAssignparam?: AnyParams;
  defaultAssignparam?: { [Code in keyof KernelOfCategory]?: ParamsOf<Code> } & Record<string, AnyParams | undefined>;
}> &
  Record<string, AnyParams | undefined>;

export type InfillMethod = FillMethod | 'stdrdinfill' | 'mlInfill';

export type AssignInfill = { [Method in Spelling<InfillMethod>]?: ColumnRef | readonly ColumnRef[] };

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
  injections?: Record<string, Spelled<InjectedGaps>>;
}
