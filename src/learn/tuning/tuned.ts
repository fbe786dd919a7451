import { show } from '../../base/errors.ts';
import { seededRandom } from '../../base/random.ts';
import type { Warn } from '../../base/warnings.ts';
import { type Commands, ROLES, readCommands } from '../commands.ts';
import type { Learner, Training } from '../learner.ts';
import type { Lesson } from '../lesson.ts';
import { ML_CMND, type MlSettings } from '../ml-cmnd.ts';
import type { ContestParameters } from '../parameters.ts';
import { type SearchPlan, search } from './search.ts';
import { type Space, valuesAt } from './space.ts';
import { randomPoint } from './tpe.ts';
import { judgeByFolds } from './validation.ts';

/** A learner for any values of its parameters, and the values worth searching if the user names none. */
export interface Family {
  learner(values: Record<string, unknown>): Learner;
  space: Space;
}

export interface TuningContext {
  threads: number;
  warn: Warn;
}

const UNLIMITED = Number.POSITIVE_INFINITY;

function searchPlan(settings: MlSettings): SearchPlan {
  const { hyperparamTuner: tuner, optunaTimeout: seconds } = settings;
  const patience = settings.optunaEarlyStop || UNLIMITED;
  if (!tuner || tuner === 'gridCV') return { strategy: 'grid', trials: UNLIMITED, seconds, patience: UNLIMITED };
  if (tuner === 'randomCV') return { strategy: 'random', trials: settings.randomCvNIter, seconds, patience };
  return { strategy: 'tpe', trials: settings.optunaNIter, seconds, patience };
}

/** The tuning settings that were changed from their defaults, and that the search in force does not read. */
export function idleTuningKeys(settings: MlSettings): string[] {
  const { autoMlType, mlInfillCmnd } = settings;
  const { strategy } = searchPlan(settings);
  const hasSpace = ROLES.map((role) => Object.keys(readCommands(autoMlType, mlInfillCmnd, role).space).length > 0);
  const isSampled = strategy !== 'grid';
  const isSearched = isSampled || hasSpace.includes(true);
  const isContest = autoMlType === 'flaml';
  const isRead = {
    randomCvNIter: strategy === 'random',
    optunaNIter: strategy === 'tpe',
    optunaEarlyStop: isSampled,
    optunaTimeout: isSearched,
    optunaKfolds: isSearched || isContest,
    optunaFasttune: isSearched || isContest,
    optunaMaxDepthTuningStepsize: (isSampled && hasSpace.includes(false)) || isContest,
  };
  const keys = Object.keys(isRead) as (keyof typeof isRead)[];
  return keys.filter((key) => !isRead[key] && settings[key] !== ML_CMND[key].fallback);
}

function judgeFor(lesson: Lesson, { optunaKfolds, optunaFasttune }: MlSettings, threads: number) {
  return judgeByFolds(lesson, optunaKfolds === 1 ? 4 : optunaKfolds, optunaFasttune ? 1 : optunaKfolds, threads);
}

function warnOfTimeout({ target: { name } }: Lesson, trials: number, warn: Warn): void {
  const message = `The search for a model of ${show(name)} ran out of time, so another run may choose another. Allow more time or fewer trials.`;
  warn({ code: 'TUNING_TIMED_OUT', column: name, count: trials, message });
}

/** The learner with the values given and, where several were given or TPE was asked for, the best of them. */
export function tunedLearner(
  family: Family,
  commands: Commands,
  settings: MlSettings,
  context: TuningContext,
): Learner {
  const plan = searchPlan(settings);
  const isOwnSpace = plan.strategy !== 'grid' && Object.keys(commands.space).length === 0;
  const unset = Object.entries(family.space).filter(([name]) => !Object.hasOwn(commands.values, name));
  const space = isOwnSpace ? Object.fromEntries(unset) : commands.space;
  const learnerWith = (values: Record<string, unknown>): Learner => family.learner({ ...commands.values, ...values });
  if (Object.keys(space).length === 0) return learnerWith({});
  return function* (lesson, isScored) {
    const judge = judgeFor(lesson, settings, context.threads);
    const random = seededRandom(0, lesson.seed, 'tuning');
    const { values, trials, timedOut } = yield* search(space, plan, random, (each) => judge(learnerWith(each)));
    if (timedOut) warnOfTimeout(lesson, trials, context.warn);
    return noting({ parameters: values, trials }, yield* learnerWith(values)(lesson, isScored));
  };
}

/** Tries each family as it comes, then each in turn with random parameters, and trains the best. */
export const contestLearner = (
  families: ReadonlyMap<string, Family>,
  { timeBudget, maxIter }: ContestParameters,
  settings: MlSettings,
  context: TuningContext,
): Learner =>
  function* (lesson, isScored) {
    const deadline = performance.now() + 1000 * timeBudget;
    const judge = judgeFor(lesson, settings, context.threads);
    const random = seededRandom(0, lesson.seed, 'contest');
    const queue = [...families].map(([name, family]) => ({ name, family, values: {} }));
    let best = { ...queue[0], loss: UNLIMITED };
    let trials = 0;
    for (const entry of queue) {
      if (trials === maxIter) break;
      if (trials > 0 && performance.now() > deadline) {
        warnOfTimeout(lesson, trials, context.warn);
        break;
      }
      const { family, values } = entry;
      const loss = yield* judge(family.learner(values));
      trials++;
      if (loss < best.loss) best = { ...entry, loss };
      const dimensions = Object.keys(family.space).length;
      if (dimensions > 0) queue.push({ ...entry, values: valuesAt(family.space, randomPoint(dimensions, random)) });
    }
    const training = yield* best.family.learner(best.values)(lesson, isScored);
    return noting({ parameters: { learner: best.name, ...best.values }, trials }, training);
  };

const noting = (tuning: { parameters: Record<string, unknown>; trials: number }, training: Training): Training => ({
  jobs: training.jobs,
  *finish(grown) {
    return { ...(yield* training.finish(grown)), tuning: JSON.parse(JSON.stringify(tuning)) };
  },
});
