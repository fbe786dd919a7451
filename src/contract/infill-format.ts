// The saved form of ML infill and of injected gaps, which is part of the dict's format.
import type { Estimator, Layout, Outcome } from './model-format.ts';

export interface InfillScore {
  column: string;
  /** Root mean square error, or the share of wrong levels, on rows that the model did not train on. */
  metric: 'rmse' | 'errorRate';
  model: number;
  /** The same for filling in the mean or the commonest level. */
  constant: number;
}

export interface InfillTarget {
  feature: number;
  outcome: Outcome;
}

/** A model for each target, in the targets' order. */
export interface Round extends Layout {
  estimators: Estimator[];
}

export interface ImputerPlan {
  /** A target for which no model was tried has no score. Where its model was not kept, both errors are the constant's. */
  scores: InfillScore[];
  targets: InfillTarget[];
  /** Models that read the other columns with their gaps. */
  first: Round;
  /** With `infilliterate`, models that read the other columns as last filled, and how many times they run. */
  later?: Round & { repeats: number };
  noise?: Noise;
}

/** Stochastic imputation. It is seeded by a row's own content, so a row gets the same fill in any batch. */
export interface Noise {
  seed: number;
  /** The features whose values seed a row. */
  features: number[];
  numberShare: number;
  mu: number;
  sigma: number;
  distribution: 'laplace' | 'normal';
  /** 1 or -1 gives all the noise that sign. 0 leaves it as drawn. */
  sign: number;
  classShare: number;
  isWeighted: boolean;
}

/** Turns a share of a column's cells into gaps: of those in the ranges, of those among the entries, or of all. */
export interface InjectionRule {
  column: string;
  ratio: number;
  ranges?: readonly (readonly number[])[];
  entries?: readonly string[];
}

export interface Injection {
  seed: number;
  /** The columns whose values settle which rows a share takes, so that a row fares alike in any batch. */
  basis: string[];
  rules: InjectionRule[];
}
