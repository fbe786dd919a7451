import type { Imputer } from './contract.ts';

export interface InfillScore {
  column: string;
  /** Root mean square error, or the share of wrong levels, on rows that the model did not train on. */
  metric: 'rmse' | 'errorRate';
  model: number;
  /** The same for filling in the mean or the commonest level. */
  constant: number;
}

export interface ImputerPlan {
  scores: InfillScore[];
}

/** `mlCmnd` supplies the `customML` functions, which a dict never holds. */
export function loadImputer(_plan: ImputerPlan, _mlCmnd?: Record<string, unknown>): Imputer {
  return { fill: (columns) => [...columns] };
}
