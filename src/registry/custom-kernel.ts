import { type Cell, type Column, cellsOf, rowCountOf } from '../columns/column.ts';
import { columnFromCells } from '../columns/from-cells.ts';
import { MungeError, show } from '../errors.ts';
import { getOwn, isRecord } from '../json.ts';
import type { AnyKernel, Kernel } from '../kernel/contract.ts';
import { matchKey, type Settings } from '../kernel/settings.ts';
import { isList } from '../table/input.ts';

export type Cells = (Cell | null)[];

/** One column, a list of columns (suffixed `_0`, `_1`…), or columns by the suffix that each should get. */
export type CustomColumns = ArrayLike<unknown> | readonly ArrayLike<unknown>[] | Record<string, ArrayLike<unknown>>;

/** The kernel contract on plain arrays. Declared as methods, so that each may name its own state type. */
export interface CustomFunctions {
  /** Learns from the training column, and returns plain JSON. With no `customTest`, it is the transform itself. */
  customTrain?(values: Cells, params: Record<string, unknown>): unknown;
  /** Transforms a column, in training and ever after. */
  customTest?(values: Cells, state: unknown): CustomColumns;
  /** Takes columns in the shape that `customTest` returned them. */
  customInversion?(columns: CustomColumns, state: unknown): ArrayLike<unknown>;
}

export const CUSTOM_FUNCTIONS = ['customTrain', 'customTest', 'customInversion'] as const;

interface CustomState {
  learned: unknown;
  shape: 'single' | 'list' | 'named';
  tails: string[];
}

const failed = (message: string): MungeError => new MungeError('TRANSFORM_FAILED', message);

function shapeOf(result: unknown): Omit<CustomState, 'learned'> {
  if (Array.isArray(result) && isList(result[0])) return { shape: 'list', tails: Object.keys(result) };
  if (isList(result)) return { shape: 'single', tails: [''] };
  if (isRecord(result) && Object.values(result).every(isList)) return { shape: 'named', tails: Object.keys(result) };
  throw failed(
    `The transform returned ${show(result)}, where columns were expected. A customTrain that returns a state needs a customTest.`,
  );
}

function checkedColumn(cells: unknown, rowCount: number): Column {
  if (isList(cells) && cells.length === rowCount) return columnFromCells(cells);
  throw failed(`A custom function returned ${show(cells)}, where a column of ${rowCount} rows was expected.`);
}

function kernelOf({ customTrain, customTest, customInversion }: CustomFunctions): Kernel<'any', Settings, CustomState> {
  // A user's function gets a copy of the state, so that it cannot change the dict.
  const transform = (column: Column, learned: unknown): unknown =>
    (customTest ?? customTrain)?.(cellsOf(column), structuredClone(learned) as Record<string, unknown>);
  return {
    input: 'any',
    params: {},
    fit(column, params) {
      const learned = customTest && customTrain ? (customTrain(cellsOf(column), { ...params }) ?? null) : params;
      return { learned, ...shapeOf(transform(column, learned)) };
    },
    names: ({ shape, tails }, { stem }) => tails.map((tail) => (shape === 'single' ? stem : `${stem}_${tail}`)),
    apply(column, { learned, shape, tails }) {
      const result = transform(column, learned);
      const pick = (tail: string): unknown => (shape === 'single' ? result : getOwn(Object(result), tail));
      return tails.map((tail) => checkedColumn(pick(tail), rowCountOf(column)));
    },
    invert:
      customInversion &&
      ((columns, { learned, shape, tails }) => {
        const list = columns.map(cellsOf);
        const named = Object.fromEntries(tails.map((tail, position) => [tail, list[position]]));
        const given = { single: list[0], list, named }[shape];
        return checkedColumn(customInversion(given, structuredClone(learned)), list[0].length);
      }),
  };
}

/** Builds a kernel from the functions of these `processdict` entries. The nearest that has each gives it. */
export function customKernel(codes: readonly string[], processdict: Readonly<Record<string, unknown>> = {}): AnyKernel {
  const functions: Record<string, unknown> = {};
  for (const code of codes) {
    const entry = getOwn(processdict, code);
    const given = Object.entries(isRecord(entry) ? entry : {}).filter(
      ([key, value]) => typeof value === 'function' && matchKey(key, CUSTOM_FUNCTIONS),
    );
    if (given.length === 0) {
      throw new MungeError(
        'MISSING_CODE',
        `A dict never holds code, so the functions of the custom category ${show(code)} must be given again. Pass the processdict that it was fitted with.`,
        { category: code },
      );
    }
    for (const [key, value] of given) functions[matchKey(key, CUSTOM_FUNCTIONS) as string] ??= value;
  }
  return kernelOf(functions) as unknown as AnyKernel;
}
