// What a dict keeps of the training rows, so that new rows can be compared with them.

/** For dates, values are in milliseconds since 1970. */
export interface NumberStats {
  min: number;
  quantile01: number;
  quantile10: number;
  quantile33: number;
  median: number;
  quantile66: number;
  quantile90: number;
  quantile99: number;
  max: number;
  mean: number;
  std: number;
  /** The median absolute deviation. */
  mad: number;
  skew: number;
  shapiroW: number;
  shapiroP: number;
  nonpositiveRatio: number;
}

interface ProfileBase {
  column: string;
  rowCount: number;
  gapCount: number;
}

export interface NumberProfile extends ProfileBase {
  kind: 'number' | 'date';
  stats: NumberStats;
  /** Rising values: every one, or the percentiles. */
  cuts: number[];
  /** How many sampled values lie below the first cut, on it, before the second, on it, and so on to above the last. */
  cells: number[];
}

export interface LevelProfile extends ProfileBase {
  kind: 'levels';
  levelCount: number;
  /** The commonest, first to last. */
  levels: string[];
  counts: number[];
  /** The counts of the first few levels, and then of all the others, pooled by hash. */
  cells: number[];
}

export type ColumnProfile = NumberProfile | LevelProfile;

export interface OutputStats {
  min: number;
  max: number;
  mean: number;
  std: number;
}

export interface TrainProfile {
  /** One for each source column, labels included. */
  columns: ColumnProfile[];
  /** One for each returned column of numbers. */
  outputs: ({ column: string } & OutputStats)[];
}
