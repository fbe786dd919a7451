import { isRecord } from '../../base/json.ts';
import { rowRange } from '../../base/random.ts';
import type { Model } from '../../contract/model-format.ts';
import { expectSaved } from '../../contract/saved-checks.ts';
import { type FeatureColumn, levelColumn, rowCountOf } from '../../data/columns/column.ts';
import { Predictor } from './estimator.ts';
import { checkColumns, loadInputs } from './inputs.ts';

export interface LoadedModel {
  /** The classes in the order of `probabilities`. A regression has none. */
  readonly classes: readonly (string | number)[];
  /** Takes the features' columns in their training order, and gives a column of the target's kind. */
  predict(columns: readonly FeatureColumn[]): FeatureColumn;
  /** Row by row, the probability of each class. */
  probabilities(columns: readonly FeatureColumn[]): Float64Array;
}

/** Checks a model and readies it. `mlCmnd` supplies the `customML` functions, which a model never holds. */
export function loadModel(model: Model, mlCmnd?: unknown): LoadedModel {
  expectSaved(isRecord(model) && ['number', 'date', 'levels'].includes(model.kind), 'target');
  const { kind, kinds, outcome } = model;
  const predictor = new Predictor(model.estimator, outcome, kind, loadInputs(model), mlCmnd);
  const classes = 'classes' in outcome ? outcome.classes : [];
  const rowsOf = (columns: readonly FeatureColumn[]): Int32Array => {
    checkColumns(kinds, columns);
    return rowRange(0, columns.length > 0 ? rowCountOf(columns[0]) : 0);
  };
  return {
    classes,
    predict(columns) {
      const predictions = predictor.predict(columns, rowsOf(columns));
      if (kind === 'levels') return levelColumn(new Int32Array(predictions), classes as string[]);
      const values = classes.length > 0 ? predictions.map((place) => classes[place] as number) : predictions;
      return { kind, values: new Float64Array(values) };
    },
    probabilities: (columns) =>
      classes.length > 0 ? predictor.probabilities(columns, rowsOf(columns)) : new Float64Array(0),
  };
}
