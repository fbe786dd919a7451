// The saved form of a preparation. Changing it takes a new FORMAT_VERSION and a migration.

import type { Json } from '../base/json.ts';
import type { Warning } from '../base/warnings.ts';
import type { Reader } from '../data/reader/reader-format.ts';
import type { FillMethod, GapRule, OutputKind } from './category.ts';
import type { TrainingSketch } from './drift-format.ts';
import type { Importance } from './importance-format.ts';
import type { ImputerPlan, Injection } from './infill-format.ts';
import type { FinalModel } from './model-format.ts';

export const FORMAT_VERSION = 2;

export type IdType = 'int64' | 'float64' | 'boolean' | 'date' | 'text';

export interface Fill {
  method: FillMethod;
  /** The constant for each column filled, or the fallback of a method that reads neighbouring rows. */
  values: (number | string)[];
}

/**
 * One fitted transform. Columns are known by slot: the source columns come first, then the outputs of each
 * step in turn.
 */
export interface Step {
  category: string;
  /** An export of library/, or `custom` or `customSet`. */
  kernel: string;
  /** For a custom kernel, the `processdict` entries that hold its functions, nearest first. */
  code?: string[];
  state: unknown;
  inputs: number[];
  names: string[];
  gaps: GapRule;
  yields: OutputKind;
  fill?: Fill;
  /** Set where a user declared that a custom kernel reads other rows. */
  readsRows?: boolean;
  /** A user's `infoRetention`, in place of the kernel's own word. */
  lossless?: boolean;
}

/** `cell` is passed through in whatever type it has. */
export const OUTPUT_TYPES = [
  'int8',
  'uint8',
  'uint16',
  'uint32',
  'int32',
  'float16',
  'float32',
  'float64',
  'cell',
] as const;
export type OutputType = (typeof OUTPUT_TYPES)[number];

export interface Output {
  name: string;
  type: OutputType;
  yields: OutputKind;
}

export interface SourceOutput extends Output {
  slot: number;
  /** What stands where the source column has a gap: the steps' own fill, a model's value, or a `Fill`. */
  infill: 'standard' | 'learned' | Fill;
}

/** One feature or label, with its family tree. */
export interface SourcePlan {
  name: string;
  category: string;
  /** Why it got that category, as a sentence. */
  reason: string;
  /** More than one for a multi-column feature. */
  readers: Reader[];
  gaps: GapRule;
  /** The levels met in training, where a step loses any other. Under the `binary` rule, any other is a gap. */
  levels?: string[];
  /** The category of the step that stands for a label with several encodings. */
  labelStep?: string;
  /** Set on a label that is one code with no gap marker, where -1 stands for a gap or an unseen level. */
  marksStrays?: boolean;
  steps: Step[];
  outputs: SourceOutput[];
}

/** A kernel over the outputs of several sources, such as PCA. */
export interface Reduction {
  kernel: string;
  state: unknown;
  inputs: string[];
  outputs: Output[];
}

export interface FinalColumn extends Output {
  /** The source's or reduction's output that it returns, perhaps under another name. */
  from: string;
}

/** The preparation of the features, or of the labels. */
export interface SidePlan {
  sources: SourcePlan[];
  /** One for each fit that `ppdAppend` has joined. */
  imputers: { sources: string[]; plan: ImputerPlan }[];
  /** The gaps that `assignnan` makes, likewise for each fit. */
  injections?: Injection[];
  reductions: Reduction[];
  columns: FinalColumn[];
}

export interface ColumnTypeReport {
  continuous: string[];
  integer: string[];
  boolean: string[];
  ordinal: string[];
  onehot: string[];
  onehotSets: string[][];
  binary: string[];
  binarySets: string[][];
  passthrough: string[];
  allNumeric: string[];
  allCategoric: string[];
}

/** A whole dict as ciphertext. The nonce and the data are in base64. */
export interface Encrypted {
  cipher: 'AES-GCM';
  nonce: string;
  data: string;
}

/** All that replay needs, as plain JSON. Treat it as read-only: it carries a checksum. */
export interface PostprocessDict extends Partial<Importance> {
  formatVersion: number;
  /** The version of the package that fitted it. Absent from format 1. */
  mungetreeVersion?: string;
  /** What the `metadata` option gave. Nothing reads it. */
  metadata?: Record<string, Json>;
  checksum: string;
  /** Whether each row gets the same numbers alone as in any batch. */
  rowIndependent: boolean;
  randomseed: number;
  floatprecision: 16 | 32 | 64;
  catType: boolean;
  privacyEncode?: true | 'private';
  /** Where this is set, the other entries are empty, but for the few that are public. */
  encrypted?: Encrypted;
  trainRowCount: number;
  /** The training table's columns, in order. */
  inputColumns: string[];
  idColumns: string[];
  /** The type of each ID column in training, so that a file's schema can be fixed before any row is read. */
  idTypes: IdType[];
  features: SidePlan;
  labels: SidePlan;
  /** The keys of `mlCmnd` that chose the learner, if there were any. `featureeval` uses the same one. */
  learner?: Record<string, Json>;
  /** Added by `automodel`. */
  finalModel?: FinalModel;
  finalColumnsTrain: string[];
  finalColumnsLabels: string[];
  /** The returned columns of each source column. */
  columnMap: Record<string, string[]>;
  columnTypeReport: ColumnTypeReport;
  labelColumnTypeReport: ColumnTypeReport;
  /** The category of every column, as an `assigncat` that repeats this fit's choices. */
  finalAssigncat: Record<string, (string | string[])[]>;
  /** What the training rows were like, for drift reports. Absent under `privacyEncode`. */
  profile?: TrainingSketch;
  warnings: Warning[];
}
