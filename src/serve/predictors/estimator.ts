import { isRecord } from '../../base/json.ts';
import type { Estimator, Outcome } from '../../contract/model-format.ts';
import { expectSaved, isIndex, isListOf } from '../../contract/saved-checks.ts';
import type { FeatureColumn } from '../../data/columns/column.ts';
import { ClassicScorer } from './classic.ts';
import { type CustomPredict, customFeatures, customFunction, predictCustom } from './custom.ts';
import { type EnsembleScorer, loadEnsemble } from './ensemble.ts';
import type { InputReader } from './inputs.ts';
import { bestClass, checkOutcome, outputCountOf, unstandardize } from './outcome.ts';

export class Predictor {
  readonly isConstant: boolean;
  readonly #outcome: Outcome;
  readonly #readers: InputReader[];
  readonly #scorers: EnsembleScorer[];
  readonly #custom?: (features: number[][]) => number[];
  readonly #classic?: ClassicScorer;
  readonly #bins: Uint8Array;
  readonly #scores: Float64Array;

  constructor(
    estimator: Estimator,
    outcome: Outcome,
    kind: FeatureColumn['kind'],
    readers: readonly InputReader[],
    mlCmnd: unknown,
  ) {
    checkOutcome(outcome, kind);
    expectSaved(isRecord(estimator) && isListOf(estimator.ensembles, isRecord), 'ensembles');
    const { inputs, ensembles, custom, classic } = estimator;
    const isInput = (input: unknown): boolean => isIndex(input, readers.length);
    expectSaved(isListOf(inputs, isInput), 'inputs');
    this.#outcome = outcome;
    this.#readers = inputs.map((input) => readers[input]);
    this.#bins = new Uint8Array(inputs.length);
    this.#scores = new Float64Array(outputCountOf(outcome));
    this.#scorers = ensembles.map((ensemble) => loadEnsemble(ensemble, inputs.length, this.#scores.length));
    this.isConstant = ensembles.length === 0 && custom === undefined && classic === undefined;
    if (classic !== undefined) {
      this.#classic = new ClassicScorer(classic, this.#readers, 'classes' in outcome ? outcome.classes.length : 0);
    }
    if (custom !== undefined) {
      expectSaved(isRecord(custom), 'custom model');
      const predict = customFunction<CustomPredict>(mlCmnd, outcome, 'Predict');
      this.#custom = (features) => predictCustom(predict, custom, outcome, features);
    }
  }

  /** For each row named, a number or the place of a class. */
  predict(columns: readonly FeatureColumn[], rows: ArrayLike<number>): number[] {
    if (this.#custom && rows.length > 0) return this.#custom(customFeatures(this.#readers, columns, rows));
    const outcome = this.#outcome;
    const predictions: number[] = [];
    for (let i = 0; i < rows.length; i++) {
      const scores = this.#score(columns, rows[i]);
      if ('classes' in outcome) predictions.push(bestClass(scores, 0, scores.length));
      else predictions.push(this.isConstant ? outcome.mean : unstandardize(outcome, scores[0]));
    }
    return predictions;
  }

  /** For each row named, the probability of each class. A custom model gives its answer all of it. */
  probabilities(columns: readonly FeatureColumn[], rows: ArrayLike<number>): Float64Array {
    const width = this.#scores.length;
    const shares = new Float64Array(rows.length * width);
    if (this.#custom) {
      for (const [i, place] of this.predict(columns, rows).entries()) shares[i * width + place] = 1;
      return shares;
    }
    const prior = this.isConstant && 'classes' in this.#outcome ? this.#outcome.counts : undefined;
    for (let i = 0; i < rows.length; i++) {
      const scores = prior ?? this.#score(columns, rows[i]);
      let total = 0;
      for (let k = 0; k < width; k++) total += scores[k];
      for (let k = 0; k < width; k++) shares[i * width + k] = total > 0 ? scores[k] / total : 1 / width;
    }
    return shares;
  }

  #score(columns: readonly FeatureColumn[], row: number): Float64Array {
    const bins = this.#bins;
    const scores = this.#scores;
    if (this.#classic) {
      this.#classic.score(columns, row, scores);
      return scores;
    }
    for (let j = 0; j < bins.length; j++) bins[j] = this.#readers[j].bin(columns, row);
    for (let k = 0; k < scores.length; k++) scores[k] = 0;
    for (const scorer of this.#scorers) scorer.addTo(scores, 0, bins, 0, 1);
    return scores;
  }
}
