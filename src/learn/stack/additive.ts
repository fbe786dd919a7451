// A penalized linear or logistic model with a line and a smooth curve for each number, and an effect for each level.
import { rowRange } from '../../base/random.ts';
import { present, quantile, summarize } from '../../base/stats/describe.ts';
import { minimize, type Objective } from '../../base/stats/minimize.ts';
import { addScaled, dot } from '../../base/stats/vectors.ts';
import type { Term } from '../../contract/model-format.ts';
import { softmax } from '../../serve/predictors/ensemble.ts';
import { freeOutputs } from '../../serve/predictors/terms.ts';
import { rawScores, totalLoss } from '../held-out.ts';
import type { Grown, Stage } from '../trees/job.ts';
import { baseScores, type Problem, type RowRange } from '../trees/problem.ts';
import type { Work } from '../work.ts';

export interface AdditiveJob {
  learner: 'additive';
  problem: Problem;
  /** It trains on the problem's first rows, and scores each stage on the held-out ones, which are its last. */
  trainingRows: number;
  heldOut: RowRange;
  inputs: Int32Array;
  /** The most half-waves in the curve of a number. With 0, a number has only its line. */
  waves: number;
  /** The most stages. Each has a weaker penalty than the one before, and starts from its weights. */
  rounds: number;
  /** How many of the strongest penalties are not tried. */
  skippedStages: number;
  /** The most steps of the solver in a stage. */
  steps: number;
}

const TABLE_PARTS = 65_536;
const PENALTY_FALL = 3;
const STAGES_PAST_BEST = 2;
/** The penalty on a level's effect, and on the first wave of a curve, where that on a slope is 1. */
const LEVEL_PENALTY = 0.3;
const WAVE_PENALTY = 2;
const ROWS_FOR_RANGES = 2000;

/** One input's part of the model. Its weights are one for each shape or else each bin, and then any slope. */
interface Part {
  input: number;
  bins: Uint8Array;
  /** Each shape has a value for every bin. Levels have none. */
  shapes?: Float64Array[];
  binCount: number;
  /** False for a bare line without gaps. */
  readsBins: boolean;
  line?: { low: number; high: number; center: number; spread: number; standardized: Float64Array };
  penalties: number[];
}

/** The line goes on for half of the usual range beyond each end, so that an outlier has little pull. */
function lineOf(numbers: Float64Array): Part['line'] {
  const sorted = present(numbers.subarray(0, ROWS_FOR_RANGES)).toSorted();
  const isSparse = quantile(sorted, 0.01) === quantile(sorted, 0.99);
  const [from, to] = (isSparse ? [0, 1] : [0.01, 0.99]).map((share) => quantile(sorted, share));
  const [low, high] = [from - (to - from) / 2, to + (to - from) / 2];
  if (!(high - low > 1e-100 && high - low < 1e100)) return undefined;
  const clamp = (value: number): number => Math.min(Math.max(value, low), high);
  const { mean: center, deviation } = summarize(sorted.map(clamp));
  // A rare flag is not blown up to the size of a common one.
  const spread = Math.max(deviation, (to - from) / 5);
  const standardized = numbers.map((value) => (Number.isNaN(value) ? 0 : (clamp(value) - center) / spread));
  return { low, high, center, spread, standardized };
}

function partOf({ problem, trainingRows, waves }: AdditiveJob, input: number): Part {
  const first = input * problem.rowCount;
  const bins = problem.bins.subarray(first, first + trainingRows);
  const binCount = problem.binCounts[input];
  if (problem.isLevels[input])
    return { input, bins, binCount, readsBins: true, penalties: new Array(binCount).fill(LEVEL_PENALTY) };
  const line = problem.numbers && lineOf(problem.numbers.subarray(first, first + trainingRows));
  const shapes = [new Float64Array(binCount).fill(1, 0, 1)];
  const penalties = [LEVEL_PENALTY];
  for (let wave = 1; wave <= Math.min(line ? waves : Math.max(1, waves), binCount - (line ? 3 : 2)); wave++) {
    const at = (bin: number): number => Math.SQRT2 * Math.cos((Math.PI * wave * (bin - 0.5)) / (binCount - 1));
    shapes.push(new Float64Array(binCount).map((_, bin) => (bin === 0 ? 0 : at(bin))));
    penalties.push(WAVE_PENALTY * wave * wave);
  }
  return {
    input,
    bins,
    shapes,
    binCount,
    readsBins: shapes.length > 1 || bins.includes(0),
    line,
    penalties: line ? [...penalties, 1] : penalties,
  };
}

const byBin = new Float64Array(256);

/** Leaves in `byBin` what the part's weights, which start at `first`, add in each bin. */
function fillTable({ shapes, binCount }: Part, weights: Float64Array, first: number): void {
  for (let bin = 0; bin < binCount; bin++) byBin[bin] = shapes ? 0 : weights[first + bin];
  for (let at = 0; shapes && at < shapes.length; at++) {
    const shape = shapes[at];
    const weight = weights[first + at];
    for (let bin = 0; bin < binCount; bin++) byBin[bin] += weight * shape[bin];
  }
}

function addPart(part: Part, weights: Float64Array, first: number, scores: Float64Array): void {
  const { bins, line, penalties } = part;
  fillTable(part, weights, first);
  if (part.readsBins) for (let row = 0; row < bins.length; row++) scores[row] += byBin[bins[row]];
  if (line) addScaled(scores, line.standardized, weights[first + penalties.length - 1]);
}

function addGradient(part: Part, errors: Float64Array, gradient: Float64Array, first: number): void {
  const { bins, shapes, binCount, line, penalties } = part;
  byBin.fill(0, 0, binCount);
  if (part.readsBins) for (let row = 0; row < bins.length; row++) byBin[bins[row]] += errors[row];
  if (shapes) for (let at = 0; at < shapes.length; at++) gradient[first + at] += dot(shapes[at], byBin);
  else for (let bin = 0; bin < binCount; bin++) gradient[first + bin] += byBin[bin];
  if (line) gradient[first + penalties.length - 1] += dot(line.standardized, errors);
}

/** For each weight of the part, the sum over the rows of the square of what it multiplies. */
function squaresOf({ bins, shapes, binCount, line }: Part): number[] {
  const counts = new Float64Array(binCount);
  for (let row = 0; row < bins.length; row++) counts[bins[row]]++;
  const squares = shapes?.map((shape) =>
    dot(
      shape.map((value) => value * value),
      counts,
    ),
  ) ?? [...counts];
  return line ? [...squares, dot(line.standardized, line.standardized)] : squares;
}

/** Its weights are, for one free output after another, an intercept and then those of each part. */
class AdditiveModel {
  readonly #problem: Problem;
  readonly #parts: Part[];
  readonly #base: number[];
  readonly #penalties: number[];
  readonly #squares: number[];
  /** For each free output, the score of each row, which then gives way to its error. */
  readonly #scores: Float64Array[];
  /** About the curvature of one row's loss. */
  readonly curvature: number;

  constructor(job: AdditiveJob) {
    const { problem, trainingRows } = job;
    this.#problem = problem;
    this.#parts = Array.from(job.inputs, (input) => partOf(job, input));
    this.#base = baseScores(problem, rowRange(0, trainingRows));
    this.#penalties = [0, ...this.#parts.flatMap(({ penalties }) => penalties)];
    this.#squares = [trainingRows, ...this.#parts.flatMap(squaresOf)];
    this.#scores = Array.from({ length: freeOutputs(this.#base.length) }, () => new Float64Array(trainingRows));
    this.curvature = problem.classCount > 0 ? 0.3 / problem.classCount : 1;
  }

  diagonal(penalty: number): Float64Array {
    const size = this.#penalties.length;
    return new Float64Array(size * this.#scores.length).map(
      (_, at) => this.curvature * this.#squares[at % size] + penalty * this.#penalties[at % size],
    );
  }

  objective(penalty: number): Objective {
    const penalties = this.#penalties;
    return (weights, gradient) => {
      for (const [k, scores] of this.#scores.entries()) {
        scores.fill(weights[k * penalties.length]);
        this.#forEachPart(k, (part, first) => addPart(part, weights, first, scores));
      }
      let loss = this.#turnIntoErrors();
      for (const [k, errors] of this.#scores.entries()) {
        const start = k * penalties.length;
        for (let row = 0; row < errors.length; row++) gradient[start] += errors[row];
        this.#forEachPart(k, (part, first) => addGradient(part, errors, gradient, first));
        for (let at = 0; at < penalties.length; at++) {
          const pull = penalty * penalties[at] * weights[start + at];
          gradient[start + at] += pull;
          loss += (pull * weights[start + at]) / 2;
        }
      }
      return loss;
    };
  }

  ensembleOf(weights: Float64Array): Grown {
    const free = this.#scores.length;
    const base = [...this.#base];
    const terms = this.#parts.map(({ input, binCount, line }): Term => {
      const table = new Array<number>(binCount * free).fill(0);
      return {
        input,
        table,
        ...(line && { line: { low: line.low, high: line.high, center: line.center, slopes: [] } }),
      };
    });
    for (let k = 0; k < free; k++) {
      base[base.length - free + k] += weights[k * this.#penalties.length];
      this.#forEachPart(k, (part, first, place) => {
        const { table, line } = terms[place];
        fillTable(part, weights, first);
        for (let bin = 0; bin < part.binCount; bin++) table[bin * free + k] = Math.round(byBin[bin] * TABLE_PARTS) | 0;
        if (part.line) line?.slopes.push(weights[first + part.penalties.length - 1] / part.line.spread);
      });
    }
    const isSoftmax = this.#problem.classCount > 0;
    return { weight: 1, softmax: isSoftmax, base, unit: 1 / TABLE_PARTS, nodes: new Int32Array(0), terms };
  }

  #forEachPart(output: number, visit: (part: Part, first: number, place: number) => void): void {
    let first = output * this.#penalties.length + 1;
    for (let place = 0; place < this.#parts.length; place++) {
      visit(this.#parts[place], first, place);
      first += this.#parts[place].penalties.length;
    }
  }

  /** Replaces each score with the derivative of the loss by it, and returns the loss. */
  #turnIntoErrors(): number {
    const { target, classCount } = this.#problem;
    const scores = this.#scores;
    const base = this.#base;
    const [first] = scores;
    let loss = 0;
    if (classCount === 0) {
      for (let row = 0; row < first.length; row++) first[row] += base[0] - target[row];
      return dot(first, first) / 2;
    }
    const fixed = classCount - scores.length;
    const shares = new Float64Array(classCount);
    for (let row = 0; row < first.length; row++) {
      for (let k = 0; k < classCount; k++) shares[k] = base[k] + (k < fixed ? 0 : scores[k - fixed][row]);
      softmax(shares, 0, classCount);
      loss -= Math.log(shares[target[row]]);
      shares[target[row]]--;
      for (let k = fixed; k < classCount; k++) scores[k - fixed][row] = shares[k];
    }
    return loss;
  }
}

export function* fitAdditive(job: AdditiveJob): Work<Grown> {
  const { problem, heldOut, trainingRows } = job;
  const model = new AdditiveModel(job);
  const isTrial = heldOut[1] > heldOut[0];
  const stages: Stage[] = [];
  let weights: Float64Array = model.diagonal(0).fill(0);
  let penalty = PENALTY_FALL * trainingRows * model.curvature * Math.max(0.3, job.inputs.length / 100);
  penalty /= PENALTY_FALL ** job.skippedStages;
  for (let steps = 0, best = 0; steps <= job.rounds && steps <= best + STAGES_PAST_BEST; steps++) {
    if (steps > 0) weights = yield* minimize(model.objective(penalty), model.diagonal(penalty), job.steps, weights);
    penalty /= PENALTY_FALL;
    const ensemble = model.ensembleOf(weights);
    const loss = totalLoss(problem, yield* rawScores(problem, ensemble, heldOut));
    stages.push({ steps, loss, ensemble });
    if (!isTrial || loss < stages[best].loss * (1 - 1e-4)) best = steps;
  }
  return { ...stages[stages.length - 1].ensemble, ...(isTrial && { stages }) };
}
