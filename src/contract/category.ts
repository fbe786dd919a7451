/** Which cells of a category's input count as gaps: Python's `NArowtype`. */
export const GAP_RULES = [
  'numeric',
  'integer',
  'justNaN',
  'binary',
  'exclude',
  'totalexclude',
  'positivenumeric',
  'nonnegativenumeric',
  'nonzeronumeric',
  'parsenumeric',
  'datetime',
] as const;
export type GapRule = (typeof GAP_RULES)[number];

/** What a category returns: Python's `MLinfilltype`. */
export const OUTPUT_KINDS = [
  'numeric',
  'integer',
  'singlct',
  'binary',
  'multirt',
  '1010',
  'concurrent_act',
  'concurrent_ordl',
  'concurrent_nmbr',
  'exclude',
  'boolexclude',
  'ordlexclude',
  'totalexclude',
] as const;
export type OutputKind = (typeof OUTPUT_KINDS)[number];

/** The ways to fill gaps without a model. */
export const FILL_METHODS = [
  'adjinfill',
  'interpinfill',
  'meaninfill',
  'medianinfill',
  'modeinfill',
  'lcinfill',
  'zeroinfill',
  'oneinfill',
  'negzeroinfill',
  'naninfill',
] as const;
export type FillMethod = (typeof FILL_METHODS)[number];

/** The primitives of a first generation, and those of a later one that stand in the same places. */
export const UPSTREAM = ['parents', 'siblings', 'auntsuncles', 'cousins'] as const;
export const DOWNSTREAM = ['children', 'niecesnephews', 'coworkers', 'friends'] as const;
export type Primitive = (typeof UPSTREAM)[number] | (typeof DOWNSTREAM)[number];

export type FamilyTree = Partial<Record<Primitive, readonly string[]>>;

/** A built-in category, as trees/ compiles to it. */
export interface Category {
  group: string;
  about: string;
  /** Absent from a category that only serves as a root. */
  kernel?: string;
  params: Record<string, unknown>;
  gaps: GapRule;
  yields: OutputKind;
  fill: FillMethod;
  tree: FamilyTree;
  /** What `binstransform` adds to the tree. */
  withBins?: FamilyTree;
  /** The step that stands for a label with several encodings: Python's `labelctgy`. */
  label?: string;
}
