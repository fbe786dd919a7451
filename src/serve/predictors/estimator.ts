import { isRecord } from '../../base/json.ts';
import type { Estimator, Outcome } from '../../contract/model-format.ts';
import { expectSaved, isIndex, isListOf } from '../../contract/saved-checks.ts';
import type { FeatureColumn } from '../../data/columns/column.ts';
import { ClassicScorer } from './classic.ts';
import { type CustomPredict, customFeatures, customFunction, predictCustom } from './custom.ts';
import { type Block, type EnsembleScorer, loadEnsemble } from './ensemble.ts';
import type { InputReader } from './inputs.ts';
import { BLOCK_ROWS } from './leaves.ts';
import { bestClass, checkOutcome, outputCountOf, unstandardize } from './outcome.ts';

export class Predictor {
  readonly isConstant: boolean;
  readonly #outcome: Outcome;
  readonly #readers: InputReader[];
  readonly #scorers: EnsembleScorer[];
  readonly #custom?: (features: number[][]) => number[];
  readonly #classic?: ClassicScorer;
  readonly #width: number;
  /** The inputs whose numbers are read, besides their bins. */
  readonly #lined: number[];
  #block: Block = { bins: new Uint8Array(0), numbers: new Float64Array(0), first: 0, count: 0, stride: 0 };
  readonly #loneScores: Float64Array;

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
    this.#width = outputCountOf(outcome);
    this.#loneScores = new Float64Array(this.#width);
    this.#scorers = ensembles.map((ensemble) => loadEnsemble(ensemble, inputs.length, this.#width));
    this.#lined = ensembles.flatMap(({ terms = [] }) => terms.filter(({ line }) => line).map(({ input }) => input));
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
    const width = this.#width;
    const scores = this.#score(columns, rows);
    const predictions: number[] = [];
    for (let i = 0; i < rows.length; i++) {
      if ('classes' in outcome) predictions.push(bestClass(scores, i * width, width));
      else predictions.push(this.isConstant ? outcome.mean : unstandardize(outcome, scores[i]));
    }
    return predictions;
  }

  /** For each row named, the probability of each class. A custom model gives its answer all of it. */
  probabilities(columns: readonly FeatureColumn[], rows: ArrayLike<number>): Float64Array {
    const width = this.#width;
    const shares = new Float64Array(rows.length * width);
    if (this.#custom) {
      for (const [i, place] of this.predict(columns, rows).entries()) shares[i * width + place] = 1;
      return shares;
    }
    const prior = this.isConstant && 'classes' in this.#outcome ? this.#outcome.counts : undefined;
    const scores = prior ?? this.#score(columns, rows);
    for (let i = 0; i < rows.length; i++) {
      const first = prior ? 0 : i * width;
      let total = 0;
      for (let k = 0; k < width; k++) total += scores[first + k];
      for (let k = 0; k < width; k++) shares[i * width + k] = total > 0 ? scores[first + k] / total : 1 / width;
    }
    return shares;
  }

  /** Row by row, the score of each output. */
  #score(columns: readonly FeatureColumn[], rows: ArrayLike<number>): Float64Array {
    const width = this.#width;
    const scores = rows.length === 1 ? this.#loneScores.fill(0) : new Float64Array(rows.length * width);
    if (this.#classic) {
      for (let i = 0; i < rows.length; i++)
        this.#classic.score(columns, rows[i], scores.subarray(i * width, (i + 1) * width));
      return scores;
    }
    for (let first = 0; first < rows.length; first += BLOCK_ROWS) {
      const block = this.#read(columns, rows, first, Math.min(BLOCK_ROWS, rows.length - first));
      for (const scorer of this.#scorers) scorer.addTo(scores, first * width, block);
    }
    return scores;
  }

  #read(columns: readonly FeatureColumn[], rows: ArrayLike<number>, first: number, count: number): Block {
    const readers = this.#readers;
    if (this.#block.stride < count) {
      const size = count * readers.length;
      const numbers = new Float64Array(this.#lined.length > 0 ? size : 0);
      this.#block = { bins: new Uint8Array(size), numbers, first: 0, count, stride: count };
    }
    const { bins, numbers, stride } = this.#block;
    for (let j = 0; j < readers.length; j++) readers[j].fill(columns, rows, first, count, bins, j * stride);
    for (const j of this.#lined) {
      for (let i = 0; i < count; i++) numbers[j * stride + i] = readers[j].value(columns, rows[first + i]);
    }
    this.#block.count = count;
    return this.#block;
  }
}
