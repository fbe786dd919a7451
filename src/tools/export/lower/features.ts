// `encodeSide` for an export.
import { type Expr, of, weightedSum } from '../../../contract/expression.ts';
import type { Frame } from '../../../data/columns/frame.ts';
import type { LoadedSide, LoadedSource } from '../../../serve/load/load-side.ts';
import { castNumber } from '../../../serve/replay/cast.ts';
import { isNeeded } from '../../../serve/replay/intake.ts';
import type { Program, ProgramFeature, Stage } from '../program.ts';
import { lowerInfill, modelLevels } from './infill.ts';
import { type ReadSource, readInputs } from './read.ts';
import { REASONS } from './refusals.ts';
import { fillValue, loweringOf, lowerTree } from './steps.ts';
import { cast, type Findings, isListed, kindOf, type Value } from './values.ts';

type Outputs = Map<string, ProgramFeature['value']>;

const formulaOf = (value: Value): Expr => (isListed(value) ? value.place : value.formula);

function reasonAgainst(source: LoadedSource, { plan }: LoadedSide): string | undefined {
  if (source.lookback > 0) return REASONS.sequential;
  if (source.needsRows.test) return REASONS.random;
  if (source.readsNeighbours) return REASONS.neighbours;
  const rules = plan.injections?.flatMap((injection) => injection.rules) ?? [];
  return source.plan.readers.some(({ column }) => rules.some((rule) => rule.column === column))
    ? REASONS.injected
    : undefined;
}

/** Whether a slot holds the cells of the source column as they came. */
function isPassedThrough({ plan, steps }: LoadedSource, slot: number): boolean {
  const { type, gapValues } = plan.readers[0];
  const maker = steps.find(({ firstSlot, step }) => firstSlot === slot && step.names.length > 0)?.step;
  const isUnchanged = slot === 0 || (maker?.kernel === 'identity' && maker.inputs[0] === 0 && !maker.fill);
  return isUnchanged && type === 'raw' && gapValues.length === 0;
}

function addOutputs(
  outputs: Outputs,
  { source, columns, gaps }: ReadSource,
  imputed: Value | undefined,
  findings: Findings,
): void {
  const { name: column, category } = source.plan;
  const standard = lowerTree(
    source,
    columns.map(({ value }) => value),
    gaps,
    findings,
  );
  const learned = imputed ? lowerTree(source, [imputed], gaps, findings) : standard;
  for (const [at, { name, slot, type, infill }] of source.plan.outputs.entries()) {
    const value = (infill === 'learned' ? learned : standard)(slot);
    const keepsGaps = source.keepsGaps[at];
    if (kindOf(value) === 'number') {
      const formula = cast(value, type, keepsGaps);
      outputs.set(
        name,
        typeof infill === 'object' ? gaps.choose(castNumber(fillValue(infill, 0), type, keepsGaps), formula) : formula,
      );
    } else if (isPassedThrough(source, slot)) outputs.set(name, { column, category });
    else findings.refuse({ column, category, reason: REASONS.notNumbers });
  }
}

/** The formula of an output that a reduction or a model reads. One that has been refused has none, and reads as 0. */
export function numbersIn(value: ProgramFeature['value'] | undefined, findings: Findings): Expr {
  if (!value || !('column' in value)) return value ?? of(0);
  findings.refuse({ ...value, reason: REASONS.notNumbers });
  return of(0);
}

function addReductions(outputs: Outputs, { reductions }: LoadedSide, findings: Findings): void {
  for (const { reduction } of reductions) {
    const lowering = loweringOf(reduction.kernel);
    if (!lowering) {
      findings.refuse({ reason: 'Kernel PCA compares each row with training rows. Fit with linear PCA.' });
      continue;
    }
    const inputs = reduction.inputs.map((name) => numbersIn(outputs.get(name), findings));
    for (const [at, formula] of lowering.apply(inputs, reduction.state, of(0)).entries()) {
      const { name, type } = reduction.outputs[at];
      outputs.set(name, cast({ kind: 'number', formula }, type, false));
    }
  }
}

export function lowerFeatures(side: LoadedSide, data: Frame | undefined, findings: Findings): Program {
  const read = new Map<LoadedSource, ReadSource>();
  for (const source of side.sources.filter(isNeeded)) {
    const reason = reasonAgainst(source, side);
    if (reason) findings.refuse({ column: source.plan.name, category: source.plan.category, reason });
    else read.set(source, readInputs(source, { ...findings, data, modelLevels: (each) => modelLevels(side, each) }));
  }
  const imputed = lowerInfill(side, read, findings);
  const outputs: Outputs = new Map();
  for (const [source, values] of read) addOutputs(outputs, values, imputed.get(source), findings);
  const formulas = (): Stage['values'] =>
    [...outputs].flatMap(([name, value]) => ('column' in value ? [] : { name, value }));
  const encoded = formulas();
  addReductions(outputs, side, findings);

  const columns = [...read.values()].flatMap((each) => each.columns);
  const unknown = columns.flatMap(({ isUnknown }) => isUnknown?.asNumber() ?? []);
  return {
    inputs: [...new Map(columns.map(({ input }) => [input.column, input])).values()],
    stages: [
      { name: 'read', values: columns.map(({ input, value }) => ({ name: input.column, value: formulaOf(value) })) },
      {
        name: 'infill',
        values: [...imputed].map(([{ plan }, value]) => ({ name: plan.name, value: formulaOf(value) })),
      },
      { name: 'encode', values: encoded },
      { name: 'reduce', values: formulas().slice(encoded.length) },
    ],
    features: side.plan.columns.map(({ name, from, type }) => ({ name, type, value: outputs.get(from) ?? of(0) })),
    unknown: unknown.length > 0 ? weightedSum(unknown) : undefined,
  };
}
