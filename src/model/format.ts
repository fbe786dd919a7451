import type { Model } from '../learners/load.ts';

/** What one learner predicts: a continuous label column, or categoric ones that must agree with each other. */
export interface TargetModel {
  /** Returned label columns. */
  columns: string[];
  /** The values of those columns in each class, which the model predicts by its place here. */
  classes?: (number | string | boolean)[][];
  model: Model;
}

/** A model of the labels, from the returned features to the returned label columns. */
export interface FinalModel {
  features: string[];
  targets: TargetModel[];
}
