import {
  asNumbers,
  type Column,
  type DateColumn,
  dateColumn,
  defineKernel,
  type Evidence,
  type Kernel,
  type Settings,
} from '../../src/contract/for-kernels.ts';
import type { Anchor } from './clock-reading.ts';
import { type Clues, DateFinder, type Rules } from './date-clues.ts';

/** One step's output, as a witness to the date. */
export interface Witness<State> {
  state: State;
  values: Float64Array;
}

/** Adds what the outputs tell of one row. Readers run in order of `rank`, so a later one may use or replace a clue. */
export interface ClueReader extends Rules {
  rank: number;
  read(row: number, clues: Clues): void;
}

type Testimony<State> = (witnesses: readonly Witness<State>[]) => ClueReader[];

const testimonies = new WeakMap<object, Testimony<never>>();

function recoverDates(steps: readonly Pick<Evidence, 'state' | 'columns'>[], kernels: readonly object[]): DateColumn {
  const witnesses = new Map<object, Witness<never>[]>();
  steps.forEach(({ state, columns }, index) => {
    if (columns.length === 0) return;
    const witness = { state: state as never, values: asNumbers(columns[0]).values };
    witnesses.set(kernels[index], [...(witnesses.get(kernels[index]) ?? []), witness]);
  });
  const readers = [...witnesses].flatMap(([kernel, group]) => testimonies.get(kernel)?.(group) ?? []);
  readers.sort((a, b) => a.rank - b.rank);
  const finder = new DateFinder(steps[0].state as Anchor, Object.assign({}, ...readers));
  const outputs = [...witnesses.values()].flat().map(({ values }) => values);
  const dates = new Float64Array(outputs[0]?.length ?? 0);
  for (let row = 0; row < dates.length; row++) {
    if (outputs.some((values) => !Number.isFinite(values[row]))) {
      dates[row] = Number.NaN;
      continue;
    }
    const clues: Clues = {};
    for (const reader of readers) reader.read(row, clues);
    dates[row] = finder.find(clues);
  }
  return dateColumn(dates);
}

function invertJointly(siblings: readonly Evidence[]): Column | undefined {
  if (siblings.every(({ columns }) => columns.length === 0)) return undefined;
  const kernels = siblings.map(({ kernel }) => kernel);
  return recoverDates(siblings, kernels);
}

/**
 * Defines a kernel that returns at most one column about a date. Its inverses, alone or with its siblings, give
 * the date where the outputs determine it, and otherwise a date that has the same outputs.
 */
export function defineDatePart<Params extends Settings, State extends Anchor>(
  part: Omit<Kernel<'date', Params, State>, 'input'>,
  testimony: Testimony<NoInfer<State>>,
): Kernel<'date', Params, State> {
  const kernel: Kernel<'date', Params, State> = defineKernel({
    ...part,
    input: 'date',
    invert: (columns, state) => recoverDates([{ state, columns }], [kernel]),
    invertJointly,
  });
  testimonies.set(kernel, testimony);
  return kernel;
}

/** The reader of an output that is 1 where something holds. */
export const flagReader = (clue: 'isWorkday' | 'isHoliday' | 'isBusinessHour', values: Float64Array): ClueReader => ({
  rank: 0,
  read(row, clues) {
    clues[clue] = values[row] >= 0.5;
  },
});
