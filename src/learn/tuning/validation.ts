import { answersOf, scoreRows, squaredError } from '../held-out.ts';
import { type Learner, type Training, train } from '../learner.ts';
import { type Lesson, withoutRows } from '../lesson.ts';
import { foldOf, type RowRange } from '../trees/problem.ts';
import type { Work } from '../work.ts';

/** Gives the loss of a learner on a lesson's rows. */
export type Judge = (learner: Learner) => Work<number>;

/** Cross-validation by squared error, over the first `used` of `folds` folds. */
export function judgeByFolds(lesson: Lesson, folds: number, used: number, threads: number): Judge {
  const { problem } = lesson;
  const count = Math.min(folds, problem.rowCount);
  const ranges = Array.from({ length: Math.min(used, count) }, (_, fold) => foldOf(problem, fold, count));
  const parts = ranges.map((range) => withoutRows(lesson, range));
  return function* (learner) {
    const trainings: Training[] = [];
    for (const part of parts) trainings.push(yield* learner(part, false));
    let loss = 0;
    for (const [fold, { ensembles }] of (yield* train(trainings, threads)).entries()) {
      loss += squaredError(problem, yield* scoreRows(problem, ensembles, ranges[fold]), ranges[fold][0]);
    }
    return loss;
  };
}

/** The rows on which a model is scored: a fifth, up to 2,000. */
export const scoredRows = ({ problem }: Lesson): RowRange => [0, Math.min(2000, Math.ceil(problem.rowCount / 5))];

/** Gives a learner held-out answers, by training a second model without the rows that are scored. */
export const withScores = (learner: Learner): Learner =>
  function* (lesson, isScored) {
    const whole = yield* learner(lesson, false);
    if (!isScored) return whole;
    const range = scoredRows(lesson);
    const probe = yield* learner(withoutRows(lesson, range), false);
    return {
      jobs: [...whole.jobs, ...probe.jobs],
      *finish(grown) {
        const { ensembles } = yield* probe.finish(grown.slice(whole.jobs.length));
        const heldOut = answersOf(lesson.problem, yield* scoreRows(lesson.problem, ensembles, range));
        return { ...(yield* whole.finish(grown.slice(0, whole.jobs.length))), heldOut };
      },
    };
  };
