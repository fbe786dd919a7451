import { setOwn } from '../base/json.ts';
import type { OutputKind } from './category.ts';
import type { ColumnTypeReport, PostprocessDict, SidePlan, SourceOutput, SourcePlan } from './dict-format.ts';

type ReportList = 'continuous' | 'integer' | 'boolean' | 'ordinal' | 'onehot' | 'binary' | 'passthrough';

const LIST_OF_KIND: Record<OutputKind, ReportList> = {
  numeric: 'continuous',
  concurrent_nmbr: 'continuous',
  exclude: 'continuous',
  integer: 'integer',
  binary: 'boolean',
  concurrent_act: 'boolean',
  boolexclude: 'boolean',
  singlct: 'ordinal',
  concurrent_ordl: 'ordinal',
  ordlexclude: 'ordinal',
  multirt: 'onehot',
  '1010': 'binary',
  totalexclude: 'passthrough',
};

export const isCategoric = (kind: OutputKind): boolean =>
  ['boolean', 'ordinal', 'onehot', 'binary'].includes(LIST_OF_KIND[kind]);

export const isOrdinal = (kind: OutputKind): boolean => LIST_OF_KIND[kind] === 'ordinal';

/** The step that made each slot; the source columns have none. */
export function makerOfSlots({ readers, steps }: Pick<SourcePlan, 'readers' | 'steps'>): (number | undefined)[] {
  return [...readers.map(() => undefined), ...steps.flatMap(({ names }, index) => names.map(() => index))];
}

/** A source's outputs, with those of one step together. */
export function outputsByStep<Output extends { slot: number }>(
  source: Pick<SourcePlan, 'readers' | 'steps'> & { outputs: readonly Output[] },
): Output[][] {
  const makers = makerOfSlots(source);
  const groups = new Map<number | undefined, Output[]>();
  for (const output of source.outputs) {
    const group = groups.get(makers[output.slot]);
    if (group) group.push(output);
    else groups.set(makers[output.slot], [output]);
  }
  return [...groups.values()];
}

/** As `outputsByStep`, with the encoding that stands for the label first. */
export function labelEncodings(source: SourcePlan): SourceOutput[][] {
  const makers = makerOfSlots(source);
  const rank = ([{ slot }]: SourceOutput[]): number =>
    Number(!source.labelStep || source.steps[makers[slot] ?? -1]?.category !== source.labelStep);
  return outputsByStep(source).sort((a, b) => rank(a) - rank(b));
}

function returnedNames({ columns }: SidePlan): (outputs: readonly { name: string }[]) => string[] {
  const returnedAs = new Map(columns.map(({ from, name }) => [from, name]));
  return (outputs) => outputs.flatMap(({ name }) => returnedAs.get(name) ?? []);
}

export function columnTypeReport(plan: SidePlan): ColumnTypeReport {
  const list = (...wanted: ReportList[]): string[] =>
    plan.columns.filter(({ yields }) => wanted.includes(LIST_OF_KIND[yields])).map(({ name }) => name);
  const groups = [...plan.sources.flatMap(outputsByStep), ...plan.reductions.map(({ outputs }) => outputs)];
  const sides = (kind: OutputKind): string[][] =>
    groups
      .filter((group) => group[0]?.yields === kind)
      .map(returnedNames(plan))
      .filter((names) => names.length > 0);
  return {
    continuous: list('continuous'),
    integer: list('integer'),
    boolean: list('boolean'),
    ordinal: list('ordinal'),
    onehot: list('onehot'),
    onehotSets: sides('multirt'),
    binary: list('binary'),
    binarySets: sides('1010'),
    passthrough: list('passthrough'),
    allNumeric: list('continuous', 'integer'),
    allCategoric: list('boolean', 'ordinal', 'onehot', 'binary'),
  };
}

type Summaries = Pick<
  PostprocessDict,
  | 'finalColumnsTrain'
  | 'finalColumnsLabels'
  | 'columnMap'
  | 'columnTypeReport'
  | 'labelColumnTypeReport'
  | 'finalAssigncat'
>;

/** The entries of a dict that are there for users to read. */
export function summariesOf(features: SidePlan, labels: SidePlan): Summaries {
  const columnMap: Summaries['columnMap'] = {};
  const finalAssigncat: Summaries['finalAssigncat'] = {};
  for (const plan of [features, labels]) {
    const returned = returnedNames(plan);
    for (const { name, category, readers, outputs } of plan.sources) {
      const reduced = plan.reductions.filter(({ inputs }) => outputs.some((output) => inputs.includes(output.name)));
      setOwn(columnMap, name, returned([...outputs, ...reduced.flatMap((reduction) => reduction.outputs)]));
      if (!Object.hasOwn(finalAssigncat, category)) setOwn(finalAssigncat, category, []);
      finalAssigncat[category].push(readers.length > 1 ? readers.map(({ column }) => column) : name);
    }
  }
  return {
    finalColumnsTrain: features.columns.map(({ name }) => name),
    finalColumnsLabels: labels.columns.map(({ name }) => name),
    columnMap,
    columnTypeReport: columnTypeReport(features),
    labelColumnTypeReport: columnTypeReport(labels),
    finalAssigncat,
  };
}
