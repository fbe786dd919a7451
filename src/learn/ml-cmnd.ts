import { MungeError, show } from '../base/errors.ts';
import { isRecord, type Json } from '../base/json.ts';
import { checkSettings, defaultsOf, is, matchKey, setting, type ValuesOf, type ValueType } from '../base/settings.ts';
import type { CustomPredict } from '../serve/predictors/custom.ts';
import { type Commands, ROLES, type Role, readCommands, sectionsOf, UNSEARCHED } from './commands.ts';
import { type AutoMlType, VOCABULARIES } from './parameters.ts';
import { sizeOf } from './tuning/space.ts';

/** Which of a custom learner's feature columns hold what. */
export interface CustomColumns {
  columns: string[];
  allNumeric: string[];
  allCategoric: string[];
}

/** Returns a model that survives JSON, or `false` if it could not train one. */
export type CustomTrain = (
  labels: number[],
  features: number[][],
  columns: CustomColumns,
  commands: never,
  seed: number,
) => Json | object;

/** Python names a library in place of a predict function. Here that picks the learner which stands for it. */
const namedPredictor = is.oneOf('randomforest', 'xgboost', 'catboost', 'flaml');

type NamedPredictor = typeof namedPredictor extends ValueType<infer Name> ? Name : never;

export interface CustomFunctions {
  customMlClassifierTrain?: CustomTrain;
  customMlClassifierPredict?: CustomPredict | NamedPredictor;
  customMlRegressorTrain?: CustomTrain;
  customMlRegressorPredict?: CustomPredict | NamedPredictor;
}

const share = is.number(0, 1);
const names = is.listOf(is.text);
const namesByName = is.type<Readonly<Record<string, readonly string[] | ReadonlySet<string>>>>(
  'an object whose values are lists of column names',
  (value) =>
    isRecord(value) && Object.values(value).every((each) => names.accepts(each instanceof Set ? [...each] : each)),
);

export const ML_CMND = {
  autoMlType: setting(is.oneOf(...(Object.keys(VOCABULARIES) as AutoMlType[])), 'blend', 'The learner.'),
  classifierType: setting(is.oneOf('linear', 'knn', null), null, 'Another learner for levels alone.'),
  mlInfillCmnd: setting(is.record, {}, 'Parameters of the learner, for classification and for regression.'),
  customMl: setting(
    is.type<CustomFunctions>('an object of functions', isRecord),
    {},
    'The functions of the customML learner.',
  ),
  stochasticTrainingSeed: setting(is.boolean, false, 'Trains with a fresh seed in place of randomseed.'),

  hyperparamTuner: setting(
    is.oneOf('gridCV', 'randomCV', 'tpe', 'optuna_XG1', 'optuna_XGB1', false),
    'gridCV',
    'How parameters that are given as lists or distributions are searched.',
  ),
  randomCvNIter: setting(is.integer(1), 100, 'The most trials of a random search.'),
  optunaNIter: setting(is.integer(1), 100, 'The most trials of a TPE search.'),
  optunaTimeout: setting(is.positive, 600, 'The seconds after which a search for one target starts no further trial.'),
  optunaKfolds: setting(is.integer(1, 100), 5, 'The folds of cross-validation. 1 holds out a quarter of the rows.'),
  optunaFasttune: setting(is.boolean, false, 'Scores each trial on one fold only.'),
  optunaEarlyStop: setting(
    is.falseOr(is.integer(1)),
    50,
    'Ends a random or TPE search after so many trials without gain.',
  ),
  optunaMaxDepthTuningStepsize: setting(is.integer(1), 2, 'The step between the depths that TPE tries by default.'),
  xgboostGpuId: setting(
    is.type<false>('false, as training runs on the CPU', (value) => value === false),
    false,
    'No GPU is used.',
  ),

  haltIterate: setting(is.boolean, false, 'Ends infilliterate once the imputations have settled.'),
  numericTol: setting(is.number(0), 0.03, 'The relative change at which imputed numbers have settled.'),
  categoricTol: setting(share, 0.05, 'The share of changes at which imputed levels have settled.'),

  leakageTolerance: setting(
    is.falseOr(share),
    0.85,
    "A model does not read a column that is a gap on more than this share of its target's gaps.",
  ),
  leakageSets: setting(is.either(names, is.listOf(names)), [], "Groups of columns kept out of each other's models."),
  leakageDict: setting(namesByName, {}, 'For a column, the columns kept out of its model.'),
  fullExclude: setting(names, [], 'Columns kept out of every infill model and of PCA.'),

  stochasticImputeNumeric: setting(is.boolean, true, 'Adds noise to some imputed numbers.'),
  stochasticImputeNumericMu: setting(is.number(), 0, 'The mean of that noise, as a share of the training range.'),
  stochasticImputeNumericSigma: setting(is.number(0), 0.03, 'Its scale, as a share of the training range.'),
  stochasticImputeNumericFlipProb: setting(share, 0.06, 'The share of imputed numbers that get it.'),
  stochasticImputeNumericNoisedistribution: setting(
    is.oneOf('laplace', 'normal', 'abs_laplace', 'abs_normal', 'negabs_laplace', 'negabs_normal'),
    'laplace',
    'Its distribution.',
  ),
  stochasticImputeCategoric: setting(is.boolean, true, 'Replaces some imputed levels with a random one.'),
  stochasticImputeCategoricFlipProb: setting(share, 0.03, 'The share of imputed levels that are replaced.'),
  stochasticImputeCategoricWeighted: setting(is.boolean, true, 'Draws levels as often as they were in training.'),

  pcaType: setting(is.oneOf('default', 'PCA', 'SparsePCA', 'KernelPCA'), 'default', 'The kind of PCA.'),
  pcaCmnd: setting(is.record, {}, 'Parameters of PCA.'),
  pcaRetain: setting(is.boolean, false, 'Keeps the columns that PCA reads, beside its components.'),
};

export type MlSettings = ValuesOf<typeof ML_CMND>;

/** The `mlCmnd` option. */
export interface MlCmnd extends Partial<MlSettings> {}

const TRAIN = setting<unknown>(is.function(), undefined, 'Trains a model.');
const PREDICT = setting<unknown>(is.either(is.function(), namedPredictor), undefined, 'Predicts with that model.');
const CUSTOM_FUNCTIONS = {
  customMlClassifierTrain: TRAIN,
  customMlClassifierPredict: PREDICT,
  customMlRegressorTrain: TRAIN,
  customMlRegressorPredict: PREDICT,
};

const customFunctionsOf = ({ customMl }: MlSettings) =>
  checkSettings(CUSTOM_FUNCTIONS, customMl, 'option', 'mlCmnd.customMl');

export function predictorNamedFor(settings: MlSettings, role: Role): NamedPredictor | undefined {
  const predict = customFunctionsOf(settings)[`customMl${role}Predict`];
  return namedPredictor.accepts(predict) ? predict : undefined;
}

export const learnerType = (settings: MlSettings, role: Role): AutoMlType =>
  (role === 'Classifier' && settings.classifierType) || predictorNamedFor(settings, role) || settings.autoMlType;

/** The parameters of a role's learner. A named predictor leaves out those of the user's function that it replaces. */
export function commandsFor(settings: MlSettings, role: Role): Commands {
  const replaced = predictorNamedFor(settings, role) ? [`customMl${role}`] : [];
  const sections = Object.entries(settings.mlInfillCmnd).filter(([key]) => !matchKey(key, replaced));
  return readCommands(learnerType(settings, role), Object.fromEntries(sections), role);
}

function checkLearner(settings: MlSettings): void {
  const { autoMlType, hyperparamTuner } = settings;
  const refuse = (message: string): never => {
    throw new MungeError('INVALID_OPTION', `In mlCmnd, ${message}`);
  };
  const hasFunctions = Object.keys(customFunctionsOf(settings)).length > 0;
  if (hasFunctions && autoMlType !== 'customML') {
    refuse(`customMl has functions, which autoMlType ${show(autoMlType)} would not call. Make it "customML".`);
  }
  const isGrid = hyperparamTuner === 'gridCV' || hyperparamTuner === false;
  if (!isGrid && UNSEARCHED.includes(autoMlType)) {
    refuse(`hyperparamTuner cannot tune autoMlType ${show(autoMlType)}. Name a forest or a booster there.`);
  }
  for (const role of ROLES) {
    const { values, space } = commandsFor(settings, role);
    if (isGrid && sizeOf(space) === Number.POSITIVE_INFINITY) {
      refuse(
        'a grid cannot search a continuous distribution. Give a list, or set hyperparamTuner to "randomCV" or "tpe".',
      );
    }
    if (autoMlType === 'randomforest' && values.bootstrap === false && (values.maxSamples ?? space.maxSamples)) {
      refuse('maxSamples has no effect without bootstrap. Leave one of them out.');
    }
  }
}

/**
 * Checks an `mlCmnd`, learner parameters included, and returns it with its defaults under camelCase names.
 * Parameters or functions for a learner select it, as in Python, where the forest's need no `autoML_type`.
 */
export function checkMlCmnd(given: unknown): MlSettings {
  const chosen = checkSettings(ML_CMND, given, 'option', 'mlCmnd');
  const settings = { ...defaultsOf(ML_CMND), ...chosen };
  const implied = Object.keys(settings.customMl).length > 0 ? 'customML' : sectionsOf(settings.mlInfillCmnd)[0]?.type;
  settings.autoMlType = chosen.autoMlType ?? implied ?? settings.autoMlType;
  checkLearner(settings);
  return settings;
}
