import { freshSeed } from '../base/random.ts';
import { defaultsOf } from '../base/settings.ts';
import { ROLES, type Role } from './commands.ts';
import type { Learner } from './learner.ts';
import { blendLearner } from './methods/blend.ts';
import { classicLearner } from './methods/classic.ts';
import { customLearner } from './methods/custom.ts';
import { boosterLearner, forestLearner } from './methods/ensembles.ts';
import { libraryForestLearner } from './methods/library-forest.ts';
import { commandsFor, learnerType, type MlSettings, predictorNamedFor } from './ml-cmnd.ts';
import { type AutoMlType, BOOSTER, CONTEST, FOREST, LIBRARY_FOREST, LINEAR, NEIGHBOURS } from './parameters.ts';
import type { Dimension } from './tuning/space.ts';
import { contestLearner, type Family, idleTuningKeys, type TuningContext, tunedLearner } from './tuning/tuned.ts';
import { withScores } from './tuning/validation.ts';

export interface LearnerContext extends TuningContext {
  /** For infill, which keeps a model for each of so many columns, and so has smaller defaults. */
  infillTargets?: number;
}

const INFILL_FOREST_LEAVES = 256;
const PATIENCE = 10;
const MODEL_SIZE = 4;

/** Past 100 targets the blends shrink, so that the dict of a wide table can still be saved. */
const infillSize = (targets: number): number => Math.max(0.25, Math.min(1, Math.sqrt(100 / targets)));

const STAND_INS: Partial<Record<AutoMlType, string>> = {
  xgboost: "mungetree's own gradient booster stands in for XGBoost",
  catboost: "mungetree's own gradient booster stands in for CatBoost",
  flaml: "a choice among mungetree's own learners stands in for FLAML",
};

export const trainingSeed = (settings: MlSettings, seed: number): number =>
  settings.stochasticTrainingSeed ? freshSeed() : seed;

function familiesFor(settings: MlSettings, infillTargets?: number) {
  const isInfill = infillTargets !== undefined;
  const step = settings.optunaMaxDepthTuningStepsize;
  const depths = (least: number, most: number): Dimension => ({
    choices: Array.from({ length: Math.floor((most - least) / step) + 1 }, (_, i) => least + i * step),
  });
  const maxFeatures: Dimension = { distribution: 'uniform', low: 0.2, high: 1 };
  const forestDefaults = { ...defaultsOf(FOREST), maxLeafNodes: isInfill ? INFILL_FOREST_LEAVES : null };
  return {
    blend: { learner: () => blendLearner(isInfill ? infillSize(infillTargets) : MODEL_SIZE), space: {} },
    forest: {
      learner: (values) => withScores(forestLearner({ ...forestDefaults, ...values })),
      space: { maxDepth: depths(4, 24), minSamplesLeaf: { choices: [1, 2, 3, 5, 10, 20] }, maxFeatures },
    },
    booster: {
      learner(values) {
        // Naming a validation set asks for early stopping, as CatBoost's eval_ratio does.
        const nIterNoChange = 'validationFraction' in values ? PATIENCE : null;
        return withScores(boosterLearner({ ...defaultsOf(BOOSTER), nIterNoChange, ...values }));
      },
      space: {
        maxDepth: depths(2, 10),
        learningRate: { distribution: 'loguniform', low: 0.02, high: 0.4 },
        minSamplesLeaf: { choices: [1, 2, 5, 10, 20, 50] },
        subsample: { distribution: 'uniform', low: 0.5, high: 1 },
        l2Regularization: { distribution: 'loguniform', low: 0.01, high: 30 },
        maxFeatures,
      },
    },
    libraryForest: {
      learner: (values) => withScores(libraryForestLearner({ ...defaultsOf(LIBRARY_FOREST), ...values })),
      space: { maxDepth: depths(2, 12), maxFeatures },
    },
  } satisfies Record<string, Family>;
}

function learnerFor(role: Role, settings: MlSettings, context: LearnerContext): Learner {
  const type = learnerType(settings, role);
  const commands = commandsFor(settings, role);
  const { blend, forest, booster, libraryForest } = familiesFor(settings, context.infillTargets);
  if (type === 'customML') return customLearner(settings, commands.values, context.warn);
  if (type === 'knn') return classicLearner({ ...defaultsOf(NEIGHBOURS), ...commands.values });
  if (type === 'linear') {
    return classicLearner({ ...defaultsOf(LINEAR), ...(role === 'Regressor' && { alpha: 1e-6 }), ...commands.values });
  }
  if (type === 'flaml') {
    const parameters = { ...defaultsOf(CONTEST), ...commands.values };
    const entrants = parameters.estimatorList.map((name): [string, Family] => {
      if (name === 'blend') return [name, blend];
      return name === 'rf' ? ['randomforest', forest] : ['gradientboosting', booster];
    });
    return contestLearner(new Map(entrants), parameters, settings, context);
  }
  const families = { blend, randomforest: forest, 'ml-random-forest': libraryForest };
  return tunedLearner(families[type as keyof typeof families] ?? booster, commands, settings, context);
}

/** The learner that checked `mlCmnd` settings ask for. */
export function chooseLearner(settings: MlSettings, context: LearnerContext): Learner {
  const standIn = STAND_INS[settings.autoMlType];
  if (standIn) {
    const message = `autoMlType is ${settings.autoMlType}: ${standIn}, so its results will differ.`;
    context.warn({ code: 'LEARNER_SUBSTITUTED', message });
  }
  for (const role of ROLES) {
    const named = predictorNamedFor(settings, role);
    if (!named) continue;
    const message = `customMl${role}Predict names ${named}, so mungetree's own learner of that name trains too. Your train function and its parameters are not used.`;
    context.warn({ code: 'LEARNER_SUBSTITUTED', message });
  }
  for (const key of idleTuningKeys(settings)) {
    context.warn({
      code: 'UNUSED_OPTION',
      message: `mlCmnd.${key} has no effect, as no search that it governs is run.`,
    });
  }
  const classifier = learnerFor('Classifier', settings, context);
  const regressor = learnerFor('Regressor', settings, context);
  return (lesson, isScored) => (lesson.problem.classCount > 0 ? classifier : regressor)(lesson, isScored);
}
