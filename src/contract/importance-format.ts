export interface OutputImportance {
  name: string;
  /** The score that is lost when the source's other outputs are shuffled. The lower, the more this one holds. */
  metric2: number;
}

export interface ColumnImportance {
  /** A source column. */
  column: string;
  /** The score that is lost when all its outputs are shuffled. */
  metric: number;
  /** Best first. */
  outputs: OutputImportance[];
}

/** The model's score with nothing shuffled. */
export interface ImportanceBase {
  /** The share of right classes, R², or with labels of both kinds the mean of those. */
  measure: 'accuracy' | 'r2' | 'mixed';
  score: number;
}

/** Permutation importance, measured on rows that the model did not train on. */
export interface Importance {
  /** Best first. */
  featureImportance: ColumnImportance[];
  importanceBase: ImportanceBase;
}
