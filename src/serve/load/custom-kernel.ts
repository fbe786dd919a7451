import { MungeError, plural, show } from '../../base/errors.ts';
import { getOwn, isRecord } from '../../base/json.ts';
import { is, matchKey, type Settings } from '../../base/settings.ts';
import { type Cells, CUSTOM_FUNCTIONS, CUSTOM_KERNELS, type CustomFunctions } from '../../contract/custom-functions.ts';
import type { AnyKernel, Kernel } from '../../contract/kernel.ts';
import { type Column, cellsOf, rowCountOf } from '../../data/columns/column.ts';
import { columnFromCells } from '../../data/columns/from-cells.ts';
import { listOf } from '../../data/table/column-refs.ts';
import { isList } from '../../data/table/input.ts';

interface CustomState {
  learned: unknown;
  shape: 'single' | 'list' | 'named';
  tails: string[];
  /** How many columns the functions are handed, if they take a set. */
  width?: number;
}

type Input = Column | readonly Column[];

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
  throw failed(`A custom function returned ${show(cells)}, where a column of ${plural(rowCount, 'row')} was expected.`);
}

function kernelOf(name: string, functions: CustomFunctions<Cells | Cells[]>): AnyKernel {
  const { customTrain, customTest, customInversion } = functions;
  const isSet = name === CUSTOM_KERNELS.set;
  const valuesOf = (input: Input): Cells | Cells[] => (isSet ? listOf(input).map(cellsOf) : cellsOf(input as Column));
  // A user's function gets a copy of the state, so that it cannot change the dict.
  const transform = (input: Input, learned: unknown): unknown =>
    (customTest ?? customTrain)?.(valuesOf(input), structuredClone(learned) as Record<string, unknown>);
  const kernel: Kernel<'any' | 'set', Settings, CustomState> = {
    input: isSet ? 'set' : 'any',
    params: {},
    state: is.shape({
      learned: is.type('a JSON value', (value) => value !== undefined),
      shape: is.oneOf('single', 'list', 'named'),
      tails: is.texts,
      width: is.optional(is.integer(1)),
    }),
    fit(input, params) {
      const learned = customTest && customTrain ? (customTrain(valuesOf(input), { ...params }) ?? null) : params;
      return { learned, ...shapeOf(transform(input, learned)), width: isSet ? listOf(input).length : undefined };
    },
    inputCount: ({ width }) => width,
    names: ({ shape, tails }, { stem }) => tails.map((tail) => (shape === 'single' ? stem : `${stem}_${tail}`)),
    apply(input, { learned, shape, tails }) {
      const result = transform(input, learned);
      const pick = (tail: string): unknown => (shape === 'single' ? result : getOwn(Object(result), tail));
      return tails.map((tail) => checkedColumn(pick(tail), rowCountOf(listOf(input)[0])));
    },
    invert:
      customInversion &&
      ((columns, { learned, shape, tails, width }) => {
        const list = columns.map(cellsOf);
        const named = Object.fromEntries(tails.map((tail, position) => [tail, list[position]]));
        const recovered = customInversion({ single: list[0], list, named }[shape], structuredClone(learned));
        const checked = (cells: unknown): Column => checkedColumn(cells, list[0].length);
        return width ? Array.from({ length: width }, (_, at) => checked(recovered?.[at])) : checked(recovered);
      }),
  };
  return kernel as unknown as AnyKernel;
}

/** Enough to check a custom step's saved state, for which the user's functions are not needed. */
export const customWithoutCode = (name: string): AnyKernel => kernelOf(name, {});

/** Builds a kernel from the functions of these `processdict` entries. The nearest that has each gives it. */
export function customKernel(
  name: string,
  codes: readonly string[],
  processdict: Readonly<Record<string, unknown>> = {},
): AnyKernel {
  const functions: Record<string, unknown> = {};
  for (const code of codes) {
    const entry = getOwn(processdict, code);
    const given = Object.entries(isRecord(entry) ? entry : {}).filter(
      ([key, value]) => typeof value === 'function' && matchKey(key, CUSTOM_FUNCTIONS),
    );
    if (given.length === 0) {
      throw new MungeError(
        'MISSING_CODE',
        `A dict never holds code, so the functions of the custom category ${show(code)} must be given again. Pass the processdict (--plugin) that it was fitted with.`,
        { category: code },
      );
    }
    for (const [key, value] of given) functions[matchKey(key, CUSTOM_FUNCTIONS) as string] ??= value;
  }
  return kernelOf(name, functions);
}
