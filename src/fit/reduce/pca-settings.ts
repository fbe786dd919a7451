import { checkSettings, defaultsOf, is, setting, type ValuesOf } from '../../base/settings.ts';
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

export type PcaCmnd = ValuesOf<typeof PCA_CMND>;

export interface PcaSettings extends Pick<MlSettings, 'pcaType' | 'pcaRetain' | 'fullExclude'> {
  pcaCmnd: PcaCmnd;
  /** The keys of `pcaCmnd` that the user set. */
  given: (keyof PcaCmnd)[];
}

export function readPcaSettings(mlCmnd: unknown): PcaSettings {
  const settings = checkMlCmnd(mlCmnd);
  const given = checkSettings(PCA_CMND, settings.pcaCmnd, 'option', 'mlCmnd.pcaCmnd');
  const pcaCmnd = { ...defaultsOf(PCA_CMND), boolOrdlPcaExcl: given.boolPcaExcl === undefined, ...given };
  return { ...settings, pcaCmnd, given: Object.keys(given) as (keyof PcaCmnd)[] };
}
