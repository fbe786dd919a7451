import { is, type Settings, setting, type ValuesOf } from '../base/settings.ts';

const fraction = is.type<number>('a number above 0 and at most 1', (value) => is.positive.accepts(value) && value <= 1);
const countOrFraction = is.either(is.integer(1), fraction);
const noneOr = (least: number) => is.either(is.oneOf(null), is.integer(least));

const SHARED = {
  maxDepth: setting(noneOr(1), null, 'The most splits from root to leaf.'),
  minSamplesSplit: setting(countOrFraction, 2, 'The fewest rows that a node needs to be split, or their share.'),
  minImpurityDecrease: setting(is.number(0), 0, 'The least fall in impurity that is worth a split.'),
  randomState: setting(noneOr(0), null, 'Varies the random draws, as another randomseed would.'),
};
const maxFeatures = is.either(is.oneOf('sqrt', 'log2', null), countOrFraction);
const ABOUT_MAX_FEATURES = 'How many features a node tries, or their share. 1 is the share: all of them.';

export const FOREST = {
  ...SHARED,
  nEstimators: setting(is.integer(1, 100_000), 100, 'The number of trees.'),
  minSamplesLeaf: setting(countOrFraction, 1, 'The fewest rows in a leaf, or their share.'),
  maxFeatures: setting(is.either(is.oneOf('auto'), maxFeatures), 'auto', ABOUT_MAX_FEATURES),
  maxLeafNodes: setting(noneOr(2), null, 'The most leaves of a tree, best splits first.'),
  bootstrap: setting(is.boolean, true, 'Draws the rows of each tree with replacement.'),
  maxSamples: setting(is.either(is.oneOf(null), countOrFraction), null, 'How many rows are drawn, or their share.'),
  classWeight: setting(is.oneOf(null, 'balanced', 'balanced_subsample'), null, 'Makes all classes weigh the same.'),
};

export const BOOSTER = {
  ...SHARED,
  nEstimators: setting(is.integer(1, 100_000), 100, 'The most rounds.'),
  learningRate: setting(fraction, 0.1, 'The share of each step that is taken.'),
  minSamplesLeaf: setting(countOrFraction, 5, 'The fewest rows in a leaf, or their share.'),
  maxFeatures: setting(maxFeatures, null, ABOUT_MAX_FEATURES),
  maxLeafNodes: setting(noneOr(2), 31, 'The most leaves of a tree, best splits first.'),
  subsample: setting(fraction, 1, 'The share of the rows that a round sees.'),
  l2Regularization: setting(is.number(0), 1, 'Shrinks the values of small leaves.'),
  nIterNoChange: setting(noneOr(1), null, 'Stops after so many rounds without improvement on a validation set.'),
  validationFraction: setting(is.number(0.01, 0.9), 0.1, 'The share of the rows in that set.'),
};

export const LIBRARY_FOREST = {
  nEstimators: setting(is.integer(1, 10_000), 20, 'The number of trees.'),
  maxFeatures: setting(maxFeatures, null, 'How many features a tree reads, or their share.'),
  replacement: setting(is.boolean, false, "Draws a tree's features with replacement."),
  useSampleBagging: setting(is.boolean, true, "Draws a tree's rows with replacement."),
  maxSamples: setting(countOrFraction, 500, 'How many rows the forest sees, or their share.'),
  maxDepth: setting(noneOr(1), null, 'The most splits from root to leaf.'),
  minNumSamples: setting(is.integer(1), 3, 'A node with no more rows than this is a leaf.'),
  seed: SHARED.randomState,
};

export const NEIGHBOURS = {
  nNeighbors: setting(is.integer(1, 1000), 3, 'How many of the nearest rows are asked.'),
  maxSamples: setting(is.integer(1, 100_000), 2000, 'The most training rows that are kept to be asked.'),
};

export const LINEAR = {
  ...NEIGHBOURS,
  alpha: setting(is.number(1e-6), 1, 'The penalty on squared weights. For numbers it is 1e-6 if absent.'),
  nNeighbors: setting(noneOr(1), null, 'If set, so many neighbours answer for a row with a gap among the inputs.'),
};

export const CONTEST = {
  timeBudget: setting(is.positive, 10, 'The seconds after which no further learner is tried, for each target.'),
  maxIter: setting(is.integer(1), 20, 'The most learners tried for each target.'),
  estimatorList: setting(
    is.type<readonly string[]>(
      'a list of some of "blend", "rf", "lgbm", "xgboost" and "catboost"',
      (value) => is.listOf(is.oneOf('blend', 'rf', 'lgbm', 'xgboost', 'catboost')).accepts(value) && value.length > 0,
    ),
    ['blend', 'rf', 'lgbm'],
    'The learners to choose among. The last three all name the booster.',
  ),
};

export type ForestParameters = ValuesOf<typeof FOREST>;
export type BoosterParameters = ValuesOf<typeof BOOSTER>;
export type LibraryForestParameters = ValuesOf<typeof LIBRARY_FOREST>;
export type ContestParameters = ValuesOf<typeof CONTEST>;

/** The parameters that one `autoMlType` takes, and where in `mlInfillCmnd` it looks for them. */
export interface Vocabulary {
  /** `*` stands for Classifier or Regressor. */
  sections: readonly string[];
  /** Undefined if the sections are the user's own, and are passed on unread. */
  parameters?: Settings;
  /** Another library's names for our parameters. */
  aliases?: Readonly<Record<string, string>>;
  /** Another library's parameters, with the only values that describe what happens here. */
  fixed?: Readonly<Record<string, readonly (string | number | boolean | null)[]>>;
}

const ALL_CORES_QUIETLY = { nJobs: [-1], verbose: [0, false] };

export const VOCABULARIES = {
  blend: { sections: [], parameters: {} },
  randomforest: {
    sections: ['RandomForest*'],
    parameters: FOREST,
    fixed: {
      ...ALL_CORES_QUIETLY,
      criterion: ['gini', 'squared_error'],
      oobScore: [false],
      warmStart: [false],
      ccpAlpha: [0],
      minWeightFractionLeaf: [0],
    },
  },
  gradientboosting: {
    sections: ['GradientBoosting*'],
    parameters: BOOSTER,
    aliases: { maxIter: 'nEstimators' },
    fixed: { ...ALL_CORES_QUIETLY, loss: ['log_loss', 'squared_error'] },
  },
  'ml-random-forest': {
    sections: ['mlRandomForest*'],
    parameters: LIBRARY_FOREST,
    fixed: { selectionMethod: ['mean'] },
  },
  linear: { sections: ['linear*'], parameters: LINEAR },
  knn: { sections: ['knn*'], parameters: NEIGHBOURS },
  customML: { sections: ['customMl*'] },
  xgboost: {
    sections: ['xgboost*Fit', 'xgboost*Model'],
    parameters: BOOSTER,
    aliases: {
      eta: 'learningRate',
      maxLeaves: 'maxLeafNodes',
      minChildWeight: 'minSamplesLeaf',
      colsampleBynode: 'maxFeatures',
      colsampleBylevel: 'maxFeatures',
      colsampleBytree: 'maxFeatures',
      regLambda: 'l2Regularization',
      lambda: 'l2Regularization',
      earlyStoppingRounds: 'nIterNoChange',
      seed: 'randomState',
    },
    fixed: {
      ...ALL_CORES_QUIETLY,
      verbosity: [0],
      predictor: ['cpu_predictor'],
      treeMethod: ['hist'],
      booster: ['gbtree'],
    },
  },
  catboost: {
    sections: ['catboost*Model', 'catboost*Fit'],
    parameters: BOOSTER,
    aliases: {
      iterations: 'nEstimators',
      depth: 'maxDepth',
      maxLeaves: 'maxLeafNodes',
      minDataInLeaf: 'minSamplesLeaf',
      rsm: 'maxFeatures',
      l2LeafReg: 'l2Regularization',
      earlyStoppingRounds: 'nIterNoChange',
      evalRatio: 'validationFraction',
      randomSeed: 'randomState',
    },
    fixed: { verbose: [0, false], threadCount: [-1], taskType: ['CPU'] },
  },
  flaml: { sections: ['flaml*Fit'], parameters: CONTEST, fixed: ALL_CORES_QUIETLY },
} as const satisfies Record<string, Vocabulary>;

export type AutoMlType = keyof typeof VOCABULARIES;
