import { summarize } from '../../base/stats/describe.ts';
import type { ClassicModel, Neighbours, Scale } from '../../contract/model-format.ts';
import { unsignedZero } from '../../contract/saved-checks.ts';
import type { FeatureColumn } from '../../data/columns/column.ts';
import { ClassicScorer } from '../../serve/predictors/classic.ts';
import { InputReader } from '../../serve/predictors/inputs.ts';
import { bestClass } from '../../serve/predictors/outcome.ts';
import { readPoint } from '../../serve/predictors/points.ts';
import { finished, type Learner } from '../learner.ts';
import type { Lesson } from '../lesson.ts';
import { scoredRows } from '../tuning/validation.ts';
import type { Work } from '../work.ts';
import { fitLinear } from './regression.ts';

export interface ClassicParameters {
  /** The regression's penalty. Without one there is no regression. */
  alpha?: number;
  nNeighbors: number | null;
  maxSamples: number;
}

/** A logistic regression's time grows with rows times classes, so it sees fewer rows where there are more classes. */
const LOGISTIC_CELLS = 40_000;
const FEWEST_LOGISTIC_ROWS = 1000;
/** With more classes than this, neighbours that back a regression do all the work. */
const MOST_BACKED_CLASSES = 30;
const MOST_SCORED = 300;

/** Some of a lesson's rows, which come in a seeded random order. */
interface Examples {
  readers: InputReader[];
  columns: FeatureColumn[];
  rows: Int32Array;
  answers: Float64Array;
}

function scalesOf({ table, inputs }: Lesson, { readers, columns, rows }: Examples): Scale[] {
  return readers.map((reader, j) => {
    if ('levels' in table.inputs[inputs[j]]) return null;
    const { mean, deviation } = summarize(Float64Array.from(rows, (row) => reader.value(columns, row)));
    return [unsignedZero(mean), deviation || 1];
  });
}

function sampleOf({ readers, columns, rows, answers }: Examples, count: number, size: number): Neighbours {
  const sample = Array.from(rows.subarray(0, size));
  const values = sample.flatMap((row) => readers.map((reader) => reader.value(columns, row)));
  return {
    count: Math.min(count, sample.length),
    rows: values.map((value) => (Number.isNaN(value) ? null : unsignedZero(value))),
    answers: Array.from(answers.subarray(0, size), unsignedZero),
  };
}

function* fitClassic(lesson: Lesson, examples: Examples, parameters: ClassicParameters): Work<ClassicModel> {
  const { readers, columns, rows, answers } = examples;
  const { alpha, nNeighbors, maxSamples } = parameters;
  const { classCount } = lesson.problem;
  const model: ClassicModel = { scales: scalesOf(lesson, examples) };
  if (nNeighbors) model.neighbours = sampleOf(examples, nNeighbors, maxSamples);
  if (alpha === undefined || (nNeighbors && classCount > MOST_BACKED_CLASSES)) return model;
  const most = classCount > 0 ? Math.max(FEWEST_LOGISTIC_ROWS, Math.floor(LOGISTIC_CELLS / classCount)) : rows.length;
  const width = readers.length;
  const cells = new Float64Array(Math.min(most, rows.length) * width);
  const points = Array.from(rows.subarray(0, most), (_, i) => cells.subarray(i * width, (i + 1) * width));
  const isComplete = points.map((point, i) => readPoint(readers, model.scales, columns, rows[i], point));
  // A gap stands in as the mean, which would bend the line, so such rows are left out where they are few.
  const isUsed = isComplete.filter(Boolean).length >= 0.75 * points.length ? (i: number) => isComplete[i] : () => true;
  const used = points.filter((_, i) => isUsed(i));
  const usedAnswers = answers.subarray(0, most).filter((_, i) => isUsed(i));
  return { ...model, linear: yield* fitLinear(used, model.scales, usedAnswers, classCount, alpha) };
}

/** Linear or logistic regression, k nearest neighbours, or the one backed by the other. */
export const classicLearner = (parameters: ClassicParameters): Learner =>
  function* (lesson, isScored) {
    const { table, problem, rows } = lesson;
    const readers = lesson.inputs.map((input) => new InputReader(table.inputs[input]));
    const columns = table.features.map(({ column }) => column);
    const fitFrom = (first: number): Work<ClassicModel> => {
      const examples = { readers, columns, rows: rows.subarray(first), answers: problem.target.subarray(first) };
      return fitClassic(lesson, examples, parameters);
    };
    const classic = yield* fitFrom(0);
    if (!isScored) return finished({ ensembles: [], classic });

    const scored = Math.min(MOST_SCORED, scoredRows(lesson)[1]);
    const probe = new ClassicScorer(yield* fitFrom(scored), readers, problem.classCount);
    const scores = new Float64Array(problem.classCount || 1);
    const heldOut = Float64Array.from(rows.subarray(0, scored), (row) => {
      probe.score(columns, row, scores);
      return problem.classCount > 0 ? bestClass(scores, 0, scores.length) : scores[0];
    });
    return finished({ ensembles: [], classic, heldOut });
  };
