import type { FinalColumn, Reduction, SidePlan, SourcePlan } from '../../contract/dict-format.ts';
import type { TargetModel } from '../../contract/model-format.ts';
import { isCategoric, makerOfSlots } from '../../contract/summaries.ts';
import { type Column, cellAt, GAP, numberColumn } from '../../data/columns/column.ts';
import { asNumbers, levelText } from '../../data/columns/convert.ts';
import { distinctCompleteRows } from '../../data/columns/distinct.ts';
import type { Frame } from '../../data/columns/frame.ts';
import type { Feature } from '../../learn/train.ts';
import { predictedColumns } from '../../serve/invert/invert-labels.ts';

/** Something to learn. Where it has classes, `column` holds each row's place among them. */
export type Target = Feature & Omit<TargetModel, 'model'>;

type Owner = SourcePlan | Reduction | undefined;

/** The label that a column stands for, or the consolidation that its label is a part of. */
function ownerOf({ from }: FinalColumn, { sources, reductions }: SidePlan): Owner {
  const makes = ({ outputs }: SourcePlan | Reduction): boolean => outputs.some(({ name }) => name === from);
  const source = sources.find(makes);
  const reads = ({ inputs }: Reduction): boolean => !!source?.outputs.some(({ name }) => inputs.includes(name));
  return reductions.find((reduction) => makes(reduction) || reads(reduction)) ?? source;
}

/** Smoothed columns are numbers, but separate regressions of them could agree on a row that names no class. */
function holdsClasses({ from, yields }: FinalColumn, { sources }: SidePlan): boolean {
  const smooths = (source: SourcePlan): boolean => {
    const slot = source.outputs.find(({ name }) => name === from)?.slot;
    return source.steps[makerOfSlots(source)[slot ?? -1] ?? -1]?.kernel === 'smoothLabels';
  };
  return isCategoric(yields) || sources.some(smooths);
}

/** Whether a class is the code that stands in for a missing or unseen label, which no model should predict. */
function isStandIn(cells: readonly unknown[], group: readonly FinalColumn[], owner: Owner): boolean {
  if (!owner || !('kernel' in owner)) return owner?.marksStrays === true && cells[0] === -1;
  return group.every(({ from }, at) => cells[at] === 0 || !owner.outputs.some(({ name }) => name === from));
}

/** Classes are in the order of their codes, so that of two the second is the positive one. */
function compareClasses(one: readonly unknown[], other: readonly unknown[]): number {
  const at = one.findIndex((cell, place) => cell !== other[place]);
  return (one[at] as number) < (other[at] as number) ? -1 : 1;
}

function classTarget(group: readonly FinalColumn[], columns: readonly Column[], owner: Owner): Target {
  const classes: NonNullable<Target['classes']> = [];
  const places: number[] = [];
  const codes = Float64Array.from(distinctCompleteRows(columns), (code, row) => {
    if (code === GAP) return Number.NaN;
    if (places[code] === undefined) {
      const cells = columns.map((column) => {
        const cell = cellAt(column, row) ?? '';
        return typeof cell === 'object' || typeof cell === 'bigint' ? levelText(cell) : cell;
      });
      places[code] = isStandIn(cells, group, owner) ? Number.NaN : classes.push(cells) - 1;
    }
    return places[code];
  });
  const sorted = classes.toSorted(compareClasses);
  const placeOf = new Map(sorted.map((cells, place) => [cells, place]));
  const newPlaces = classes.map((cells) => placeOf.get(cells));
  const column = numberColumn(codes.map((place) => newPlaces[place] ?? Number.NaN));
  return { name: group[0].name, columns: group.map(({ name }) => name), classes: sorted, column };
}

/** The categoric columns of a label are one target, so that a prediction is always a row that training had. */
export function targetsOf(plan: SidePlan, labels: Frame): Target[] {
  const groups = new Map<unknown, FinalColumn[]>();
  for (const column of predictedColumns({ plan })) {
    const key = holdsClasses(column, plan) ? ownerOf(column, plan) : column;
    groups.set(key, [...(groups.get(key) ?? []), column]);
  }
  return [...groups.values()].map((group) => {
    const [first] = group;
    const columns = group.map(({ name, type }) =>
      type === 'cell' ? labels.column(name) : asNumbers(labels.column(name)),
    );
    if (holdsClasses(first, plan) || columns[0].kind === 'levels')
      return classTarget(group, columns, ownerOf(first, plan));
    return { name: first.name, columns: [first.name], column: columns[0] };
  });
}
