import { checkSettings, defaultsOf, is, setting, type ValuesOf, type ValueType } from '../../base/settings.ts';
import { checkMlCmnd, type MlSettings } from '../../learn/ml-cmnd.ts';

const PCA_CMND = {
  boolOrdlPcaExcl: setting(is.boolean, true, 'Keeps 0/1 columns and ordinal codes out of PCA.'),
  boolPcaExcl: setting(is.boolean, false, 'Keeps only 0/1 columns out of PCA.'),
  colRowRatio: setting(is.positive, 0.5, 'The most columns for each row, where pcaNComponents is null.'),
  whiten: setting(is.boolean, false, 'Scales each component to a variance of 1.'),
  alpha: setting(is.number(0), 1, 'The higher, the fewer inputs each sparse component has.'),
  ridgeAlpha: setting(is.number(0), 0.01, 'Shrinks the scores of sparse components.'),
  maxIter: setting(is.integer(1), 1000, 'The most rounds of sparse PCA.'),
  tol: setting(is.number(0), 1e-8, 'The relative gain below which sparse PCA stops.'),
  kernel: setting(is.oneOf('linear', 'rbf', 'poly', 'sigmoid', 'cosine'), 'linear', 'The kernel of kernel PCA.'),
  gamma: setting(
    is.either(is.positive, is.oneOf(null)),
    null,
    'Scales the kernel. One over the number of inputs if null.',
  ),
  degree: setting(is.integer(1), 3, 'The power of poly.'),
  coef0: setting(is.number(), 1, 'The constant of poly and sigmoid.'),
  landmarks: setting(is.integer(2, 2000), 400, 'The rows above which kernel PCA is approximated.'),
};

const solverOption = <T>(type: ValueType<T>) =>
  setting(is.either(type, is.oneOf(null)), null, "Steers scikit-learn's solver, and has no effect here.");

/** scikit-learn's ways to reach the same components. They are accepted so that a configuration carries over. */
export const SOLVER_CMND = {
  svdSolver: solverOption(is.oneOf('auto', 'full', 'covariance_eigh', 'arpack', 'randomized')),
  eigenSolver: solverOption(is.oneOf('auto', 'dense', 'arpack', 'randomized')),
  method: solverOption(is.oneOf('lars', 'cd')),
  iteratedPower: solverOption(is.either(is.oneOf('auto'), is.integer(0))),
  nOversamples: solverOption(is.integer(1)),
  powerIterationNormalizer: solverOption(is.oneOf('auto', 'QR', 'LU', 'none')),
  randomState: solverOption(is.integer(0)),
  nJobs: solverOption(is.integer()),
  verbose: solverOption(is.either(is.boolean, is.integer(0))),
  copy: solverOption(is.boolean),
  copyX: solverOption(is.boolean),
  fitInverseTransform: solverOption(is.boolean),
  removeZeroEig: solverOption(is.boolean),
};

/** These ask for an exact solution, which is the one that is found. */
const EXACT_SOLVERS: unknown[] = ['auto', 'full', 'covariance_eigh', 'dense', null];

export type PcaCmnd = ValuesOf<typeof PCA_CMND & typeof SOLVER_CMND>;

export interface PcaSettings extends Pick<MlSettings, 'pcaType' | 'pcaRetain' | 'fullExclude'> {
  pcaCmnd: PcaCmnd;
  /** The keys of `pcaCmnd` that the user set, but for those that ask for an exact solver. */
  given: (keyof PcaCmnd)[];
}

export function readPcaSettings(mlCmnd: unknown): PcaSettings {
  const settings = checkMlCmnd(mlCmnd);
  const known = { ...PCA_CMND, ...SOLVER_CMND };
  const chosen = checkSettings(known, settings.pcaCmnd, 'option', 'mlCmnd.pcaCmnd');
  const pcaCmnd = { ...defaultsOf(known), boolOrdlPcaExcl: chosen.boolPcaExcl === undefined, ...chosen };
  const isMet = (key: keyof PcaCmnd): boolean => key in SOLVER_CMND && EXACT_SOLVERS.includes(chosen[key]);
  return { ...settings, pcaCmnd, given: (Object.keys(chosen) as (keyof PcaCmnd)[]).filter((key) => !isMet(key)) };
}
