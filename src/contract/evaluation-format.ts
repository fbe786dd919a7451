// How a final model did on rows that it did not train on, which is part of the dict's format.

export interface ClassMetrics {
  logLoss: number;
  accuracy: number;
  /** For two classes, if the rows hold both. */
  auc?: number;
}

/** In the label's own units. */
export interface NumberMetrics {
  rmse: number;
  mae: number;
  r2: number;
}

export type Metrics = Partial<ClassMetrics & NumberMetrics>;

/** Rows with similar probabilities: of the second of two classes, or else of the likeliest class. */
export interface CalibrationBin {
  rows: number;
  /** Their mean probability. */
  predicted: number;
  /** The share of them that were of that class. */
  actual: number;
}

/** The errors of the predictions from `from` up to the next band's. The first band has no lower limit. */
export interface ResidualBand {
  from: number;
  /** Actual less predicted, rising. Of `n`, the one at place `i` is the quantile `(i + 1) / (n + 1)`. */
  residuals: number[];
}

export interface Evaluation {
  /** How many held-out rows were scored. */
  rows: number;
  /** How many splits they came from. */
  folds: number;
  metrics: Metrics;
  /** The same for a guess of the training rows' mean, or of their shares of the classes. */
  constant: Metrics;
  /** How much the predictions move when a source column is shuffled. The shares sum to 1, largest first. */
  importance: { column: string; share: number }[];
  /** The classes of `confusion`, as text, in the order of `predict`. Absent if there are too many to show. */
  classes?: string[];
  /** `confusion[actual][predicted]` counts rows. */
  confusion?: number[][];
  calibration?: CalibrationBin[];
  /** A few held-out rows of a numeric label. Absent under `privacyEncode`. */
  sample?: { actual: number[]; predicted: number[] };
  /** For the intervals of a numeric label. */
  bands?: ResidualBand[];
}
