import type { Warn } from '../../base/warnings.ts';
import type { FeatureColumn } from '../../data/columns/column.ts';

export interface InfillFeature {
  name: string;
  /** The output columns derived from it, which `mlCmnd` may name in its place. */
  outputs: readonly string[];
  column: FeatureColumn;
  /** Whether it gets a model. */
  isTarget: boolean;
  /** Whether other features' models may read it. */
  isPredictor: boolean;
  /** Whether its numbers are codes, to be classified rather than regressed. */
  isCoded: boolean;
}

export interface InfillSettings {
  /** The `mlCmnd` option, as the user gave it. */
  mlCmnd: Record<string, unknown>;
  /** Source and output columns that are not among the features, which `mlCmnd` may name to no effect. */
  otherNames?: readonly string[];
  iterations: number;
  seed: number;
  /** 0 picks the number of cores. */
  threads: number;
  warn: Warn;
}
