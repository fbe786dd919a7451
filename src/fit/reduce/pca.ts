import { centered } from '../../../library/reduce/projection.ts';
import { MungeError, plural } from '../../base/errors.ts';
import { checkLimit, LIMITS } from '../../base/limits.ts';
import type { Random } from '../../base/random.ts';
import { summarize } from '../../base/stats/describe.ts';
import type { Task } from '../../base/task.ts';
import type { Output } from '../../contract/dict-format.ts';
import { isCategoric, isOrdinal } from '../../contract/summaries.ts';
import { type Column, rowCountOf } from '../../data/columns/column.ts';
import { asNumbers } from '../../data/columns/convert.ts';
import { listOf } from '../../data/table/column-refs.ts';
import type { FittedSide } from '../fit-side.ts';
import type { FitSettings } from '../options/fit-options.ts';
import { principalAxes } from './axes.ts';
import { kernelComponents } from './kernel-pca.ts';
import { type Component, countForShare, linearComponents, linearKernelComponents } from './linear-pca.ts';
import { type PcaCmnd, type PcaSettings, readPcaSettings, SOLVER_CMND } from './pca-settings.ts';
import { addReduction, type NewReduction, outputsNamed, type Reducing, trainingColumns } from './reducer.ts';
import { sparseComponents } from './sparse-pca.ts';

type Method = 'PCA' | 'SparsePCA' | PcaCmnd['kernel'];

/** The keys of `pcaCmnd` that each kind of PCA, or each kernel, reads. */
const PARAMETERS: Record<Method, (keyof PcaCmnd)[]> = {
  PCA: ['whiten'],
  SparsePCA: ['alpha', 'ridgeAlpha', 'maxIter', 'tol'],
  linear: ['kernel'],
  cosine: ['kernel', 'landmarks'],
  rbf: ['kernel', 'landmarks', 'gamma'],
  sigmoid: ['kernel', 'landmarks', 'gamma', 'coef0'],
  poly: ['kernel', 'landmarks', 'gamma', 'coef0', 'degree'],
};

function inputsOf(
  side: FittedSide,
  pcaExcl: unknown,
  { fullExclude, pcaCmnd }: PcaSettings,
  reducing: Reducing,
): Output[] {
  const named = (refs: unknown, option: string): Output[] =>
    listOf(refs).flatMap((ref) => outputsNamed(ref, side.plan, reducing, option));
  const excluded = new Set([...named(pcaExcl, 'pcaExcl'), ...named(fullExclude, 'fullExclude')]);
  const admits = ({ name, yields }: Output): boolean => {
    if (yields === 'totalexclude' || Array.isArray(side.outputs.get(name))) return false;
    return !isCategoric(yields) || (!pcaCmnd.boolOrdlPcaExcl && (isOrdinal(yields) || !pcaCmnd.boolPcaExcl));
  };
  return side.plan.sources
    .flatMap(({ outputs }) => outputs)
    .filter((output) => !excluded.has(output) && admits(output));
}

function methodFor(wanted: number, { pcaType, pcaCmnd }: PcaSettings, isNonNegative: boolean): Method {
  if (wanted < 1 && pcaType !== 'default' && pcaType !== 'PCA') {
    throw new MungeError(
      'INVALID_OPTION',
      `pcaNComponents is the share ${wanted}, which ${pcaType} cannot take. Give a count, or the pcaType 'PCA'.`,
    );
  }
  if (wanted < 1) return 'PCA';
  const type = pcaType === 'default' ? (isNonNegative ? 'KernelPCA' : 'SparsePCA') : pcaType;
  return type === 'KernelPCA' ? pcaCmnd.kernel : type;
}

function checkCount(count: number, most: number, limitedBy: string): void {
  if (count <= most) return;
  throw new MungeError(
    'INVALID_OPTION',
    `pcaNComponents is ${count}, and ${limitedBy} allow at most ${most}. Ask for fewer.`,
  );
}

interface Problem {
  columns: Column[];
  means: number[];
  /** A count, or a share of the variance. */
  wanted: number;
  pcaCmnd: PcaCmnd;
  random: Random;
}

interface Solution extends Pick<NewReduction, 'kernel' | 'state'> {
  width: number;
  /** How many of the outputs are not always 0. */
  rank: number;
}

/** The width that was asked for is kept, so that it never depends on the data. */
const padded = (rows: readonly Float64Array[], width: number, length: number): number[][] =>
  Array.from({ length: width }, (_, at) => Array.from(rows[at] ?? new Float64Array(length)));

function* solveLinear(method: Method, { columns, means, wanted, pcaCmnd, random }: Problem): Task<Solution> {
  const rowCount = rowCountOf(columns[0]);
  const shorterSide = Math.min(rowCount, columns.length);
  checkCount(
    wanted,
    shorterSide,
    `the ${plural(columns.length, 'column')} and ${plural(rowCount, 'row')} that PCA reads`,
  );
  checkLimit(
    'The number of columns, and of rows, that PCA reads',
    shorterSide,
    LIMITS.pcaSide,
    'Name some columns in pcaExcl.',
  );
  const deviations = columns.map((column, at) => centered(column, means[at]));
  yield { stage: 'reduce', done: 0, total: 1 };
  const axes = principalAxes(deviations);
  const width = wanted < 1 ? Math.max(1, countForShare(axes, wanted)) : wanted;
  let components: Component[];
  if (method === 'SparsePCA') components = yield* sparseComponents(axes, width, pcaCmnd, random);
  else if (method === 'PCA') components = linearComponents(axes.slice(0, width), rowCount, pcaCmnd.whiten);
  else components = linearKernelComponents(axes.slice(0, width), deviations);
  const rows = (part: keyof Component): number[][] =>
    padded(
      components.map((each) => each[part]),
      width,
      means.length,
    );
  return {
    kernel: 'projection',
    state: { means, weights: rows('weights'), loadings: rows('loadings') },
    width,
    rank: components.length,
  };
}

function* solveKernel(
  kernel: Exclude<PcaCmnd['kernel'], 'linear'>,
  { columns, means, wanted, pcaCmnd, random }: Problem,
): Task<Solution> {
  const { gamma, degree, coef0 } = pcaCmnd;
  checkCount(wanted, Math.min(rowCountOf(columns[0]), pcaCmnd.landmarks), 'the rows and landmarks of kernel PCA');
  const settings = { kernel, gamma: gamma ?? 1 / columns.length, degree, coef0, means };
  const { landmarks, centers, weights } = yield* kernelComponents(columns, wanted, settings, pcaCmnd.landmarks, random);
  const state = {
    ...settings,
    landmarks,
    centers: Array.from(centers),
    weights: padded(weights, wanted, landmarks.length),
  };
  return { kernel: 'kernelProjection', state, width: wanted, rank: weights.length };
}

/** Replaces the continuous features with their principal components, if the options ask for that. */
export function* addPca(side: FittedSide, options: FitSettings, reducing: Reducing): Task<void> {
  const { pcaNComponents, pcaExcl } = options;
  const settings = readPcaSettings(options.mlCmnd);
  const { pcaCmnd, pcaRetain, pcaType } = settings;
  const warnIdle = (message: string): void => reducing.warn({ code: 'UNUSED_OPTION', message });
  if (pcaNComponents === false) {
    const given = settings.given.filter((key) => key !== 'boolOrdlPcaExcl' || !pcaCmnd[key]);
    if (pcaRetain || pcaType !== 'default' || given.length + listOf(pcaExcl).length > 0) {
      warnIdle('pcaExcl, pcaType, pcaCmnd and pcaRetain have no effect without pcaNComponents.');
    }
    return;
  }
  const inputs = inputsOf(side, pcaExcl, settings, reducing);
  const columns = trainingColumns(side, inputs);
  const affordable = columns.length > 0 ? pcaCmnd.colRowRatio * rowCountOf(columns[0]) : 0;
  if (pcaNComponents === null && columns.length <= affordable) return;
  if (columns.length === 0) {
    throw new MungeError(
      'INVALID_OPTION',
      'PCA has no continuous column to read. Leave out pcaNComponents, or set mlCmnd.pcaCmnd.boolOrdlPcaExcl to false.',
    );
  }
  const wanted = pcaNComponents ?? Math.max(1, Math.min(Math.round(affordable), rowCountOf(columns[0])));
  const summaries = columns.map((column) => summarize(asNumbers(column).values));
  const method = methodFor(
    wanted,
    settings,
    summaries.every(({ min }) => min >= 0),
  );
  const read = [
    'boolOrdlPcaExcl',
    'boolPcaExcl',
    ...(pcaNComponents === null ? ['colRowRatio'] : []),
    ...PARAMETERS[method],
  ];
  const title = method.endsWith('PCA') ? method : `KernelPCA with the ${method} kernel`;
  for (const key of settings.given.filter((each) => !read.includes(each))) {
    const remedy = key in SOLVER_CMND ? "It steers scikit-learn's solver." : 'Check mlCmnd.pcaType and pcaNComponents.';
    warnIdle(`pcaCmnd.${key} has no effect here, on ${title}. ${remedy}`);
  }

  const means = summaries.map(({ mean }) => mean);
  const problem = { columns, means, wanted, pcaCmnd, random: reducing.run.random('pca') };
  const isLinear = method === 'PCA' || method === 'SparsePCA' || method === 'linear';
  const { kernel, state, width, rank } = yield* isLinear ? solveLinear(method, problem) : solveKernel(method, problem);
  if (rank < width) {
    const message = `${title} finds ${plural(rank, 'component')} in the data, so the last ${width - rank} of ${width} are always 0.`;
    reducing.warn({ code: 'EMPTY_COMPONENT', message, count: width - rank });
  }
  const type = `float${options.floatprecision ?? 32}` as const;
  const outputs = Array.from({ length: width }, (_, at): Output => ({ name: `PCA__${at}`, type, yields: 'numeric' }));
  addReduction(side, { kernel, state, inputs, outputs, retainsInputs: pcaRetain }, reducing);
}
