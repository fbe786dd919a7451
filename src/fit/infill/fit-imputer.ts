import { MungeError, show } from '../../base/errors.ts';
import { rowRange, sampleRows, seededRandom } from '../../base/random.ts';
import type { Progress, Task } from '../../base/task.ts';
import type { Warn } from '../../base/warnings.ts';
import type { ImputerPlan, InfillScore, InfillTarget, Noise, Round } from '../../contract/infill-format.ts';
import type { Estimator, Outcome } from '../../contract/model-format.ts';
import { unsignedZero } from '../../contract/saved-checks.ts';
import type { FeatureColumn } from '../../data/columns/column.ts';
import { hasGaps, rowCountOf, takeRows } from '../../data/columns/column.ts';
import { type BinnedTable, binFeatures } from '../../learn/binning.ts';
import { chooseLearner, trainingSeed } from '../../learn/choose.ts';
import { FEWEST_ROWS, type Learner, learn } from '../../learn/learner.ts';
import { type Lesson, prepareLesson } from '../../learn/lesson.ts';
import { checkMlCmnd, type MlSettings } from '../../learn/ml-cmnd.ts';
import { describeTarget, type Target } from '../../learn/target.ts';
import { isDefaultLearner } from '../../learn/train.ts';
import { reporting, type Work } from '../../learn/work.ts';
import { gapRows, MOST_ITERATIONS, RoundFiller, withFills } from '../../serve/infill/imputer.ts';
import { standardize } from '../../serve/predictors/outcome.ts';
import { Leakage } from './leakage.ts';
import type { InfillFeature, InfillSettings } from './request.ts';
import { beatsConstant, scoreOf } from './score.ts';
import { hasSettled } from './settling.ts';

/** What one model may see, which keeps the cost linear in rows and columns. docs/infill.md states these. */
const CAPS = { sampledRows: 100_000, rows: 20_000, candidates: 1000, inputs: 24, classes: 256 };
const TARGETS_AT_ONCE = 16;
const ROWS_BETWEEN_PAUSES = 1000;

interface Course {
  features: readonly InfillFeature[];
  targets: (Target & InfillTarget)[];
  /** The rows that models choose theirs from. */
  rows: Int32Array;
  leakage: Leakage;
  learner: Learner;
  /** Whether a model must beat a constant to be kept. That of a learner which the user named always is. */
  isChoosy: boolean;
  /** The features whose first model was not kept. Later rounds pass them over. */
  constants: Set<number>;
  seed: number;
  threads: number;
  warn: Warn;
  progress: Progress;
}

/** The inputs that a target may read. Of very many, those nearest to it in the table. */
function candidatesFor(feature: number, table: BinnedTable, { leakage, rows }: Course): number[] {
  const { inputs } = table;
  const own = inputs.findLastIndex((input) => input.feature <= feature);
  const first = Math.max(0, Math.min(own - CAPS.candidates / 2, inputs.length - CAPS.candidates));
  const isAllowed = leakage.allowedFor(feature, rows);
  const allowed: number[] = [];
  for (let input = first; input < Math.min(inputs.length, first + CAPS.candidates); input++) {
    if (isAllowed(inputs[input].feature)) allowed.push(input);
  }
  return allowed;
}

/** Says why a target that varies gets a constant fill, if it does. */
function warnIfConstant({ target: { name, outcome }, problem, inputs }: Lesson, { warn, features }: Course): void {
  const varies = 'classes' in outcome ? outcome.classes.length > 1 : outcome.min < outcome.max;
  if (!varies || (inputs.length > 0 && problem.rowCount >= FEWEST_ROWS)) return;
  // Without gaps there is nothing to tell yet, and a table of one column would always be warned about.
  if (!features.some((feature) => feature.name === name && hasGaps(feature.column))) return;
  const reason = inputs.length > 0 ? `it has fewer than ${FEWEST_ROWS} values` : 'no other column may predict it';
  const fill = 'classes' in outcome ? 'commonest value' : 'mean';
  warn({ code: 'CONSTANT_INFILL', column: name, message: `Gaps in ${show(name)} get its ${fill}, because ${reason}.` });
}

/** Predicts the mean or the commonest level. It is a model all the same, so its fills get noise as others do. */
function constantModel(outcome: Outcome): Estimator {
  const base = 'classes' in outcome ? [...outcome.counts] : [unsignedZero(standardize(outcome, outcome.mean))];
  return { inputs: [], ensembles: [{ weight: 1, softmax: false, base, unit: 1, nodes: [] }] };
}

/** The round without the inputs that no model reads, whose edges and levels would take most of a wide table's dict. */
function withoutUnread({ kinds, inputs, estimators }: Round): Round {
  const read = [...new Set(estimators.flatMap((estimator) => estimator.inputs))].sort((a, b) => a - b);
  const placeOf = new Map(read.map((input, place) => [input, place]));
  return {
    kinds,
    inputs: read.map((input) => inputs[input]),
    estimators: estimators.map((each) => ({
      ...each,
      inputs: each.inputs.map((input) => placeOf.get(input) as number),
    })),
  };
}

/** Trains a model for every target on `table`. With `scores`, adds each model's held-out error to them. */
function* fitRound(table: BinnedTable, course: Course, scores?: InfillScore[]): Work<Round> {
  const { targets, progress, isChoosy, constants } = course;
  const estimators: Estimator[] = [];
  for (let first = 0; first < targets.length; first += TARGETS_AT_ONCE) {
    const batch = targets.slice(first, first + TARGETS_AT_ONCE);
    const lessons = new Map<number, Lesson>();
    for (const target of batch.filter(({ feature }) => !constants.has(feature))) {
      const candidates = candidatesFor(target.feature, table, course);
      const lesson = yield* prepareLesson(table, target, candidates, CAPS, `${course.seed} ${target.name}`);
      if (scores) warnIfConstant(lesson, course);
      if (scores && isChoosy && lesson.isNoise) constants.add(target.feature);
      else lessons.set(target.feature, lesson);
    }
    const done = progress.done;
    const onShare = (share: number): void => {
      progress.done = done + Math.floor(share * batch.length);
    };
    const options = { isScored: !!scores, threads: course.threads, onShare };
    const learned = yield* learn(course.learner, [...lessons.values()], options);
    const kept = new Map<number, Estimator>();
    for (const [at, [feature, lesson]] of [...lessons].entries()) {
      const { estimator, heldOut } = learned[at];
      if (scores && heldOut?.length) {
        const score = scoreOf(lesson, heldOut);
        if (isChoosy && !beatsConstant(lesson, heldOut)) constants.add(feature);
        scores.push(constants.has(feature) ? { ...score, model: score.constant } : score);
      }
      if (!constants.has(feature)) kept.set(feature, estimator);
    }
    estimators.push(...batch.map(({ feature, outcome }) => kept.get(feature) ?? constantModel(outcome)));
    onShare(1);
  }
  return withoutUnread({ kinds: table.kinds, inputs: table.inputs, estimators });
}

/** Runs a round's models on the sampled rows, with a pause after each target. */
function* fillSample(round: Round, course: Course, sample: FeatureColumn[], basis: FeatureColumn[], mlCmnd: unknown) {
  const filler = new RoundFiller(round, course.targets, mlCmnd);
  const filled = sample.slice();
  for (const [place, { feature, outcome }] of course.targets.entries()) {
    const rows = gapRows(sample[feature]) ?? [];
    const predictions: number[] = [];
    for (let first = 0; first < rows.length; first += ROWS_BETWEEN_PAUSES) {
      predictions.push(...filler.predictors[place].predict(basis, rows.slice(first, first + ROWS_BETWEEN_PAUSES)));
      yield;
    }
    filled[feature] = withFills(sample[feature], outcome, rows, predictions);
  }
  return filled;
}

/** Retrains on the filled columns until the imputations settle or the iterations run out. Keeps the last models. */
function* iterate(first: Round, course: Course, iterations: number, settings: MlSettings): Work<ImputerPlan['later']> {
  const { features, rows, leakage } = course;
  const sample = features.map(({ column }) => takeRows(column, rows));
  const everyRow = rowRange(0, rows.length);
  const targets = course.targets.map((target) => ({ ...target, valueAt: (row: number) => target.valueAt(rows[row]) }));
  let filled = yield* fillSample(first, course, sample, sample, settings);
  for (let repeats = 1; ; repeats++) {
    const current = filled.map((column, feature) => ({ name: features[feature].name, column }));
    const table = yield* binFeatures(current, everyRow, (feature) => leakage.predictors.has(feature));
    const round = yield* fitRound(table, { ...course, targets });
    if (repeats === iterations - 1) return { ...round, repeats };
    const before = filled;
    filled = yield* fillSample(round, course, sample, before, settings);
    if (settings.haltIterate && hasSettled(targets, sample, before, filled, settings)) return { ...round, repeats };
  }
}

function noiseOf(settings: MlSettings, seed: number, features: Iterable<number>): Noise | undefined {
  const numberShare = settings.stochasticImputeNumeric ? settings.stochasticImputeNumericFlipProb : 0;
  const classShare = settings.stochasticImputeCategoric ? settings.stochasticImputeCategoricFlipProb : 0;
  if (numberShare === 0 && classShare === 0) return undefined;
  const distribution = settings.stochasticImputeNumericNoisedistribution;
  return {
    seed: Math.floor(seededRandom(seed, 'infill noise')() * 2 ** 31),
    features: [...features],
    numberShare: unsignedZero(numberShare),
    mu: unsignedZero(settings.stochasticImputeNumericMu),
    sigma: unsignedZero(settings.stochasticImputeNumericSigma),
    distribution: distribution.endsWith('normal') ? 'normal' : 'laplace',
    sign: Number(distribution.startsWith('abs')) - Number(distribution.startsWith('negabs')),
    classShare: unsignedZero(classShare),
    isWeighted: settings.stochasticImputeCategoricWeighted,
  };
}

function* fit(features: readonly InfillFeature[], given: InfillSettings, progress: Progress): Work<ImputerPlan> {
  const { iterations, threads, warn } = given;
  if (iterations > MOST_ITERATIONS) {
    throw new MungeError(
      'LIMIT_EXCEEDED',
      `infilliterate is ${iterations}, and the limit is ${MOST_ITERATIONS}. Lower it.`,
    );
  }
  const settings = checkMlCmnd(given.mlCmnd);
  if (iterations === 1 && settings.haltIterate) {
    warn({ code: 'UNUSED_OPTION', message: 'mlCmnd.haltIterate has no effect while infilliterate is 1.' });
  }
  const leakage = new Leakage(features, settings, given.otherNames ?? []);
  const seed = trainingSeed(settings, given.seed);
  const rowCount = features.length > 0 ? rowCountOf(features[0].column) : 0;
  const rows = sampleRows(rowCount, CAPS.sampledRows, seededRandom(seed, 'infill rows'));
  const targets: Course['targets'] = [];
  for (const [feature, { name, column, isTarget, isCoded }] of features.entries()) {
    if (isTarget) targets.push({ feature, ...describeTarget(name, column, isCoded, CAPS.classes) });
    yield;
  }

  const learner = chooseLearner(settings, { infillTargets: targets.length, threads, warn });
  const isChoosy = isDefaultLearner(given.mlCmnd);
  const course: Course = {
    features,
    targets,
    rows,
    leakage,
    learner,
    isChoosy,
    constants: new Set(),
    seed,
    threads,
    warn,
    progress,
  };
  const isRead = (feature: number): boolean => targets.length > 0 && leakage.predictors.has(feature);
  const scores: InfillScore[] = [];
  const first = yield* fitRound(yield* binFeatures(features, rows, isRead), course, scores);
  const later = iterations > 1 ? yield* iterate(first, course, iterations, settings) : undefined;
  const noise = noiseOf(settings, given.seed, leakage.predictors);
  const saved = targets.map(({ feature, outcome }) => ({ feature, outcome }));
  return { scores, targets: saved, first, ...(later && { later }), ...(noise && { noise }) };
}

/** Trains a model for each target, whether or not it has gaps: new rows may. */
export function fitImputer(features: readonly InfillFeature[], settings: InfillSettings): Task<ImputerPlan> {
  const total = features.filter(({ isTarget }) => isTarget).length * Math.max(1, settings.iterations);
  const progress = { stage: 'infill', done: 0, total };
  return reporting(fit(features, settings, progress), progress);
}
