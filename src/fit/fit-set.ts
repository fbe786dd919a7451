import type { SetPlan, SourcePlan } from '../dict/format.ts';
import type { UserCode } from '../dict/load.ts';
import { isCategoric } from '../dict/summaries.ts';
import type { InfillFeature, InfillSettings } from '../infill/learned/contract.ts';
import { fitImputer } from '../infill/learned/fit.ts';
import { checkLimit, LIMITS } from '../limits.ts';
import type { InfillMethod } from '../options/category-types.ts';
import { assignInfill, takesInfill } from '../plan/assign-infill.ts';
import { typeOfArray } from '../replay/cast.ts';
import { featureColumn, type Outputs } from '../replay/encode-set.ts';
import { type Run, sourceOutputs } from '../replay/encode-source.ts';
import { loadSet, loadSource } from '../replay/load-set.ts';
import type { SourceValues } from '../replay/read-source.ts';
import type { Task } from '../task.ts';
import { encodeTraining } from './encode-training.ts';
import type { FittedSource } from './fit-source.ts';
import { finalColumnsOf } from './name-outputs.ts';

export interface SetRequest {
  isLabel: boolean;
  mlInfill: boolean;
  assignedInfill: ReadonlyMap<string, InfillMethod>;
  infill: InfillSettings;
  code: UserCode;
  run: Run;
}

/** A set's plan, with the training rows as it reads and encodes them. */
export interface FittedSet {
  plan: SetPlan;
  values: SourceValues[];
  outputs: Outputs;
}

function settleInfill({ plan, values }: FittedSource, request: SetRequest): void {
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
export function* fitSet(fitted: readonly FittedSource[], request: SetRequest): Task<FittedSet> {
  const sources = fitted.map(({ plan }) => plan);
  const width = sources.reduce((sum, { outputs }) => sum + outputs.length, 0);
  checkLimit('The number of output columns', width, LIMITS.outputColumns, 'Use narrower categories, or fewer columns.');
  for (const source of fitted) settleInfill(source, request);

  const features = fitted.filter(({ plan }) => plan.outputs.length > 0).map(infillFeature);
  const plan: SetPlan = { sources, imputers: [], reductions: [], columns: [] };
  if (features.some(({ isTarget }) => isTarget)) {
    plan.imputers.push({
      sources: features.map(({ name }) => name),
      plan: yield* fitImputer(features, request.infill),
    });
  }

  const values = fitted.map((source) => source.values);
  const outputs = yield* encodeTraining(loadSet(plan, request.code), values, request.run);
  for (const output of sources.flatMap((source) => source.outputs)) {
    output.type = typeOfArray(outputs.get(output.name) ?? [], output.type);
  }
  plan.columns = finalColumnsOf(sources);
  return { plan, values, outputs };
}
