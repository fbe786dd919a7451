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

interface SketchBase {
  column: string;
  rowCount: number;
  gapCount: number;
}

export interface NumberSketch extends SketchBase {
  kind: 'number' | 'date';
  stats: NumberStats;
  /** Rising values: every one, or the percentiles. */
  cuts: number[];
  /** How many sampled values lie below the first cut, on it, before the second, on it, and so on to above the last. */
  cells: number[];
}

export interface LevelSketch extends SketchBase {
  kind: 'levels';
  levelCount: number;
  /** The commonest, first to last. */
  levels: string[];
  counts: number[];
  /** The counts of the first few levels, and then of all the others, pooled by hash. */
  cells: number[];
}

export type ColumnSketch = NumberSketch | LevelSketch;

export interface OutputStats {
  min: number;
  max: number;
  mean: number;
  std: number;
}

export interface TrainingSketch {
  /** One for each source column, labels included. */
  columns: ColumnSketch[];
  /** One for each returned column of numbers. */
  outputs: ({ column: string } & OutputStats)[];
}

export interface DriftVerdict {
  column: string;
  /** `stable` means that these rows do not show a shift: either it is small, or chance could explain it. */
  verdict: 'major' | 'moderate' | 'stable';
  /** The population stability index: how large the shift is. */
  psi: number;
  test: 'ks' | 'chiSquare';
  statistic: number;
  p: number;
}

export type SourceStats = { nanRatio: number } & (
  | NumberStats
  | {
      nunique: number;
      /** The share of all rows that each of the commonest levels holds. */
      uniqueRatio: Record<string, number>;
    }
);

/** Statistics of returned columns, by name. */
export type OutputDrift = Record<string, { orig: OutputStats; new: OutputStats }>;

export interface DriftReports {
  /** One for each source column, worst first. */
  driftVerdicts: DriftVerdict[];
  rowcountBasis: { automungeTrainRowcount: number; postmungeTestRowcount: number };
  sourcecolumnDrift: { origDriftstats: Record<string, SourceStats>; newDriftstats: Record<string, SourceStats> };
  /** The columns derived from each source column. Only under `true` and `'report_full'`. */
  driftreport?: Record<string, { driftCategory: string; returnedColumns: OutputDrift }>;
  /** The columns that PCA or Binary made. Only under `true` and `'report_full'`. */
  dimensionalityReductionDriftstats?: OutputDrift;
}
