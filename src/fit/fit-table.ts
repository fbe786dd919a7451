import { MungeError, show } from '../base/errors.ts';
import type { Journal } from '../base/journal.ts';
import { rowRange, seededRandom } from '../base/random.ts';
import type { Task } from '../base/task.ts';
import { ignoreWarning } from '../base/warnings.ts';
import type { Importance } from '../contract/importance-format.ts';
import type { Frame } from '../data/columns/frame.ts';
import type { UserCode } from '../serve/load/load-dict.ts';
import type { Run } from '../serve/replay/encode-source.ts';
import type { Entropy } from '../serve/replay/entropy.ts';
import { injectGaps } from '../serve/replay/inject-gaps.ts';
import { readSource } from '../serve/replay/read-source.ts';
import { runOn } from '../serve/replay/replay-rows.ts';
import { checkAppendable, namesInUse } from './append.ts';
import { type FittedSide, fitSide, usualRounds } from './fit-side.ts';
import { type FittedSource, fitSource } from './fit-source.ts';
import { measureImportance } from './importance/permute.ts';
import { checkSelection, dropUnimportant } from './importance/select.ts';
import { fitInjection } from './infill/fit-injection.ts';
import { fitLabels, labelledRows, targetOf } from './labels.ts';
import { makeNamesSafe, nameOutputs, restoreHeaders } from './name-outputs.ts';
import type { FitSettings } from './options/fit-options.ts';
import { readAssignedInfill } from './plan/assign-infill.ts';
import type { Root } from './plan/assign-roots.ts';
import { AssignedParams } from './plan/assigned-params.ts';
import type { Planning } from './plan/grow-tree.ts';
import { anonymize } from './privacy/anonymize.ts';
import { reduce } from './reduce/reduce.ts';
import { castColumns } from './roles.ts';
import { validationSplit } from './split/validation.ts';

export interface FittedTable {
  features: FittedSide;
  labels: FittedSide;
  importance?: Importance;
  idColumns: string[];
  /** Positions in the table that was passed. */
  trainRows: Int32Array;
  valRows: Int32Array;
  trainFrame: Frame;
  code: UserCode;
  /** The run that encoded the training rows. */
  run: Run;
}

const rowsOf = (frame: Frame, rows: Int32Array): Frame => (rows.length === frame.rowCount ? frame : frame.take(rows));

/** Fits everything that a dict holds. Validation rows are set aside first, and take no part. */
export function* fitTable(
  frame: Frame,
  settings: FitSettings,
  seed: number,
  journal: Journal,
  entropy?: Entropy,
): Task<FittedTable> {
  if (frame.rowCount === 0 || frame.names.length === 0) {
    throw new MungeError('INVALID_TABLE', 'The training table is empty. Pass at least one row and one column.');
  }
  const { warn } = journal;
  const { roles, registry, roots } = castColumns(frame, settings, seed, warn);
  if (settings.ppdAppend) {
    checkAppendable(settings.ppdAppend, frame.names, roles.labels.length + roles.ids.length > 0);
  }
  checkSelection(settings, roles.labels.length > 0, warn);
  const params = new AssignedParams(settings.assignparam, registry);
  const isAssigned = (name: string): boolean => roots.isAssigned(name);
  for (const column of roles.struck.filter(isAssigned)) {
    warn({
      code: 'UNUSED_CATEGORY',
      column,
      message: `assigncat names the ID column ${show(column)}, which is not encoded.`,
    });
  }

  const readLabel = () => {
    const root = roles.labels.length > 0 ? roots.rootOf(roles.labels[0], frame, true, ignoreWarning) : undefined;
    const arrived = root?.readers.map(({ column }) => frame.column(column)) ?? [];
    return root && readSource(root, undefined, arrived, ignoreWarning).valid;
  };
  const split = validationSplit(frame, settings, seed, readLabel, warn);
  const unfiltered = rowsOf(frame, split.train);
  const labelRoots = roles.labels.flatMap((name): Root | [] => roots.rootOf(name, unfiltered, true, warn) ?? []);
  const trainRows = labelledRows(labelRoots, frame, split.train, 'training', warn);
  const valRows = labelledRows(labelRoots, frame, split.val, 'validation', warn);
  const emptyLabel = labelRoots.find(({ name, category }) => category === 'null' && !roots.isAssigned(name));
  if (trainRows.length === 0 || emptyLabel) {
    throw new MungeError(
      'INVALID_DATA',
      'No training row is left. Check that the labels have values, and lower valpercent.',
      {
        column: emptyLabel?.name,
      },
    );
  }
  const trainFrame = trainRows.length === split.train.length ? unfiltered : frame.take(trainRows);

  const floatType = `float${settings.floatprecision ?? 32}` as const;
  const planning: Planning = { isAssigned, registry, params, frame: trainFrame, seed, floatType, warn };
  const labels = fitLabels(labelRoots, planning, settings);
  const target = labels.length > 0 ? targetOf(labels[0]) : undefined;
  const featureRoots: Root[] = [];
  for (const [done, name] of roles.features.entries()) {
    yield { stage: 'evaluate', done, total: roles.features.length };
    const root = roots.rootOf(name, trainFrame, false, warn);
    if (root) featureRoots.push(root);
  }
  const readers = featureRoots.flatMap((root) => (root.category === 'null' ? [] : root.readers));
  const injection = fitInjection(roots.injections, trainFrame, readers, seed, warn);
  const featureFrame = injection ? injectGaps(trainFrame, injection, readers) : trainFrame;
  const features: FittedSource[] = [];
  for (const [done, root] of featureRoots.entries()) {
    yield { stage: 'fit', done, total: featureRoots.length };
    features.push(fitSource(root, { ...planning, frame: featureFrame, target }));
  }
  params.reportUnused(frame.names, warn);

  const sources = [...features, ...labels].map(({ plan }) => plan);
  for (const { name, category, reason } of sources) journal.debug(`${show(name)} is ${category}. ${reason}`);
  const taken = [...roles.struck, ...(settings.ppdAppend ? namesInUse(settings.ppdAppend) : [])];
  nameOutputs(sources, taken, settings.exclSuffix);
  const outputNames = sources.flatMap(({ outputs }) => outputs.map(({ name }) => name));
  const knownNames = [...frame.names, ...outputNames];
  const code = { processdict: settings.processdict, mlCmnd: settings.mlCmnd };
  const run = { ...runOn(trainFrame, { traindata: true, randomseed: seed, entropy }, 'train'), target };
  const request = {
    mlInfill: settings.mlInfill,
    assignedInfill: readAssignedInfill(settings.assigninfill, knownNames),
    infill: {
      mlCmnd: settings.mlCmnd,
      iterations: settings.infilliterate ?? usualRounds(features, settings.mlCmnd),
      seed,
      threads: settings.threads,
      warn,
      otherNames: knownNames,
    },
    code,
    run,
  };
  const fitted = {
    labels: yield* fitSide(labels, { ...request, isLabel: true }),
    features: yield* fitSide(features, { ...request, isLabel: false }),
  };
  let importance: Importance | undefined;
  if (settings.featureselection) {
    const evaluation = { mlCmnd: settings.mlCmnd, seed, threads: settings.threads, journal };
    importance = yield* measureImportance(fitted.features, fitted.labels, rowRange(0, trainRows.length), evaluation);
    // The infill models are trained again, so that they read no dropped column.
    if (dropUnimportant(fitted.features.plan.sources, importance.featureImportance, settings, warn)) {
      fitted.features = yield* fitSide(features, { ...request, isLabel: false });
    }
  }
  yield* reduce(fitted, settings, [...taken, ...outputNames], { knownNames, run, warn });
  if (settings.origHeaders) for (const { plan } of Object.values(fitted)) restoreHeaders(plan.sources, plan.columns);
  if (settings.safeNames) makeNamesSafe([...fitted.features.plan.columns, ...fitted.labels.plan.columns], taken);
  if (injection) fitted.features.plan.injections = [injection];
  if (settings.privacyEncode) {
    const hidden = [fitted.features.plan, ...(settings.privacyEncode === 'private' ? [fitted.labels.plan] : [])];
    const labelNames = fitted.labels.plan.columns.map(({ name }) => name);
    const taken = [...roles.ids, ...labelNames, ...(settings.ppdAppend ? namesInUse(settings.ppdAppend) : [])];
    anonymize(hidden, taken, seededRandom(seed, 'anonymize'));
  }
  return { ...fitted, importance, idColumns: roles.ids, trainRows, valRows, trainFrame, code, run };
}
