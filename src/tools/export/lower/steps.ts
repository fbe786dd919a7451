// `applyStep` for an export. A step over listed values is run on them, and any other is written by its lowering.
import * as lowerings from '../../../../library/lowerings.ts';
import { located, show } from '../../../base/errors.ts';
import { checkLimit } from '../../../base/limits.ts';
import type { Fill } from '../../../contract/dict-format.ts';
import { type Expr, of } from '../../../contract/expression.ts';
import type { ApplyContext } from '../../../contract/kernel.ts';
import { type Lowering, valueOfKey } from '../../../contract/lowering.ts';
import { type Column, rowCountOf, takeRows } from '../../../data/columns/column.ts';
import type { LoadedSource, LoadedStep } from '../../../serve/load/load-side.ts';
import { sourceSlots } from '../../../serve/replay/encode-source.ts';
import { applyStep, checkedInputs } from '../../../serve/replay/step.ts';
import { listedLevels, textsIn } from './levels.ts';
import { REASONS } from './refusals.ts';
import {
  type Computed,
  type Findings,
  isListed,
  kindOf,
  type Listed,
  numbersOf,
  underGapRule,
  type Value,
  valueSpelled,
} from './values.ts';

const LOWERINGS = new Map(Object.entries(lowerings)) as unknown as ReadonlyMap<
  string,
  Lowering<unknown, Expr | readonly Expr[]>
>;

export const loweringOf = (kernel: string) => LOWERINGS.get(kernel);

/** The most rows of a table whose rows are not levels, but whole numbers or combinations. */
const MOST_LISTED = 65_536;
const MOST_TABLE_CELLS = 50_000_000;

function run({ step, kernel }: LoadedStep, columns: readonly Column[], gaps?: Uint8Array): Column[] {
  const unavailable = (): never => {
    throw new Error('A kernel that reads the gaps needs a lowering with readsGaps.');
  };
  const context: ApplyContext = {
    role: 'test',
    noise: false,
    random: unavailable,
    source: unavailable,
    omit() {},
    get gaps() {
      return gaps ?? unavailable();
    },
  };
  return applyStep(step, kernel, columns, context);
}

/** What a method that reads no other row puts in a gap. */
export function fillValue({ method, values }: Fill, position: number): number {
  return method === 'naninfill' ? Number.NaN : method === 'negzeroinfill' ? -0 : Number(values[position]);
}

function computed(
  loaded: LoadedStep,
  lowering: Lowering<unknown, Expr | readonly Expr[]>,
  inputs: readonly Value[],
  gaps: Expr,
): Computed[] {
  const { step, kernel } = loaded;
  const { fill } = step;
  const filled = (all: Expr[]): Expr[] => (fill ? all.map((each, at) => each.orElse(fillValue(fill, at))) : all);
  const checked = inputs.map((input) =>
    isListed(input)
      ? numbersOf({ place: input.place, column: checkedInputs([input.column], kernel, step.gaps)[0] })
      : underGapRule(input.formula, kernel.gaps ?? step.gaps),
  );
  const fillsOutputs = kernel.fillsGaps === 'afterApply';
  const ready = fillsOutputs ? checked : filled(checked);
  const outputs = lowering.apply(kernel.input === 'set' ? ready : ready[0], step.state, gaps);
  const noRows = inputs.map(
    (input): Column => ({ kind: kindOf(input) === 'date' ? 'date' : 'number', values: new Float64Array(0) }),
  );
  const kinds = run(loaded, noRows, new Uint8Array(0)).map(({ kind }) => kind as Computed['kind']);
  return (fillsOutputs ? filled(outputs) : outputs).map((formula, at) => ({ kind: kinds[at], formula }));
}

/** A formula as a list: of all its values if they are few, or else of those that the steps over it tell apart. */
function asListed(
  value: Computed,
  source: LoadedSource,
  { step, kernel }: LoadedStep,
  slot: number,
): Listed | undefined {
  const { kind } = value;
  const formula = underGapRule(value.formula, kernel.gaps ?? step.gaps);
  const { low, high, isWhole } = formula;
  const listing = (place: Expr, values: number[]): Listed => ({
    place,
    column: { kind, values: Float64Array.from([Number.NaN, ...values]) },
  });
  const { listed, isClosed } =
    kernel.learnsLevels && kernel.input === 'text'
      ? { listed: textsIn(step.state), isClosed: true }
      : listedLevels(source, slot);
  if (isClosed) {
    const keys = [...new Set(listed.map((level) => valueSpelled(level, kind)))].filter(Number.isFinite);
    // A positive whole number passes every rule.
    let stranger = 1;
    while (keys.includes(stranger)) stranger++;
    const rows = new Map(keys.map((key, at) => [key, at + 2]));
    return listing(formula.isGap().choose(0, valueOfKey(formula, rows, 1)), [stranger, ...keys]);
  }
  if (!isWhole || !(high - low < MOST_LISTED)) return undefined;
  return listing(
    formula.minus(low - 1).orElse(0),
    Array.from({ length: high - low + 1 }, (_, at) => low + at),
  );
}

/** Several lists as one, with a row for each combination of theirs. */
function joined(lists: readonly Listed[]): Listed[] | undefined {
  const counts = new Map(lists.map(({ place, column }) => [place, rowCountOf(column)]));
  if (counts.size === 1) return [...lists];
  const strides = new Map<Expr, number>();
  let [place, rowCount] = [of(0), 1];
  for (const [each, count] of counts) {
    strides.set(each, rowCount);
    place = place.plus(each.times(rowCount));
    rowCount *= count;
  }
  if (rowCount > MOST_LISTED) return undefined;
  return lists.map(({ place: own, column }) => {
    const rows = Int32Array.from(
      { length: rowCount },
      (_, row) => Math.floor(row / (strides.get(own) as number)) % rowCountOf(column),
    );
    return { place, column: takeRows(column, rows) };
  });
}

function lowerStep(
  source: LoadedSource,
  loaded: LoadedStep,
  inputs: readonly Value[],
  gaps: Expr,
): Value[] | undefined {
  const { step, kernel } = loaded;
  const lowering = step.code ? undefined : loweringOf(step.kernel);
  const isOneList = inputs.every((input) => isListed(input) && input.place === (inputs[0] as Listed).place);
  const takesThem =
    kernel.input === 'number' || kernel.input === 'date' || inputs.every((input) => kindOf(input) !== 'levels');
  if (lowering && (lowering.readsGaps || (!isOneList && takesThem))) return computed(loaded, lowering, inputs, gaps);
  const lists = inputs.map((input, at) => (isListed(input) ? input : asListed(input, source, loaded, step.inputs[at])));
  const table = lists.every((list) => list !== undefined) ? joined(lists) : undefined;
  if (!table) return undefined;
  const cells = rowCountOf(table[0].column) * step.names.length;
  checkLimit(
    'The number of cells in its lookup table',
    cells,
    MOST_TABLE_CELLS,
    'Pass data with fewer levels, or assign a category with fewer columns.',
  );
  return run(
    loaded,
    table.map(({ column }) => column),
  ).map((column) => ({ place: table[0].place, column }));
}

/** Returns the value of each slot of a source's tree. A step that no output needs is not lowered, and so not refused. */
export function lowerTree(
  source: LoadedSource,
  columns: readonly Value[],
  gaps: Expr,
  findings: Findings,
): (slot: number) => Value {
  const { name: column, readers } = source.plan;
  const slots = columns.map(
    (value, at): Value =>
      isListed(value) ? { ...value, column: sourceSlots([value.column], [readers[at]])[0] } : value,
  );
  function outputsOf(loaded: LoadedStep): Value[] {
    const { category, code, names } = loaded.step;
    const inputs = loaded.step.inputs.map(valueIn);
    let outputs: Value[] | undefined;
    try {
      outputs = lowerStep(source, loaded, inputs, gaps);
    } catch (error) {
      throw located(error, { column, category });
    }
    if (!outputs) findings.refuse({ column, category, reason: code ? REASONS.code : REASONS.unlisted });
    const turnsOnLastBit = (value: Value): boolean => {
      const formula = isListed(value) ? value.place : value.formula;
      return formula.isWhole && !formula.isExact;
    };
    if (outputs?.some(turnsOnLastBit)) {
      const message = `Column ${show(column)} is binned after a logarithm or the like, whose last bit varies by engine. A value that lies exactly on a boundary may get the next bin.`;
      findings.warn({ code: 'INEXACT_BOUNDARY', message, column });
    }
    return outputs ?? names.map(() => ({ kind: 'number', formula: of(0) }));
  }
  function valueIn(slot: number): Value {
    if (!slots[slot]) {
      const maker = source.steps.findLast(({ firstSlot }) => firstSlot <= slot) as LoadedStep;
      for (const [at, output] of outputsOf(maker).entries()) slots[maker.firstSlot + at] = output;
    }
    return slots[slot];
  }
  return valueIn;
}
