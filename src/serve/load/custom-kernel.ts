import { MungeError, show } from '../../base/errors.ts';
import { getOwn, isRecord } from '../../base/json.ts';
import { is, matchKey, type Settings } from '../../base/settings.ts';
import { CUSTOM_FUNCTIONS, type CustomFunctions } from '../../contract/custom-category.ts';
import type { AnyKernel, Kernel } from '../../contract/kernel.ts';
import { type Column, cellsOf, rowCountOf } from '../../data/columns/column.ts';
import { columnFromCells } from '../../data/columns/from-cells.ts';
import { isList } from '../../data/table/input.ts';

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
    state: is.shape({
      learned: is.type('a JSON value', (value) => value !== undefined),
      shape: is.oneOf('single', 'list', 'named'),
      tails: is.texts,
    }),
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

/** Enough to check a custom step's saved state, for which the user's functions are not needed. */
export const CUSTOM_WITHOUT_CODE = kernelOf({}) as unknown as AnyKernel;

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
