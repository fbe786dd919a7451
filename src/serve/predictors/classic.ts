import { isRecord } from '../../base/json.ts';
import type { ClassicModel, LinearModel, Neighbours, Scale } from '../../contract/model-format.ts';
import { expectSaved, isIndex, isListOf } from '../../contract/saved-checks.ts';
import type { FeatureColumn } from '../../data/columns/column.ts';
import { softmax } from './ensemble.ts';
import type { InputReader } from './inputs.ts';
import { isScale, readPoint, standardScore } from './points.ts';

/** The expected squared distance between two standard scores, and that between two one-hot codes. */
const UNLIKE = 2;

/** An input's place among its own terms, or -1 for a gap or a level without a term. */
export function termOf(value: number, scale: Scale, width: number): number {
  if (scale) return Number.isNaN(value) ? -1 : 0;
  return value >= 1 && value <= width ? value - 1 : -1;
}

function checkClassic(model: ClassicModel, inputCount: number, classCount: number): void {
  expectSaved(isRecord(model) && isListOf(model.scales, isScale) && model.scales.length === inputCount, 'scales');
  const { linear, neighbours } = model;
  expectSaved(linear || neighbours, 'weights');
  if (linear) {
    const { widths, weights } = linear;
    expectSaved(isListOf(widths, (width) => isIndex(width, 256)) && widths.length === inputCount, 'terms');
    const size = widths.reduce((sum, width) => sum + width, 1) * (classCount || 1);
    expectSaved(isListOf(weights, Number.isFinite) && weights.length === size, 'weights');
  }
  if (neighbours) {
    const { count, rows, answers } = neighbours;
    const isAnswer = (answer: unknown) => (classCount > 0 ? isIndex(answer, classCount) : Number.isFinite(answer));
    expectSaved(isListOf(answers, isAnswer) && isIndex(count - 1, answers.length), 'neighbours');
    const isValue = (value: unknown) => value === null || Number.isFinite(value);
    expectSaved(isListOf(rows, isValue) && rows.length === answers.length * inputCount, 'neighbours');
  }
}

export class ClassicScorer {
  readonly #model: ClassicModel;
  readonly #readers: readonly InputReader[];
  readonly #isClassifier: boolean;
  readonly #point: Float64Array;
  /** The sample, input by input. */
  readonly #sample: Float64Array[];
  readonly #distances: Float64Array;
  readonly #nearest: Float64Array;

  constructor(model: ClassicModel, readers: readonly InputReader[], classCount: number) {
    checkClassic(model, readers.length, classCount);
    const { rows = [], answers = [], count = 0 } = model.neighbours ?? {};
    this.#model = model;
    this.#readers = readers;
    this.#isClassifier = classCount > 0;
    this.#point = new Float64Array(readers.length);
    this.#sample = model.scales.map((scale, j) =>
      Float64Array.from(answers, (_, row) => {
        const value = rows[row * readers.length + j] ?? Number.NaN;
        return scale ? standardScore(value, scale) : value;
      }),
    );
    this.#distances = new Float64Array(answers.length);
    this.#nearest = new Float64Array(count);
  }

  /** Writes a standardized number, or a weight for each class, into `scores`. */
  score(columns: readonly FeatureColumn[], row: number, scores: Float64Array): void {
    const { scales, linear, neighbours } = this.#model;
    const isComplete = readPoint(this.#readers, scales, columns, row, this.#point);
    if (linear && (isComplete || !neighbours)) this.#regress(linear, scores);
    else if (neighbours) this.#poll(neighbours, scores);
  }

  #regress({ widths, weights }: LinearModel, scores: Float64Array): void {
    const outputs = scores.length;
    for (let k = 0; k < outputs; k++) scores[k] = weights[k];
    for (let j = 0, first = 1; j < widths.length; first += widths[j++]) {
      const scale = this.#model.scales[j];
      const term = termOf(this.#point[j], scale, widths[j]);
      if (term < 0) continue;
      const value = scale ? this.#point[j] : 1;
      for (let k = 0; k < outputs; k++) scores[k] += value * weights[(first + term) * outputs + k];
    }
    if (this.#isClassifier) softmax(scores);
  }

  #measure(): Float64Array {
    const distances = this.#distances.fill(0);
    for (let j = 0; j < this.#sample.length; j++) {
      const value = this.#point[j];
      const others = this.#sample[j];
      if (Number.isNaN(value)) continue;
      if (this.#model.scales[j]) {
        for (let i = 0; i < others.length; i++) {
          const apart = others[i] - value;
          distances[i] += Number.isNaN(apart) ? UNLIKE : apart * apart;
        }
      } else if (value > 0) {
        for (let i = 0; i < others.length; i++) distances[i] += UNLIKE * Number(others[i] !== value);
      }
    }
    return distances;
  }

  /** Rows that tie with the farthest neighbour count too, so that the order of the sample plays no part. */
  #poll({ answers, count }: Neighbours, scores: Float64Array): void {
    const distances = this.#measure();
    const nearest = this.#nearest.fill(Number.POSITIVE_INFINITY);
    for (let i = 0; i < distances.length; i++) {
      if (distances[i] >= nearest[count - 1]) continue;
      let at = count - 1;
      for (; at > 0 && nearest[at - 1] > distances[i]; at--) nearest[at] = nearest[at - 1];
      nearest[at] = distances[i];
    }
    const reach = nearest[count - 1] * (1 + 1e-9);
    let polled = 0;
    scores.fill(0);
    for (let i = 0; i < distances.length; i++) {
      if (distances[i] > reach) continue;
      polled++;
      if (this.#isClassifier) scores[answers[i]]++;
      else scores[0] += answers[i];
    }
    for (let k = 0; k < scores.length; k++) scores[k] /= polled;
  }
}
