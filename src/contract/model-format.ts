// The saved form of a trained model, which is part of the dict's format.
import type { Json } from '../base/json.ts';
import type { FeatureColumn } from '../data/columns/column.ts';
import type { Evaluation } from './evaluation-format.ts';

/** The number that a model reads from a column. All but the first are for dates. */
export type View = 'value' | 'dayOfYear' | 'weekday' | 'timeOfDay';

/** A number is in bin 1 plus the count of edges below it. */
export interface NumberInput {
  feature: number;
  view: View;
  edges: number[];
  median: number;
}

/** A level is in bin 1 plus its place in the list, which has the commonest first. */
export interface LevelInput {
  feature: number;
  levels: string[];
  /** Each level's bin in place of that rule, where levels are ranked by their labels and many share a bin. */
  bins?: number[];
}

/** How a model reads one feature. */
export type Input = NumberInput | LevelInput;

/** How a set of models reads its features. */
export interface Layout {
  kinds: FeatureColumn['kind'][];
  inputs: Input[];
}

/** A number to predict. Learners see it as (value - center) / spread. */
export interface Quantity {
  center: number;
  spread: number;
  mean: number;
  min: number;
  max: number;
  /** Every training value was a multiple of this, or it is 0. */
  step: number;
  /** No prediction is below this. It is what 0 is encoded as, for a label that was never negative. */
  floor?: number;
}

/** A class to predict. Learners see its place in the list, which has the commonest first. */
export interface Classes {
  classes: string[] | number[];
  counts: number[];
}

export type Outcome = Quantity | Classes;

/**
 * What one input adds to the scores by itself. `table` and `slopes` have an entry for each output, except that of two
 * outputs only the second has one.
 */
export interface Term {
  /** A place among the estimator's inputs. */
  input: number;
  /** Bin by bin, whole numbers of the ensemble's `unit`. Bins past its end add nothing. */
  table: number[];
  /** A number adds `slope * (min(max(number, low), high) - center)`. A gap adds only its entry of the table. */
  line?: { low: number; high: number; center: number; slopes: number[] };
}

/**
 * Trees whose leaves add up to one score for each output. They lie one after another in `nodes`, each in preorder,
 * so every step leads forward and no edit can make a loop:
 *
 *     leaf         -count, then `count` entries of (value << outputBits | output)
 *     cut          input << 4 | 0 or 1, distance to the right child, last bin on the left
 *     set of bins  input << 4 | 1 + words, distance to the right child, a bit for each bin on the right
 *
 * A cut of kind 1 first turns the bins back by one, which moves gaps from the far left to the far right.
 */
export interface Ensemble<Nodes = number[]> {
  /** Its share of a prediction. */
  weight: number;
  /** Whether the scores are log-odds, to be turned into probabilities. */
  softmax: boolean;
  base: number[];
  /** What a leaf value of 1 adds to a score. */
  unit: number;
  nodes: Nodes;
  /** Added to the scores, before any softmax. */
  terms?: Term[];
}

/** How a numeric input is standardized. An input of levels has `null` in its place. */
export type Scale = [center: number, spread: number] | null;

export interface LinearModel {
  /** How many terms each input has: one for a number, and one for each of the commonest levels. */
  widths: number[];
  /** Term by term, a weight for each output. The intercept comes first. */
  weights: number[];
}

export interface Neighbours {
  count: number;
  /** Row by row, the inputs of a sample of the training rows, with `null` for a gap. */
  rows: (number | null)[];
  /** Each row's standardized number, or the place of its class. */
  answers: number[];
}

/** A regression, nearest neighbours, or both: the neighbours then answer for rows with a gap among the inputs. */
export interface ClassicModel {
  scales: Scale[];
  linear?: LinearModel;
  neighbours?: Neighbours;
}

/** What a user's training function returned, with the commands that it was given. */
export interface CustomModel {
  model: Json;
  commands: Json;
}

/** What any learner leaves behind. With no ensembles and no other model, it predicts a constant. */
export interface Estimator {
  /** Places in the layout's inputs. */
  inputs: number[];
  ensembles: Ensemble[];
  custom?: CustomModel;
  classic?: ClassicModel;
  /** What a search chose, for people to read. */
  tuning?: { parameters: Record<string, Json>; trials: number };
}

/** A trained model, as plain JSON. */
export interface Model extends Layout {
  /** The kind of column that it predicts. */
  kind: FeatureColumn['kind'];
  outcome: Outcome;
  estimator: Estimator;
}

/** What one learner predicts: a continuous label column, or categoric ones that must agree with each other. */
export interface TargetModel {
  /** Returned label columns. */
  columns: string[];
  /** The values of those columns in each class, which the model predicts by its place here. */
  classes?: (number | string | boolean)[][];
  model: Model;
}

/** How one feature of a model is put together from returned columns, which are known by their place in `features`. */
export type Join =
  /** The column as it is, but a gap wherever the column `gap` is 1. */
  | { column: number; gap?: number }
  /** A level, whose text is the whole number `sum(weights[i] * columns[i])`. */
  | { columns: number[]; weights: number[] };

/** A model of the labels, from the returned features to the returned label columns. */
export interface FinalModel {
  features: string[];
  /** The features that the models read. Without these, they read `features` themselves. */
  joins?: Join[];
  targets: TargetModel[];
  /** For one label of classes or numbers, if rows could be held out. */
  evaluation?: Evaluation;
}
