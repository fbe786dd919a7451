import { checkLimit, LIMITS } from '../base/limits.ts';
import type { Task } from '../base/task.ts';
import type { SidePlan, SourcePlan } from '../contract/dict-format.ts';
import { isCategoric } from '../contract/summaries.ts';
import type { UserCode } from '../serve/load/load-dict.ts';
import { loadSide, loadSource } from '../serve/load/load-side.ts';
import { typeOfArray } from '../serve/replay/cast.ts';
import { featureColumn, type Outputs, sourceArrays } from '../serve/replay/encode-side.ts';
import { type Run, sourceOutputs } from '../serve/replay/encode-source.ts';
import type { SourceValues } from '../serve/replay/read-source.ts';
import { encodeTraining } from './encode-training.ts';
import type { FittedSource } from './fit-source.ts';
import { fitImputer } from './infill/fit-imputer.ts';
import type { InfillFeature, InfillSettings } from './infill/request.ts';
import { finalColumnsOf } from './name-outputs.ts';
import type { InfillMethod } from './options/category-types.ts';
import { assignInfill, takesInfill } from './plan/assign-infill.ts';

export interface SideRequest {
  isLabel: boolean;
  mlInfill: boolean;
  assignedInfill: ReadonlyMap<string, InfillMethod>;
  infill: InfillSettings;
  code: UserCode;
  run: Run;
}

/** A side's plan, with the training rows as it reads and encodes them. */
export interface FittedSide {
  plan: SidePlan;
  values: SourceValues[];
  outputs: Outputs;
  /** The same outputs without their noise, if any source may have some. */
  withoutNoise?(): Outputs;
}

function settleInfill({ plan, values }: FittedSource, request: SideRequest): void {
  let standard: ReturnType<typeof sourceOutputs> | undefined;
  assignInfill(plan, {
    assigned: request.assignedInfill,
    mlInfill: request.mlInfill,
    isLabel: request.isLabel,
    gaps: values.gaps,
    warn: request.infill.warn,
    encoded(output) {
      standard ??= sourceOutputs(loadSource(plan, request.code), values, { ...request.run, noise: false }, () => true);
      return standard[plan.outputs.indexOf(output)];
    },
  });
}

const informsOthers = ({ readers, outputs }: SourcePlan): boolean =>
  readers.length === 1 && readers[0].type !== 'raw' && outputs.some(({ yields }) => yields !== 'totalexclude');

function infillFeature({ plan, values }: FittedSource): InfillFeature {
  return {
    name: plan.name,
    outputs: plan.outputs.map(({ name }) => name),
    column: featureColumn(values),
    isTarget: plan.outputs.some(({ infill }) => infill === 'learned'),
    isPredictor: informsOthers(plan),
    isCoded: plan.gaps === 'integer' && plan.outputs.some(({ yields }) => takesInfill(yields) && isCategoric(yields)),
  };
}

const MOST_ROWS_FOR_TWO_ROUNDS = 600;

/** A small table has too few gaps for trees to learn their way round them, and a second round costs it little. */
export function usualRounds(fitted: readonly FittedSource[], mlCmnd: object): number {
  const isSmallAndGappy = fitted.some(
    ({ values: { gaps } }) => gaps.length <= MOST_ROWS_FOR_TWO_ROUNDS && gaps.includes(1),
  );
  return isSmallAndGappy && Object.keys(mlCmnd).length === 0 ? 2 : 1;
}

/** Settles the infill of fitted trees, trains its models, and encodes the training rows by replaying them. */
export function* fitSide(fitted: readonly FittedSource[], request: SideRequest): Task<FittedSide> {
  const sources = fitted.map(({ plan }) => plan);
  const width = sources.reduce((sum, { outputs }) => sum + outputs.length, 0);
  checkLimit('The number of output columns', width, LIMITS.outputColumns, 'Use narrower categories, or fewer columns.');
  for (const source of fitted) settleInfill(source, request);

  const features = fitted.filter(({ plan }) => plan.outputs.length > 0).map(infillFeature);
  const plan: SidePlan = { sources, imputers: [], reductions: [], columns: [] };
  if (features.some(({ isTarget }) => isTarget)) {
    plan.imputers.push({
      sources: features.map(({ name }) => name),
      plan: yield* fitImputer(features, request.infill),
    });
  }

  const values = fitted.map((source) => source.values);
  const loaded = loadSide(plan, request.code);
  const outputs = yield* encodeTraining(loaded, values, request.run, request.infill.warn);
  for (const output of sources.flatMap((source) => source.outputs)) {
    output.type = typeOfArray(outputs.get(output.name) ?? [], output.type);
  }
  plan.columns = finalColumnsOf(sources);
  const mayHaveNoise = loaded.sources.some(({ needsRows }) => needsRows.train);
  const withoutNoise = (): Outputs => sourceArrays(loaded, values, { ...request.run, noise: false });
  return { plan, values, outputs, ...(mayHaveNoise && { withoutNoise }) };
}
