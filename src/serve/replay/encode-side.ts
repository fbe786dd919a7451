import { ignoreWarning, type Warn } from '../../base/warnings.ts';
import type { Reduction, SidePlan } from '../../contract/dict-format.ts';
import type { AnyKernel } from '../../contract/kernel.ts';
import type { FeatureColumn } from '../../data/columns/column.ts';
import { type Column, marksAny, numberColumn, rowCountOf } from '../../data/columns/column.ts';
import { asText } from '../../data/columns/convert.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { columnFromCells } from '../../data/columns/from-cells.ts';
import { levelsToNumbers } from '../../data/columns/map.ts';
import type { OutputArray, OutputTable } from '../../data/table/output-table.ts';
import type { LoadedSide, LoadedSource } from '../load/load-side.ts';
import { castColumn } from './cast.ts';
import { encodeSource, type Run } from './encode-source.ts';
import { injectGaps } from './inject-gaps.ts';
import { isNeeded } from './intake.ts';
import { Omissions } from './omissions.ts';
import { readSource, type SourceValues } from './read-source.ts';

/** Finished columns by the names of the outputs that made them. */
export type Outputs = Map<string, OutputArray>;

function withInjectedGaps({ injections, sources }: SidePlan, frame: Frame): Frame {
  if (!injections) return frame;
  const readers = sources.flatMap((source) => source.readers);
  return injections.reduce((rows, injection) => injectGaps(rows, injection, readers), frame);
}

export function readSources({ plan: side, sources }: LoadedSide, rows: Frame, warn: Warn): SourceValues[] {
  const frame = withInjectedGaps(side, rows);
  return sources.map((source) => {
    const { plan, levels } = source;
    const arrived = plan.readers.map(({ column }) =>
      isNeeded(source) ? frame.column(column) : numberColumn(new Float64Array(0)),
    );
    return readSource(plan, levels, arrived, warn);
  });
}

/** For each source that has a model and a gap, its column with the gaps filled. */
export function imputeSources<Values extends Pick<SourceValues, 'gaps'>>(
  side: LoadedSide,
  values: readonly Values[],
  featureOf: (values: Values) => FeatureColumn,
): (FeatureColumn | undefined)[] {
  const imputed = new Array<FeatureColumn | undefined>(values.length);
  const isLacking = (at: number): boolean => side.sources[at].isImputed && marksAny(values[at].gaps);
  for (const { positions, imputer } of side.imputers) {
    if (!positions.some(isLacking)) continue;
    const filled = imputer.fill(positions.map((at) => featureOf(values[at])));
    for (let i = 0; i < positions.length; i++) if (isLacking(positions[i])) imputed[positions[i]] = filled[i];
  }
  return imputed;
}

export const featureColumn = ({ valid }: SourceValues): FeatureColumn =>
  valid.kind === 'levels' ? asText(valid) : valid;

function markStrays(codes: OutputArray, { valid }: SourceValues, { levels }: LoadedSource): OutputArray {
  const isKnown = levelsToNumbers(asText(valid), (level) => Number(levels?.has(level)), 0).values;
  return isKnown.includes(0) ? Int32Array.from(isKnown, (known, row) => (known ? Number(codes[row]) : -1)) : codes;
}

function deliver(omissions: Omissions, run: Run, warn: Warn): void {
  if (run.omissions) run.omissions.push(omissions);
  else omissions.report(warn);
}

export function addSourceArrays(
  outputs: Outputs,
  source: LoadedSource,
  values: SourceValues,
  imputed: Column | undefined,
  run: Run,
  warn: Warn,
): void {
  const { columns, gaps } = values;
  const omissions = new Omissions(source.plan.name, gaps, columns[0]);
  const arrays = encodeSource(source, { columns, gaps, imputed }, run, omissions);
  deliver(omissions, run, warn);
  if (source.plan.marksStrays) arrays[0] = markStrays(arrays[0], values, source);
  for (const [index, array] of arrays.entries()) outputs.set(source.plan.outputs[index].name, array);
}

export function sourceArrays(
  side: LoadedSide,
  values: readonly SourceValues[],
  run: Run,
  warn = ignoreWarning,
): Outputs {
  const imputed = imputeSources(side, values, featureColumn);
  const outputs: Outputs = new Map();
  for (const [at, source] of side.sources.entries())
    addSourceArrays(outputs, source, values[at], imputed[at], run, warn);
  return outputs;
}

export const columnsNamed = (outputs: Outputs, names: readonly string[]): Column[] =>
  names.map((name) => {
    const array = outputs.get(name) as OutputArray;
    return array instanceof Float64Array ? numberColumn(array) : columnFromCells(array);
  });

/** Adds a reduction's columns to `outputs`. */
export function applyReduction(reduction: Reduction, kernel: AnyKernel, outputs: Outputs, run: Run, warn: Warn): void {
  const { role, noise, source } = run;
  const inputs = columnsNamed(outputs, reduction.inputs);
  const gaps = new Uint8Array(rowCountOf(inputs[0]));
  const omissions = new Omissions(reduction.outputs[0].name, gaps);
  const columns = kernel.apply(inputs, reduction.state, {
    role,
    noise,
    source,
    gaps,
    omit: omissions.note,
    random: () => 0,
  });
  deliver(omissions, run, warn);
  for (const [index, { name, type }] of reduction.outputs.entries()) {
    outputs.set(name, castColumn(columns[index], type, false));
  }
}

/** Applies the side's reductions to its sources' outputs, and gives the columns that it returns. */
export function reducedTable(side: LoadedSide, outputs: Outputs, rowCount: number, run: Run, warn: Warn): OutputTable {
  for (const { reduction, kernel } of side.reductions) applyReduction(reduction, kernel, outputs, run, warn);
  return finalTable(side, outputs, rowCount);
}

export const finalTable = ({ plan }: Pick<LoadedSide, 'plan'>, outputs: Outputs, rowCount: number): OutputTable => ({
  names: plan.columns.map(({ name }) => name),
  arrays: plan.columns.map(({ from }) => outputs.get(from) as OutputArray),
  rowCount: plan.columns.length > 0 ? rowCount : 0,
});

/** Encodes sources that are already read. */
export function encodeValues(
  side: LoadedSide,
  values: readonly SourceValues[],
  rowCount: number,
  run: Run,
  warn: Warn,
): OutputTable {
  return reducedTable(side, sourceArrays(side, values, run, warn), rowCount, run, warn);
}

export const encodeSide = (side: LoadedSide, frame: Frame, run: Run, warn: Warn): OutputTable =>
  encodeValues(side, readSources(side, frame, warn), frame.rowCount, run, warn);
